using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Checksums;

[Alias("scrub")]
internal interface IScrubGrain : IGrainWithStringKey
{
    [Alias("get"), AlwaysInterleave]
    Task<ScrubState> GetAsync();

    [Alias("change"), Repeatable]
    Task ChangeAsync(ScrubSettings settings);

    /// <summary>Reads every file now, in place of any reading in the background.</summary>
    /// <returns>The task. It is the one that is under way, if someone has asked before.</returns>
    [Alias("verify"), Repeatable]
    Task<string> VerifyAsync();

    /// <summary>Has new and changed files read in the background.</summary>
    [Alias("record-new"), Repeatable]
    Task RecordNewAsync();

    /// <summary>Starts the scrub if it is due.</summary>
    [Alias("tick"), Repeatable]
    Task TickAsync();

    /// <summary>A task has read every file.</summary>
    [Alias("note-complete"), Repeatable]
    Task NoteCompleteAsync();
}

/// <summary>The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("scrub-state")]
internal sealed record ScrubState
{
    [Id(0)] public ScrubSettings Settings { get; init; } = new();

    /// <summary>Null if scrubs are off, and before the first tick.</summary>
    [Id(1)] public DateTimeOffset? NextRun { get; init; }

    /// <summary>When every file had last been read.</summary>
    [Id(2)] public DateTimeOffset? CompletedAt { get; init; }

    /// <summary>The latest task that was to read every file.</summary>
    [Id(3)] public string? LatestTask { get; init; }
}

/// <summary>Holds the scrub's settings and schedule, and starts one reading of the archive at a time.</summary>
[GrainType("scrub")]
internal sealed class ScrubGrain([PersistentState("scrub")] IPersistentState<ScrubState> stored, Sql sql, TimeProvider time)
    : Grain, IScrubGrain
{
    public Task<ScrubState> GetAsync() => Task.FromResult(stored.State);

    public Task ChangeAsync(ScrubSettings settings)
    {
        var keepsSchedule = settings.Schedule == stored.State.Settings.Schedule && stored.State.NextRun is not null;
        return stored.SaveAsync(stored.State with { Settings = settings, NextRun = keepsSchedule ? stored.State.NextRun : Next(settings) });
    }

    public async Task<string> VerifyAsync()
    {
        var unfinished = await ListUnfinishedAsync();
        if (unfinished.Find(job => job.Kind == VerifyTask.ByHand) is { } asked)
        {
            return asked.Id;
        }

        foreach (var job in unfinished)
        {
            await GrainFactory.Get<IQueueGrain>().CancelAsync(job.Id);
        }

        var task = await StartAsync(VerifyTask.ByHand);
        await stored.SaveAsync(stored.State with { LatestTask = task });
        return task;
    }

    // A task that is running has made its list already, so only one that waits will do.
    public async Task RecordNewAsync()
    {
        var unfinished = await ListUnfinishedAsync();
        if (!unfinished.Exists(job => job.State == TaskState.Queued))
        {
            await StartAsync(VerifyTask.NewFiles);
        }
    }

    public async Task TickAsync()
    {
        var state = stored.State;
        var next = Next(state.Settings);
        if (next is null || state.NextRun > time.GetUtcNow())
        {
            return;
        }

        if (state.NextRun is not null)
        {
            var underWay = (await ListUnfinishedAsync()).Find(job => job.Kind != VerifyTask.NewFiles);
            state = state with { LatestTask = underWay?.Id ?? await StartAsync(VerifyTask.Scrub) };
        }

        await stored.SaveAsync(state with { NextRun = next });
    }

    public Task NoteCompleteAsync() => stored.SaveAsync(stored.State with { CompletedAt = time.GetUtcNow() });

    private DateTimeOffset? Next(ScrubSettings settings) => Schedule.Next(settings.Schedule, time.GetUtcNow(), time.LocalTimeZone);

    private Task<string> StartAsync(string kind) => GrainFactory.EnqueueAsync(JobRequest.Local(kind, Lane.Idle, VerifyTask.Resource));

    private Task<List<Job>> ListUnfinishedAsync() => sql.ListAsync<Job>(
        $"SELECT id, kind, state FROM downloads WHERE {JobSql.IsLocal} AND {JobSql.IsUnfinished} AND resource = @Resource",
        new { VerifyTask.Resource });
}
