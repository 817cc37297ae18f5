using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Checksums;

/// <summary>The one reader of a disk.</summary>
/// <param name="pace">Null for no limit.</param>
internal sealed class DiskScrub(Attempt attempt, ArchiveFiles archive, VerifyProgress progress, ScrubPace? pace, TimeProvider time)
{
    /// <returns>Why it has stopped early; null if it has not.</returns>
    public async Task<DiskNotAnsweringException?> RunAsync(IAsyncEnumerable<Checksum> files)
    {
        await using var each = files.GetAsyncEnumerator(attempt.Cancel);
        if (!await each.MoveNextAsync())
        {
            return null;
        }

        using var hasher = new FileHasher { Pace = Count };
        var checker = new FileChecker(hasher, time);
        try
        {
            do
            {
                await CheckAsync(checker, each.Current);
            }
            while (await each.MoveNextAsync());
            return null;
        }
        catch (DiskNotAnsweringException failure)
        {
            return failure;
        }
    }

    private async Task CheckAsync(FileChecker checker, Checksum known)
    {
        attempt.Cancel.ThrowIfCancellationRequested();
        if (pace is not null)
        {
            await pace.WaitForTurnAsync(RestAsync, attempt.Cancel);
        }

        var entry = await archive.Disks.Of(known.Path).RunAsync(() => archive.Locate(known.Path));
        if (entry is not { Status.IsFile: true })
        {
            progress.Skip(known.Path, "It is not where the last scan found it.");
            return;
        }

        if (await checker.CheckAsync(known, entry, attempt.Cancel) is { } file)
        {
            await progress.AddAsync(file);
        }
        else
        {
            progress.Skip(known.Path, "It was being written.");
        }
    }

    private Task RestAsync(string reason)
    {
        attempt.Step = reason;
        return progress.StoreAsync();
    }

    private TimeSpan Count(int bytes)
    {
        progress.Count(bytes);
        return pace?.Count(bytes) ?? TimeSpan.Zero;
    }
}
