using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>Reads files and folders whatever bytes their names hold; System.IO cannot open a name that is not UTF-8.</summary>
internal static unsafe class Disk
{
    /// <summary>What the path leads to, after links; null if that cannot be reached.</summary>
    public static FileStatus? Stat(string path)
    {
        fixed (byte* bytes = FileNames.ToBytes(path))
        {
            return Libc.Stat(Libc.CurrentFolder, bytes, 0, Libc.BasicStats, out var status) == 0 ? status : null;
        }
    }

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

    public static SafeFileHandle? TryOpenRead(string path)
    {
        var descriptor = Libc.Open(FileNames.ToBytes(path), Libc.ReadOnlyNonBlockingCloseOnExec);
        return descriptor >= 0 ? new SafeFileHandle(descriptor, ownsHandle: true) : null;
    }

    /// <summary>Fills as much of the buffer as the file has, and returns that part.</summary>
    public static Span<byte> Read(SafeFileHandle file, Span<byte> buffer, long offset = 0)
    {
        // RandomAccess.Read would first ask the system what kind of file it is, which doubles the calls for a small one.
        var filled = 0;
        while (filled < buffer.Length)
        {
            var count = Libc.Read((int)file.DangerousGetHandle(), buffer[filled..], buffer.Length - filled, offset + filled);
            if (count == 0)
            {
                break;
            }

            if (count < 0 && Marshal.GetLastPInvokeError() != Libc.Interrupted)
            {
                throw LastError();
            }

            filled += Math.Max((int)count, 0);
        }

        return buffer[..filled];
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

                if (Libc.Stat(descriptor, name, Libc.DoNotFollowLink, Libc.BasicStats, out var status) == 0)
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

    private static string NameAt(byte* name) => FileNames.FromBytes(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name));

    private static IOException LastError() => new(Marshal.GetLastPInvokeErrorMessage());
}

internal readonly record struct FolderEntry(string Name, EntryKind Kind, long Size, DateTime Modified);

internal enum EntryKind
{
    File,
    Folder,
    Link,
    Other,
}
