using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Retention;

/// <summary>
/// Carries out every source's retention rule. It decides anew before each batch, as someone may have begun an item since.
/// </summary>
internal sealed class RetentionTask(
    RetentionPlanner planner,
    DeletionPlanner deletions,
    TrashBin bin,
    TrashMoves moves,
    ScanBreaks breaks,
    IEnumerable<IRetainedKind> kinds,
    IGrainFactory grains) : IJobKind
{
    public const string Kind = "retention";

    public string Name => Kind;

    public static JobRequest Request() => JobRequest.Local(Kind, Lane.Disk, DeleteTask.Resource) with { Role = Role.Fetch };

    /// <summary>True if a task would delete something.</summary>
    public async Task<bool> IsAnyDueAsync()
    {
        var sources = await ListSourcesAsync();
        if (sources.Count == 0 || await planner.WhyHaltedAsync() is not null)
        {
            return false;
        }

        foreach (var view in sources)
        {
            var plan = await planner.PlanAsync(view.Source, view.Source.Retention!);
            if ((await deletions.PlanAsync(plan.Removable, Deleter.Rule)).Exists(deletion => deletion.Refusal is null))
            {
                return true;
            }
        }

        return false;
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var results = new List<Deletion>();
        var sources = await ListSourcesAsync();
        foreach (var (number, view) in sources.Index())
        {
            attempt.Report((double)number / sources.Count, $"Applying the rule of {view.Title}");
            while (await DeleteBatchAsync(view, results, attempt.Cancel) is [_, ..] batch)
            {
                results.AddRange(batch);
                await attempt.SaveCheckpointAsync(batch[^1].Items);
            }
        }

        var done = results.FindAll(result => result.Refusal is null);
        var refused = results.Except(done).ToList();
        return DeleteTask.Conclude(attempt, done.Count, done.Sum(one => one.Size), refused);
    }

    private async Task<List<SourceView>> ListSourcesAsync()
    {
        var lists = await Task.WhenAll(kinds.Select(kind => grains.Get<ISourceListGrain>().ListKindAsync(kind.SourceKind)));
        return [.. lists.SelectMany(list => list).Where(view => view.Source.Retention is not null)];
    }

    /// <param name="tried">What this task has deleted, or has failed to.</param>
    /// <returns>Nothing once the rule is met.</returns>
    private async Task<List<Deletion>> DeleteBatchAsync(SourceView view, List<Deletion> tried, CancellationToken cancel)
    {
        await using var pause = await breaks.BeginAsync(cancel);
        await moves.RecoverAsync(pause);
        if (await planner.WhyHaltedAsync() is { } halt)
        {
            throw new FetchException(FailureKind.Permanent, halt);
        }

        if (await grains.Get<ISourceGrain>(view.Source.Id).GetAsync() is not { Retention: { } rule } source)
        {
            return [];
        }

        var plan = await planner.PlanAsync(source, rule);
        var items = plan.Removable.Except(tried.SelectMany(one => one.Items)).Take(DeleteTask.ItemsAtOnce).ToList();
        var batch = await deletions.PlanAsync(items, Deleter.Rule);
        return await bin.DeleteAsync(pause, batch, $"The retention rule of {view.Title}, which {rule.Describe()}");
    }
}
