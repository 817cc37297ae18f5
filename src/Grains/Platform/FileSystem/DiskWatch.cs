namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// For work that cannot be timed call by call: decoding, a download, another program. While it lasts, its disk is
/// probed each second, and the work is left behind if the disk stops answering. A disk with no work is never probed.
/// </summary>
internal static class DiskWatch
{
    private static readonly TimeSpan ProbePeriod = TimeSpan.FromSeconds(1);

    /// <summary>Runs the work on the thread pool, so the caller must limit how much of it runs at once.</summary>
    /// <param name="work">Its token is also cancelled when it is left behind.</param>
    /// <param name="file">What it works on. Only reading a file shows that a local disk has hung.</param>
    /// <exception cref="DiskNotAnsweringException">The disk has hung, before the work or during it.</exception>
    public static async Task<T> WatchAsync<T>(
        this GuardedDisk disk, Func<CancellationToken, Task<T>> work, string? file, CancellationToken cancel)
    {
        var hangsBefore = disk.Hangs;
        disk.RequireAnswering();
        disk.OpenFiles.Collect();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var token = stop.Token;
        var running = Task.Run(() => work(token), CancellationToken.None);
        try
        {
            await UntilEndAsync(running, () => disk.ProbeAsync(file));
        }
        catch (DiskNotAnsweringException)
        {
            await stop.CancelAsync();
            throw;
        }

        // Work that has met a hang may have taken its errors for a damaged file.
        return disk.Hangs == hangsBefore ? await running : throw disk.NotAnswering();
    }

    /// <inheritdoc cref="WatchAsync{T}"/>
    public static Task WatchAsync(
        this GuardedDisk disk, Func<CancellationToken, Task> work, string? file, CancellationToken cancel)
    {
        return disk.WatchAsync(RunAsync, file, cancel);

        async Task<bool> RunAsync(CancellationToken token)
        {
            await work(token);
            return true;
        }
    }

    /// <summary>Waits until the work has ended, however it ends.</summary>
    /// <exception cref="DiskNotAnsweringException">A probe has failed first.</exception>
    public static async Task UntilEndAsync(Task work, Func<Task> probe)
    {
        while (true)
        {
            await work.WaitAsync(ProbePeriod).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (work.IsCompleted)
            {
                return;
            }

            var probing = probe();
            await Task.WhenAny(work, probing);
            if (!work.IsCompleted)
            {
                await probing;
            }
        }
    }

    /// <summary>Asks the disk something that no cache answers. A refusal is an answer too.</summary>
    /// <exception cref="DiskNotAnsweringException">It has hung.</exception>
    public static Task ProbeAsync(this GuardedDisk disk, string? file = null) => disk.RunAsync(() =>
    {
        if (file is not null && Disk.Stat(file) is { IsFile: true })
        {
            Disk.ReadPastCache(file);
        }

        return Disk.SpaceOf(file ?? disk.Folder) ?? Disk.SpaceOf(disk.Folder);
    });
}
