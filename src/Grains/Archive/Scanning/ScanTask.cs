using Dapper;
using Lada.Grains.Storage;
using Lada.Grains.Tasks;
using Lada.Grains.Text;

namespace Lada.Grains.Archive.Scanning;

/// <summary>Runs every scanner. The cluster has one scan at a time; another stays queued until the lock is free.</summary>
internal sealed class ScanTask(IEnumerable<IScanner> scanners, ArchiveFiles archive, DatabaseAddress database) : ITaskKind
{
    public const string Kind = "scan";

    // A first scan outgrows the planner's statistics, which would have it read whole tables for each batch. No plan
    // needs fine statistics. Commits need not wait for the disk, as a lost one is found again by the next scan.
    private const string SessionSettings =
        """
        SET enable_seqscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off; SET jit = off;
        SET default_statistics_target = 10;
        SET synchronous_commit = off
        """;

    public string Name => Kind;

    public async Task<string> RunAsync(TaskProgress progress, CancellationToken cancel)
    {
        await using var turn = await DatabaseLock.TakeAsync(database, Kind, cancel);
        progress.Report(0, "Looking for changes");

        await turn.Connection.ExecuteAsync(SessionSettings);

        using var readers = new LowPriorityScheduler();
        var all = scanners.ToList();
        var counts = new List<ScanCounts>();
        foreach (var scanner in all)
        {
            counts.Add(await new ScanRun(scanner, archive, turn.Connection, readers, Report).RunAsync(cancel));
        }

        return Summarize(counts);

        void Report(double fraction, string summary) => progress.Report((counts.Count + fraction) / all.Count, summary);
    }

    private static string Summarize(List<ScanCounts> counts)
    {
        var (read, gone, problems) = (
            counts.Sum(count => count.Read),
            counts.Sum(count => count.Gone),
            counts.Sum(count => count.Problems));
        List<string> parts = [$"Checked {Prose.Count(counts.Sum(count => count.Files), "file")}"];
        parts.Add(read + gone == 0 ? "nothing changed" : $"read {Prose.Count(read, "new or changed item")}");
        if (gone > 0)
        {
            parts.Add($"{gone:N0} gone or moved");
        }

        if (problems > 0)
        {
            parts.Add($"{Prose.Count(problems, "problem")} listed on /admin");
        }

        parts.AddRange(counts.SelectMany(count => count.Unmounted).Select(folder => $"{folder} is not mounted"));
        return string.Join("; ", parts);
    }
}
