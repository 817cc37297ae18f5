using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Trash;

/// <summary>What an admin has chosen to delete. Stored as JSON with its task.</summary>
/// <param name="Library">With <paramref name="Parent"/>, the channel whose own files go too once it has no items left.</param>
internal sealed record Selection(List<string> Items, string Reason, string? Library = null, string? Parent = null);

/// <summary>Moves a selection to the trash, some items at a time, so that scans and downloads get their turns in between.</summary>
internal sealed class DeleteTask(
    ScanBreaks breaks,
    DeletionPlanner planner,
    TrashBin bin,
    TrashMoves moves,
    IEnumerable<IDeletionHook> hooks,
    SiloLibraries silos,
    Sql sql) : IJobKind
{
    public const string Kind = "delete";

    /// <summary>Of all the jobs that move files into the trash or out of it.</summary>
    public const string Resource = "trash";

    public const int ItemsAtOnce = 50;

    public string Name => Kind;

    public static JobRequest Request(Selection selection) =>
        JobRequest.Local(Kind, Lane.Disk, Resource, Sql.ToJson(selection)) with { Role = Role.Fetch };

    /// <exception cref="FetchException">Something has had to stay.</exception>
    public static Outcome Conclude(Attempt attempt, int items, long bytes, List<Deletion> refused)
    {
        var summary = $"Moved {Prose.Count(items, "item")} ({Formats.Size(bytes)}) to the trash";
        if (refused.Count == 0)
        {
            return Outcome.Done(summary);
        }

        var reasons = refused.ConvertAll(one => $"{one.Title}: {one.Refusal}");
        reasons.ForEach(attempt.Log);
        throw new FetchException(FailureKind.Permanent, $"{summary}. {refused.Count:N0} stayed. {reasons[0]}");
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var selection = Sql.FromJson<Selection>(attempt.Arguments<List<string>>()[0]);
        var tally = attempt.ReadCheckpoint<Tally>() ?? new Tally();
        var refused = new List<Deletion>();

        // The first plan shows which items share a file, and so must be in one batch.
        var batches = (await planner.PlanAsync(selection.Items, Deleter.Admin)).Chunk(ItemsAtOnce).ToList();
        foreach (var (number, batch) in batches.Index())
        {
            await using var pause = await breaks.BeginAsync(attempt.Cancel);
            attempt.Report((double)number / batches.Count, $"Moved {Prose.Count(tally.Items, "item")} to the trash");
            await moves.RecoverAsync(pause);
            var plans = await planner.PlanAsync([.. batch.SelectMany(plan => plan.Items)], Deleter.Admin);
            var results = await bin.DeleteAsync(pause, plans, selection.Reason);
            var done = results.FindAll(result => result.Refusal is null);
            refused.AddRange(results.Except(done));
            tally = new Tally(tally.Items + done.Sum(one => one.Items.Count), tally.Bytes + done.Sum(one => one.Size));
            await attempt.SaveCheckpointAsync(tally);
        }

        refused.AddRange(await DeleteOwnFilesAsync(selection, attempt.Cancel));
        await silos.AnnounceChangeAsync();
        return Conclude(attempt, tally.Items, tally.Bytes, refused);
    }

    /// <returns>What could not be deleted.</returns>
    private async Task<List<Deletion>> DeleteOwnFilesAsync(Selection selection, CancellationToken cancel)
    {
        if (hooks.FirstOrDefault(hook => hook.Library == selection.Library) is not { } hook)
        {
            return [];
        }

        await using var pause = await breaks.BeginAsync(cancel);
        var hasItems = await sql.FirstAsync<bool>(
            """
            SELECT true FROM items i JOIN files f ON f.item_id = i.id
            WHERE i.library = @Library AND i.parent = @Parent AND f.state = 'present' LIMIT 1
            """,
            new { selection.Library, selection.Parent });
        if (hasItems || await hook.PlanOwnFilesAsync(selection.Parent!) is not { } own)
        {
            return [];
        }

        var results = await bin.DeleteAsync(pause, [own], selection.Reason);
        return results.FindAll(result => result.Refusal is not null);
    }

    /// <summary>The checkpoint. What has been deleted has no file, so the next attempt passes over it.</summary>
    private sealed record Tally(int Items = 0, long Bytes = 0);
}
