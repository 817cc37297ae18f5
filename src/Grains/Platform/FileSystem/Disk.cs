using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>Reads files and folders whatever bytes their names hold; System.IO cannot open a name that is not UTF-8.</summary>
internal static unsafe class Disk
{
    /// <summary>What the path leads to, after links; null if that cannot be reached.</summary>
    public static FileStatus? Stat(string path) => Stat(path, flags: 0);

    /// <summary>What has this very name, be it a link; null if nothing has.</summary>
    public static FileStatus? StatName(string path) => Stat(path, Libc.DoNotFollowLink);

    public static FileStatus Stat(SafeFileHandle file)
    {
        byte noName = 0;
        return Libc.Stat((int)file.DangerousGetHandle(), &noName, Libc.EmptyPath, Libc.BasicStats, out var status) == 0
            ? status
            : throw LastError();
    }

    /// <summary>The path with every link resolved; null if it leads nowhere.</summary>
    public static string? RealPath(string path)
    {
        var resolved = stackalloc byte[Libc.LongestPath];
        return Libc.RealPath(FileNames.ToBytes(path), resolved) is null ? null : NameAt(resolved);
    }

    public static SafeFileHandle OpenRead(string path) => TryOpenRead(path) ?? throw LastError();

    public static SafeFileHandle? TryOpenRead(string path, int moreFlags = 0)
    {
        var descriptor = Libc.Open(FileNames.ToBytes(path), Libc.ReadOnlyNonBlockingCloseOnExec | moreFlags);
        if (descriptor < 0)
        {
            return null;
        }

        var file = new SafeFileHandle(descriptor, ownsHandle: true);
        OpenFiles.Note(file);
        return file;
    }

    /// <summary>Fills as much of the buffer as the file has, and returns that part.</summary>
    public static Span<byte> Read(SafeFileHandle file, Span<byte> buffer, long offset = 0)
    {
        // RandomAccess.Read would first ask the system what kind of file it is, which doubles the calls for a small one.
        var filled = 0;
        while (filled < buffer.Length)
        {
            var count = Libc.Read(file, buffer[filled..], buffer.Length - filled, offset + filled);
            if (count == 0)
            {
                break;
            }

            if (count < 0 && Marshal.GetLastPInvokeError() != Libc.Interrupted)
            {
                throw LastError();
            }

            filled += Math.Max((int)count, 0);
            DiskCall.NoteProgress();
        }

        return buffer[..filled];
    }

    /// <summary>Reads only what the kernel has in memory, so it never waits for the disk.</summary>
    /// <returns>The number of bytes, which may be 0; null if the file system cannot do this, as FUSE cannot.</returns>
    public static int? ReadCached(SafeFileHandle file, Span<byte> buffer, long offset)
    {
        fixed (byte* start = buffer)
        {
            var vector = new Libc.Vector((nint)start, buffer.Length);
            var count = Libc.Read((int)file.DangerousGetHandle(), vector, 1, offset, Libc.DoNotWait);
            if (count >= 0)
            {
                return (int)count;
            }

            return Marshal.GetLastPInvokeError() == Libc.WouldBlock ? 0 : null;
        }
    }

    /// <summary>Reads a file's first block from the disk itself, only to see that it answers.</summary>
    public static void ReadPastCache(string path)
    {
        const int Block = 4096;
        using var file = TryOpenRead(path, Libc.PastCache);
        if (file is null)
        {
            return;
        }

        // Such a read needs a buffer that begins at a multiple of the block's size.
        var buffer = NativeMemory.AlignedAlloc(Block, Block);
        _ = Libc.Read(file, new Span<byte>(buffer, Block), Block, 0);
        NativeMemory.AlignedFree(buffer);
    }

    /// <summary>Of the disk that a folder lies on; null if there is no such folder.</summary>
    public static DiskSpace? SpaceOf(string folder)
    {
        try
        {
            var drive = Stat(folder) is { IsFolder: true } ? new DriveInfo(folder) : null;
            return drive is null ? null : new DiskSpace(drive.AvailableFreeSpace, drive.TotalSize);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Every entry, with links not followed. It throws rather than return part of a folder.</summary>
    public static List<FolderEntry> List(string path)
    {
        var folder = Libc.OpenFolder(FileNames.ToBytes(path));
        if (folder == 0)
        {
            throw LastError();
        }

        try
        {
            var descriptor = Libc.DescriptorOf(folder);
            var entries = new List<FolderEntry>();
            while (Libc.ReadFolder(folder) is var entry && entry is not null)
            {
                var name = entry + Libc.NameOffsetInFolderEntry;
                if (MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name) is [(byte)'.'] or [(byte)'.', (byte)'.'])
                {
                    continue;
                }

                // Anything but a file can be a mount point, whose disk must not hold up the listing of this one.
                var isFile = entry[Libc.TypeOffsetInFolderEntry] == Libc.FileType;
                var flags = Libc.DoNotFollowLink | (isFile ? 0 : Libc.DoNotAskServer | Libc.DoNotMount);
                DiskCall.NoteProgress();
                if (Libc.Stat(descriptor, name, flags, Libc.BasicStats, out var status) == 0)
                {
                    entries.Add(EntryFor(NameAt(name), status));
                }
                else if (Marshal.GetLastPInvokeError() != Libc.NoSuchFile)
                {
                    throw LastError();
                }
            }

            return Marshal.GetLastPInvokeError() == 0 ? entries : throw LastError();
        }
        finally
        {
            _ = Libc.CloseFolder(folder);
        }
    }

    public static FolderEntry EntryFor(string name, in FileStatus status)
    {
        var kind = status switch
        {
            { IsFile: true } => EntryKind.File,
            { IsFolder: true } => EntryKind.Folder,
            { IsLink: true } => EntryKind.Link,
            _ => EntryKind.Other,
        };
        return new FolderEntry(name, kind, status.Size, status.Modified);
    }

    private static FileStatus? Stat(string path, int flags)
    {
        DiskCall.NoteProgress();
        fixed (byte* bytes = FileNames.ToBytes(path))
        {
            return Libc.Stat(Libc.CurrentFolder, bytes, flags, Libc.BasicStats, out var status) == 0 ? status : null;
        }
    }

    private static string NameAt(byte* name) => FileNames.FromBytes(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name));

    private static IOException LastError() => new(Marshal.GetLastPInvokeErrorMessage());
}

internal sealed record DiskSpace(long FreeBytes, long TotalBytes);

internal readonly record struct FolderEntry(string Name, EntryKind Kind, long Size, DateTime Modified);

internal enum EntryKind
{
    File,
    Folder,
    Link,
    Other,
}
