using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>The Linux calls that .NET does not offer. The layouts are the same on x64 and arm64.</summary>
internal static unsafe partial class Libc
{
    public const int CurrentFolder = -100;
    public const int DoNotFollowLink = 0x100;
    public const int DoNotMount = 0x800;
    public const int EmptyPath = 0x1000;
    public const int DoNotAskServer = 0x4000;
    public const uint BasicStats = 0x7FF;
    public const int ReadOnlyNonBlockingCloseOnExec = 0x80800;
    public const int CloseOnExec = 0x80000;
    public const int NameOnly = 0x200000;
    public const int DoNotWait = 8;
    public const int LongestPath = 4096;
    public const int TypeOffsetInFolderEntry = 18;
    public const int NameOffsetInFolderEntry = 19;
    public const byte FileType = 8;
    public const uint NoReplace = 1;
    public const int NotPermitted = 1;
    public const int NoSuchFile = 2;
    public const int Interrupted = 4;
    public const int WouldBlock = 11;
    public const int AlreadyExists = 17;
    public const int OtherDevice = 18;
    public const int InvalidArgument = 22;
    public const int NoSpace = 28;
    public const int ReadOnlyDisk = 30;
    public const int NoSuchCall = 38;
    public const int NotSupported = 95;
    public const int OverQuota = 122;
    public const uint BeginWriting = 2;
    public const uint MemoryFileCloseOnExec = 1;
    public const int Interrupt = 2;
    public const int MayWrite = 2;
    public const int MayList = 5;
    public const int WillReadAtRandom = 1;
    public const int WillNotRead = 4;

    // O_DIRECT is the one flag here that differs between x64 and arm64.
    public static readonly int PastCache =
        RuntimeInformation.ProcessArchitecture == Architecture.X64 ? 0x4000 : 0x10000;

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true)]
    public static partial int Open(byte[] path, int flags);

    [LibraryImport("libc", EntryPoint = "pread", SetLastError = true)]
    public static partial nint Read(SafeFileHandle file, Span<byte> buffer, nint length, long offset);

    [LibraryImport("libc", EntryPoint = "preadv2", SetLastError = true)]
    public static partial nint Read(int file, in Vector buffers, int count, long offset, int flags);

    [LibraryImport("libc", EntryPoint = "dup3")]
    public static partial int Duplicate(SafeFileHandle file, SafeFileHandle replaced, int flags);

    [LibraryImport("libc", EntryPoint = "opendir", SetLastError = true)]
    public static partial nint OpenFolder(byte[] path);

    [LibraryImport("libc", EntryPoint = "readdir", SetLastError = true)]
    public static partial byte* ReadFolder(nint folder);

    [LibraryImport("libc", EntryPoint = "dirfd")]
    public static partial int DescriptorOf(nint folder);

    [LibraryImport("libc", EntryPoint = "closedir")]
    public static partial int CloseFolder(nint folder);

    [LibraryImport("libc", EntryPoint = "statx", SetLastError = true)]
    public static partial int Stat(int folder, byte* path, int flags, uint mask, out FileStatus status);

    [LibraryImport("libc", EntryPoint = "realpath")]
    public static partial byte* RealPath(byte[] path, byte* resolved);

    [LibraryImport("libc", EntryPoint = "access")]
    public static partial int Access(byte[] path, int wanted);

    [LibraryImport("libc", EntryPoint = "rename", SetLastError = true)]
    public static partial int Rename(byte[] from, byte[] to);

    [LibraryImport("libc", EntryPoint = "renameat2", SetLastError = true)]
    public static partial int Rename(int fromFolder, byte[] from, int toFolder, byte[] to, uint flags);

    [LibraryImport("libc", EntryPoint = "symlink")]
    public static partial int Link(byte[] target, byte[] path);

    [LibraryImport("libc", EntryPoint = "link", SetLastError = true)]
    public static partial int HardLink(byte[] target, byte[] path);

    [LibraryImport("libc", EntryPoint = "mkdir", SetLastError = true)]
    public static partial int MakeFolder(byte[] path, uint mode);

    [LibraryImport("libc", EntryPoint = "rmdir")]
    public static partial int RemoveFolder(byte[] path);

    [LibraryImport("libc", EntryPoint = "unlink", SetLastError = true)]
    public static partial int Unlink(byte[] path);

    [LibraryImport("libc", EntryPoint = "posix_fadvise")]
    public static partial int Advise(SafeFileHandle file, long offset, long length, int advice);

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    public static partial int SyncRange(int file, long offset, long length, uint flags);

    [LibraryImport("libc", EntryPoint = "syncfs", SetLastError = true)]
    public static partial int SyncFileSystem(int file);

    [LibraryImport("libc", EntryPoint = "memfd_create", SetLastError = true)]
    public static partial int MemoryFile(byte[] name, uint flags);

    [LibraryImport("libc", EntryPoint = "nice")]
    public static partial int Nice(int increment);

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    public static partial int TrimHeap(nuint kept);

    [LibraryImport("libc", EntryPoint = "kill")]
    public static partial int Signal(int process, int signal);

    /// <summary>
    /// The calling thread then gets the disk only while nothing else wants it, where the disk's scheduler has such a class.
    /// </summary>
    public static void UseDiskOnlyWhenIdle()
    {
        // libc has no function for ioprio_set.
        const int OfThread = 1;
        const int IdleClass = 3 << 13;
        var call = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? 251 : 30;
        _ = SystemCall(call, OfThread, 0, IdleClass);
    }

    [LibraryImport("libc", EntryPoint = "syscall")]
    private static partial long SystemCall(long number, long first, long second, long third);

    /// <summary>Linux's struct iovec.</summary>
    public readonly record struct Vector(nint Start, nint Length);
}
