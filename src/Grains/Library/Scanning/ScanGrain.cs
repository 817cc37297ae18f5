using Lada.Grains.Jobs;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Scanning;

[Alias("scan")]
internal interface IScanGrain : IGrainWithStringKey
{
    /// <summary>The task of a scan that has not begun yet, and so will see every change made before this call.</summary>
    [Alias("request")]
    Task<string> RequestAsync();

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
internal sealed class ScanGrain([PersistentState("scan")] IPersistentState<ScanState> scan, Sql sql)
    : Grain,
        IScanGrain,
        IRemindable
{
    private const string Schedule = "schedule";

    public async Task<string> RequestAsync()
    {
        if (await GetLatestAsync() is { State: TaskState.Queued } waiting)
        {
            return waiting.Id;
        }

        var id = await GrainFactory.Get<ITaskListGrain>().StartAsync(ScanTask.Kind);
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

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (await GetLatestAsync() is not { } latest || latest.HasEnded())
        {
            await RequestAsync();
        }
    }

    public Task<Paged<ScanProblem>> GetProblemsAsync(Window window) => sql.PageAsync<ScanProblem>(
        """
        SELECT path, reason FROM scan_problems ORDER BY folder IS NOT NULL, path LIMIT @Limit OFFSET @Offset;
        SELECT count(*) FROM scan_problems
        """,
        window);

    public async Task<TaskInfo?> GetLatestAsync() =>
        scan.State.LatestTask is { } id ? await GrainFactory.Get<ITaskGrain>(id).GetAsync() : null;
}

[GenerateSerializer, Alias("scan-state")]
internal sealed record ScanState
{
    [Id(0)] public string? LatestTask { get; init; }
}
