using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Scanning;

[Alias("scan")]
internal interface IScanGrain : IGrainWithStringKey
{
    /// <summary>The task of a scan that has not begun yet, and so will see every change made before this call.</summary>
    [Alias("request")]
    Task<string> RequestAsync();

    /// <summary>Starts a scan that nobody has asked for, unless one is unfinished or the last one has just crashed Lada.</summary>
    [Alias("start-unless-busy")]
    Task StartUnlessBusyAsync();

    /// <summary>Null turns scheduled scans off.</summary>
    [Alias("schedule")]
    Task ScheduleAsync(TimeSpan? interval);

    /// <summary>Null before the first scan.</summary>
    [Alias("latest")]
    Task<TaskInfo?> GetLatestAsync();

    [Alias("problems")]
    Task<Paged<ScanProblem>> GetProblemsAsync(Window window);
}

[GrainType("scan")]
internal sealed class ScanGrain([PersistentState("scan")] IPersistentState<ScanState> scan, Sql sql, TimeProvider time)
    : Grain,
        IScanGrain,
        IRemindable
{
    private const string Schedule = "schedule";

    // Each start begins a scan, so without this pause a scan that kills the process would do so for ever.
    private static readonly TimeSpan PauseAfterCrashes = TimeSpan.FromDays(1);

    public async Task<string> RequestAsync()
    {
        if (await GetLatestAsync() is { State: TaskState.Queued } waiting)
        {
            return waiting.Id;
        }

        var id = await GrainFactory.EnqueueAsync(JobRequest.Local(ScanTask.Kind, Lane.Disk, IFolderScan.Resource));
        await scan.SaveAsync(new ScanState { LatestTask = id });
        return id;
    }

    public async Task ScheduleAsync(TimeSpan? interval)
    {
        if (interval is { } period)
        {
            await this.RegisterOrUpdateReminder(Schedule, period, period);
        }
        else if (await this.GetReminder(Schedule) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }

    public async Task StartUnlessBusyAsync()
    {
        var latest = await GetLatestAsync();
        var isUnfinished = latest is not null && !latest.HasEnded();
        var hasJustCrashed = latest?.Error == Retries.CrashedTooOften && time.GetUtcNow() - latest.EndedAt < PauseAfterCrashes;
        if (!isUnfinished && !hasJustCrashed)
        {
            await RequestAsync();
        }
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => StartUnlessBusyAsync();

    public Task<Paged<ScanProblem>> GetProblemsAsync(Window window) => sql.PageAsync<ScanProblem>(
        """
        SELECT path, reason FROM scan_problems ORDER BY folder IS NOT NULL, path LIMIT @Limit OFFSET @Offset;
        SELECT count(*) FROM scan_problems
        """,
        window);

    public async Task<TaskInfo?> GetLatestAsync() =>
        scan.State.LatestTask is { } id ? await GrainFactory.Get<IJobListGrain>().GetTaskAsync(id) : null;
}

[GenerateSerializer, Alias("scan-state")]
internal sealed record ScanState
{
    [Id(0)] public string? LatestTask { get; init; }
}
