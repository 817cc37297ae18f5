using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Checksums;

/// <summary>
/// Reads files and compares them with their checksums. A later attempt goes on with the files that have not been read since the
/// task was made.
/// </summary>
/// <param name="kind">One of the three below.</param>
internal sealed class VerifyTask(
    string kind,
    ChecksumListing listing,
    ChecksumStore store,
    ArchiveFiles archive,
    MountGuard mounts,
    FolderScan scan,
    Sql sql,
    IGrainFactory grains,
    TimeProvider time) : IJobKind
{
    /// <summary>Every file, as fast as the disks allow.</summary>
    public const string ByHand = "verify";

    /// <summary>Every file, at the scrub's pace.</summary>
    public const string Scrub = "scrub";

    /// <summary>The new and the changed files, at the scrub's pace.</summary>
    public const string NewFiles = "checksums";

    public const string Resource = "checksums";

    private const int RowsAtOnce = 500;

    public string Name => kind;

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        await scan.WaitForScanAsync(attempt.Cancel);
        attempt.Step = "Listing the files";
        await listing.UpdateAsync(attempt.Cancel);
        var isToRead = ConditionFor(attempt);
        var bytes = await sql.FirstAsync<long>(
            $"SELECT coalesce(sum(listed_size), 0)::bigint FROM checksums WHERE {isToRead}", new { attempt.Job.CreatedAt });
        var absent = await mounts.FindAbsentRootsAsync();
        using var progress = new VerifyProgress(attempt, store, bytes, time);
        var hangs = await ReadAsync(attempt, isToRead, progress, absent);
        var summary = Summarize(progress, await store.CountDamagedAsync());
        if (kind == NewFiles)
        {
            return hangs.Count == 0 ? Outcome.Done(summary) : throw hangs[0];
        }

        List<string> reasons = [.. absent.Values, .. hangs.Select(hang => hang.Message)];
        if (reasons.Count > 0)
        {
            throw new FetchException(FailureKind.Permanent, $"Not every disk could be read. {string.Join(' ', reasons)} {summary}.");
        }

        await grains.Get<IScrubGrain>().NoteCompleteAsync();
        return Outcome.Done(summary);
    }

    private static string Summarize(VerifyProgress progress, int damaged)
    {
        var tally = progress.Tally;
        string?[] parts =
        [
            $"Read {Prose.Count(tally.Files, "file")} ({Formats.Size(tally.Bytes)})",
            tally.First > 0 ? $"{tally.First:N0} got a first checksum" : null,
            tally.Edited > 0 ? $"{tally.Edited:N0} had been edited and got a new one" : null,
            tally.Misread > 0 ? $"{tally.Misread:N0} read differently twice, which points to a cable or to memory" : null,
            progress.Skipped > 0 ? $"{progress.Skipped:N0} could not be checked, being gone or in use" : null,
            damaged > 0 ? $"{Prose.Count(damaged, "damaged file")} listed on /admin/checksums" : "no damage is known",
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    private string ConditionFor(Attempt attempt)
    {
        if (kind == NewFiles)
        {
            return "is_listed AND is_due";
        }

        // The reading that this one has cancelled may still store files that it read before the admin asked.
        var isStartedByHand = kind == ByHand && attempt.ReadCheckpoint<VerifyTally>() is null;
        return isStartedByHand ? "is_listed" : "is_listed AND (read_at IS NULL OR read_at < @CreatedAt)";
    }

    private async Task<List<DiskNotAnsweringException>> ReadAsync(
        Attempt attempt, string isToRead, VerifyProgress progress, Dictionary<string, string> absent)
    {
        var disks = archive.Layout.Roots
            .Where(root => !absent.ContainsKey(root.Path))
            .GroupBy(root => PhysicalDisks.NameOf(archive.Disks.Of(root).RealFolder), root => root.Path);
        try
        {
            var hangs = await Task.WhenAll(disks.Select(roots =>
            {
                var pace = kind == ByHand ? null : new ScrubPace(grains, time);
                return new DiskScrub(attempt, archive, progress, pace, time).RunAsync(ListAsync(attempt.Job, isToRead, [.. roots]));
            }));
            return [.. hangs.OfType<DiskNotAnsweringException>()];
        }
        finally
        {
            await progress.StoreAsync();
        }
    }

    // The order of paths is roughly that of the files on their disk.
    private async IAsyncEnumerable<Checksum> ListAsync(Job job, string isToRead, HashSet<string> roots)
    {
        var after = "";
        while (true)
        {
            var rows = await sql.ListAsync<Checksum>(
                $"SELECT * FROM checksums WHERE {isToRead} AND path > @after ORDER BY path LIMIT {RowsAtOnce}",
                new { job.CreatedAt, after });
            foreach (var row in rows.Where(row => roots.Contains(archive.Layout.RootOf(row.Path).Path)))
            {
                yield return row;
            }

            if (rows.Count < RowsAtOnce)
            {
                yield break;
            }

            after = rows[^1].Path;
        }
    }
}
