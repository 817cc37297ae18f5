using Dapper;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Scanning;

/// <summary>Runs every scanner. It needs no checkpoint, as <see cref="ScanLedger"/> tells the next attempt what has been read.</summary>
internal sealed class ScanTask(
    IEnumerable<IScanner> scanners,
    IEnumerable<IScanStep> steps,
    ArchiveFiles archive,
    MountGuard mounts,
    ScanAfterRecovery recovery,
    SiloLibraries silos,
    LibraryWatch libraries,
    DatabaseAddress database) : IJobKind
{
    public const string Kind = "scan";

    private const int ItemsWorthCollecting = 20_000;

    // A first scan outgrows the planner's statistics, which would have it read whole tables for each batch. No plan
    // needs fine statistics. Commits need not wait for the disk, as a lost one is found again by the next scan.
    public const string SessionSettings =
        """
        SET enable_seqscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off; SET jit = off;
        SET default_statistics_target = 10;
        SET synchronous_commit = off
        """;

    public string Name => Kind;

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var cancel = attempt.Cancel;
        await using var turn = await DatabaseLock.TakeAsync(database, Kind, cancel);

        // From here on a request for a scan starts another one, because this one may miss what has just changed.
        await attempt.ReportNowAsync(0, "Looking for changes");

        await turn.Connection.ExecuteAsync(SessionSettings);
        await libraries.RefreshAsync(looksAtDisks: false);

        // Several roots can share a disk that has hung. This way their time-outs run side by side.
        foreach (var root in scanners.SelectMany(scanner => scanner.Roots))
        {
            _ = archive.Disks.Of(root).ProbeAsync();
        }

        using var readers = new LowPriorityScheduler();
        var counts = new List<ScanCounts>();
        var outcomes = new List<StepOutcome>();
        var stages = scanners.Count() + steps.Count();
        foreach (var scanner in scanners)
        {
            counts.Add(await new ScanRun(scanner, archive, mounts, turn.Connection, readers, Report).RunAsync(cancel));
        }

        await mounts.ForgetDeletedAsync();
        foreach (var step in steps)
        {
            var outcome = await RunStepAsync(step, Report, cancel);
            await new ScanLedger(turn.Connection, step.Name).ReplaceWalkProblemsAsync(
                outcome.Problem is { } problem ? new() { [problem.Path] = problem.Reason } : []);
            outcomes.Add(outcome);
        }

        recovery.WaitFor(counts.SelectMany(count => count.Hung));
        if (counts.Exists(count => count.Read + count.Gone > 0))
        {
            // The menus show only the sections that hold something.
            await silos.AnnounceChangeAsync();
        }

        if (counts.Sum(count => count.Read) >= ItemsWorthCollecting)
        {
            // The batches leave the heap large and full of holes, which every later page would pay for.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return Outcome.Done(Summarize(counts, outcomes));

        void Report(double fraction, string summary) => attempt.Report((counts.Count + outcomes.Count + fraction) / stages, summary);
    }

    private async Task<StepOutcome> RunStepAsync(
        IScanStep step, Action<double, string> report, CancellationToken cancel)
    {
        try
        {
            return await step.RunAsync(report, cancel);
        }
        catch (DiskNotAnsweringException failure)
        {
            var path = archive.Layout.IsRoot(failure.Name) ? failure.Name : "";
            var reason = $"{failure.Message} The step “{step.Name}” was left out.";
            return new StepOutcome(Problem: new ScanProblem(path, reason));
        }
    }

    private static string Summarize(List<ScanCounts> counts, List<StepOutcome> outcomes)
    {
        var (read, gone) = (counts.Sum(count => count.Read), counts.Sum(count => count.Gone));
        var problems = counts.Sum(count => count.Problems) + outcomes.Count(outcome => outcome.Problem is not null);
        List<string> parts = [$"Checked {Prose.Count(counts.Sum(count => count.Files), "file")}"];
        var hung = counts.SelectMany(count => count.Hung).Distinct().ToList();
        if (hung.Count > 0)
        {
            var names = hung.Select(root => root.Length == 0 ? "the top of the archive" : root);
            parts.Add($"a disk is not answering, so it left out {string.Join(", ", names)}");
        }

        if (read + gone > 0)
        {
            parts.Add($"read {Prose.Count(read, "new or changed item")}");
        }
        else if (hung.Count == 0)
        {
            parts.Add("nothing changed");
        }

        if (gone > 0)
        {
            parts.Add($"{gone:N0} gone or moved");
        }

        if (problems > 0)
        {
            parts.Add($"{Prose.Count(problems, "problem")} listed on /admin");
        }

        parts.AddRange(counts.SelectMany(count => count.Unmounted).Select(folder => $"{folder} is not mounted"));
        return string.Join(". ", outcomes.Select(outcome => outcome.Summary).OfType<string>().Prepend(string.Join("; ", parts)));
    }
}
