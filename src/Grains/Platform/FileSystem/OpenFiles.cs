using System.Collections.Concurrent;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// The files that are open on one disk. Each program that Lada starts first closes its copies of them, and on FUSE
/// that waits for the disk. .NET then starts and reaps no other program either. So a program starts only once those
/// disks have answered, and a FUSE mount that has hung has its files taken away.
/// </summary>
internal sealed class OpenFiles(GuardedDisk disk)
{
    private const string Nothing = "/dev/null";
    private const int LeastBeforePruning = 32;

    private static readonly TimeSpan TimeToRevoke = TimeSpan.FromSeconds(1);
    private static readonly AsyncLocal<OpenFiles?> OfWatchedWork = new();

    // This is static, because descriptors belong to the whole process.
    private static readonly ConcurrentDictionary<OpenFiles, bool> InUse = [];

    private readonly List<SafeFileHandle> files = [];
    private int pruneAt = LeastBeforePruning;

    /// <summary>Call it right before starting a program. It takes at most a disk's time-out.</summary>
    public static Task WaitUntilClosableAsync() => Task.WhenAll(InUse.Keys.Select(open => open.ProbeIfNeededAsync()));

    /// <summary>Notes a file for the disk that the calling code is working on, if there is one.</summary>
    public static void Note(SafeFileHandle file) =>
        (DiskCall.Current?.Disk.OpenFiles ?? OfWatchedWork.Value)?.Add(file);

    /// <summary>Notes here what the calling async method opens from now on.</summary>
    public void Collect() => OfWatchedWork.Value = this;

    public void Add(SafeFileHandle file)
    {
        lock (files)
        {
            if (files.Count == 0)
            {
                InUse[this] = true;
            }

            if (files.Count >= pruneAt)
            {
                Prune();
            }

            files.Add(file);
        }
    }

    /// <summary>
    /// Takes the files from their owners, whose reads and writes then fail. The descriptors stay theirs to close.
    /// </summary>
    public void Revoke()
    {
        List<SafeFileHandle> open;
        lock (files)
        {
            open = files.FindAll(file => !file.IsClosed);
        }

        // The kernel replaces a descriptor at once, and then waits for the disk. So each needs a thread.
        foreach (var file in open)
        {
            new Thread(() => Replace(file)) { IsBackground = true, Name = "Closing" }.UnsafeStart();
        }

        SpinWait.SpinUntil(() => open.TrueForAll(IsRevoked), TimeToRevoke);
    }

    private static void Replace(SafeFileHandle file)
    {
        var descriptor = Libc.Open(FileNames.ToBytes(Nothing), Libc.NameOnly | Libc.CloseOnExec);
        using var useless = new SafeFileHandle(descriptor, ownsHandle: true);
        try
        {
            _ = Libc.Duplicate(useless, file, Libc.CloseOnExec);
        }
        catch (ObjectDisposedException)
        {
            // Its owner has just closed it.
        }
    }

    private static bool IsRevoked(SafeFileHandle file) =>
        file.IsClosed || new FileInfo($"/proc/self/fd/{file.DangerousGetHandle()}").LinkTarget is null or Nothing;

    private async Task ProbeIfNeededAsync()
    {
        lock (files)
        {
            Prune();
            if (files.Count == 0)
            {
                InUse.TryRemove(this, out _);
                return;
            }
        }

        if (MountTable.HasFuse(MountTable.Around(disk.RealFolder)))
        {
            // If the probe fails, the files have been revoked.
            await disk.ProbeAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Prune()
    {
        files.RemoveAll(file => file.IsClosed);
        pruneAt = Math.Max(LeastBeforePruning, files.Count * 2);
    }
}
