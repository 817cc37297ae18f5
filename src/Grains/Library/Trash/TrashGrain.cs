using Dapper;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Trash;

internal enum TrashResult
{
    Done,
    NotFound,
    Refused,

    /// <summary>A scan is running.</summary>
    Busy,
}

/// <param name="Reason">Why nothing was changed.</param>
[GenerateSerializer, Immutable, Alias("trash-answer")]
internal sealed record TrashAnswer(TrashResult Result, string? Reason = null)
{
    public static TrashAnswer Of(string? refusal) => new(refusal is null ? TrashResult.Done : TrashResult.Refused, refusal);
}

/// <summary>Changes one thing while an admin waits. Many at once are a <see cref="DeleteTask"/>.</summary>
[Alias("trash")]
internal interface ITrashGrain : IGrainWithStringKey
{
    [Alias("delete")]
    Task<TrashAnswer> DeleteAsync(string item, string reason);

    [Alias("restore")]
    Task<TrashAnswer> RestoreAsync(string entry);

    [Alias("purge")]
    Task<TrashAnswer> PurgeAsync(string entry);
}

// The scans' lock is what has its calls take turns.
[GrainType("trash"), OnFetchSilo, Reentrant]
internal sealed class TrashGrain(ScanBreaks breaks, DeletionPlanner planner, TrashBin bin, TrashMoves moves) : Grain, ITrashGrain
{
    public Task<TrashAnswer> DeleteAsync(string item, string reason) => InBreakAsync(async pause =>
    {
        var plans = await planner.PlanAsync([item], Deleter.Admin);
        if (plans.Count == 0)
        {
            return TrashAnswer.Of("None of its files is there, so there is nothing to delete.");
        }

        var results = await bin.DeleteAsync(pause, plans, reason);
        return TrashAnswer.Of(results[0].Refusal);
    });

    public Task<TrashAnswer> RestoreAsync(string entry) => WithEntryAsync(entry, bin.RestoreAsync);

    public Task<TrashAnswer> PurgeAsync(string entry) => WithEntryAsync(entry, bin.PurgeAsync);

    private Task<TrashAnswer> WithEntryAsync(string id, Func<ScanBreak, TrashEntry, Task<string?>> work) => InBreakAsync(async pause =>
    {
        var entry = await pause.Database.QueryFirstOrDefaultAsync<TrashEntry>("SELECT * FROM trash WHERE id = @id", new { id });
        return entry is null ? new TrashAnswer(TrashResult.NotFound) : TrashAnswer.Of(await work(pause, entry));
    });

    // The work waits for disks, so it stays off the grain's own thread.
    private Task<TrashAnswer> InBreakAsync(Func<ScanBreak, Task<TrashAnswer>> work) => Task.Run(async () =>
    {
        Visibility.Everything.Use();
        await using var pause = await breaks.TryBeginAsync();
        if (pause is null)
        {
            return new TrashAnswer(TrashResult.Busy, ScanBreaks.ScanIsRunning);
        }

        await moves.RecoverAsync(pause);
        return await work(pause);
    });
}
