using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs;

[Alias("download-list")]
internal interface IJobListGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such download.</summary>
    [Alias("get")]
    Task<DownloadInfo?> GetAsync(string id);

    /// <summary>Those of the ids that are downloads.</summary>
    [Alias("find")]
    Task<List<DownloadInfo>> FindAsync(List<string> ids);

    /// <summary>Queued ones come in the order of the queue, running ones oldest first, and all others newest first.</summary>
    /// <param name="state">That of the download itself, and not of what it has started; null for any.</param>
    [Alias("list")]
    Task<Paged<DownloadInfo>> ListAsync(TaskState? state, Window window);

    /// <summary>The failed downloads that a source wants, the latest first.</summary>
    [Alias("failed-of")]
    Task<Paged<DownloadInfo>> ListFailedOfAsync(string source, Window window);

    /// <summary>Any job, be it a download or local work. Null if there is no such job.</summary>
    [Alias("get-task")]
    Task<TaskInfo?> GetTaskAsync(string id);

    /// <summary>All jobs but the extras, the newest first.</summary>
    [Alias("list-tasks")]
    Task<Paged<TaskInfo>> ListTasksAsync(Window window);

    /// <summary>Scans, imports and other local work, the newest first.</summary>
    [Alias("list-local")]
    Task<Paged<TaskInfo>> ListLocalAsync(Window window);

    [Alias("overview")]
    Task<QueueOverview> GetOverviewAsync();
}

/// <param name="Halt">Why nothing starts; null if downloads may.</param>
[GenerateSerializer, Immutable, Alias("queue-overview")]
internal sealed record QueueOverview(QueueSettings Settings, string? Halt, bool HasFetchSilo, int Running, int Queued, int Failed)
{
    /// <summary>The hosts that Lada leaves alone for now.</summary>
    [Id(0)] public List<HeldHost> HeldHosts { get; init; } = [];
}

[GenerateSerializer, Immutable, Alias("held-host")]
internal sealed record HeldHost(string Host, string Reason, DateTimeOffset Until);

/// <summary>Reads the queue from its table, so that a long one wakes no grains.</summary>
[GrainType("download-list"), StatelessWorker(4)]
internal sealed class JobListGrain(Sql sql, SiloRoles roles, TimeProvider time) : Grain, IJobListGrain
{
    private const string Holds = "SELECT host, reason, until, advice FROM download_holds WHERE until > now() ORDER BY until DESC";

    // Extras are listed only if they have trouble.
    private const string IsShown = $"({IsMainDownload} OR ({IsExtra} AND error IS NOT NULL))";
    private const string IsShownTally = $"({IsMainDownload} OR ({IsExtra} AND has_error))";

    // A task from an earlier release can share its number with a download.
    private const string NewestFirst = "number DESC, created_at DESC";

    // The empty text that is appended to "task" keeps that sum from the index of tasks, where it would read all children.
    private const string CountChildren =
        $"""
        SELECT family AS task,
            sum(count * ({IsMainDownload})::integer)::integer AS total,
            sum(count * ({IsMainDownload} AND {IsUnfinished})::integer)::integer AS unfinished,
            sum(count * ({IsExtra} AND {IsUnfinished})::integer)::integer AS unfinished_extras,
            sum(count * ({IsMainDownload} AND has_fetched)::integer)::integer AS fetched,
            sum(count * ({IsMainDownload} AND state = {Failed})::integer)::integer AS failed,
            bool_or(weight = {Transfer}) AS has_transfers,
            (SELECT coalesce(sum(least(1, done_bytes::float8 / total_bytes)), 0) FROM downloads
                WHERE state = {Running} AND task || '' = family AND total_bytes > 0) AS running_share,
            (SELECT title || ': ' || error FROM downloads
                WHERE task = family AND error IS NOT NULL AND {IsQueuedOrFailed} AND {IsMainDownload}
                ORDER BY number LIMIT 1) AS first_error,
            (SELECT max(ended_at) FROM downloads WHERE task = family) AS ended_at
        FROM download_tallies WHERE family = ANY(@tasks) GROUP BY family
        """;

    private static readonly string AllDownloads = PageOf(IsMainDownload, "number DESC");
    private static readonly string AllTasks = PageOf($"weight <> {Extra}", NewestFirst);
    private static readonly string LocalTasks = PageOf(IsLocal, NewestFirst);

    private static readonly Dictionary<TaskState, string> DownloadsByState = new()
    {
        [TaskState.Queued] = PageOf($"state = {Queued} AND {IsShown}", "priority DESC, number"),
        [TaskState.Running] = PageOf($"state = {Running} AND {IsShown}", "number"),
        [TaskState.Done] = PageOf($"state = {Done} AND {IsMainDownload}", "ended_at DESC"),
        [TaskState.Failed] = PageOf($"state = {Failed} AND {IsDownload}", "ended_at DESC"),
        [TaskState.Cancelled] = PageOf($"state = {Cancelled} AND {IsDownload}", "ended_at DESC"),
    };

    public async Task<DownloadInfo?> GetAsync(string id) => (await FindAsync([id])).FirstOrDefault();

    public async Task<List<DownloadInfo>> FindAsync(List<string> ids)
    {
        var jobs = await sql.ListAsync<Job>($"SELECT {Job.Columns} FROM downloads WHERE id = ANY(@ids) AND {IsDownload}", new { ids });
        return await DescribeDownloadsAsync(jobs);
    }

    public Task<Paged<DownloadInfo>> ListAsync(TaskState? state, Window window) =>
        ReadPageAsync(state is { } wanted ? DownloadsByState[wanted] : AllDownloads, window, DescribeDownloadsAsync);

    public Task<Paged<DownloadInfo>> ListFailedOfAsync(string source, Window window)
    {
        const string Rows = $"downloads WHERE state = {Failed} AND {IsMainDownload} AND {SourceDownloads.IsWanted}";
        const string Page = $"SELECT {Job.Columns} FROM {Rows} ORDER BY ended_at DESC LIMIT @Limit OFFSET @Offset";
        return ReadPageAsync($"{Page}; SELECT count(*) FROM {Rows}", new { source, window.Limit, window.Offset }, DescribeDownloadsAsync);
    }

    public async Task<TaskInfo?> GetTaskAsync(string id)
    {
        var jobs = await sql.ListAsync<Job>($"SELECT {Job.Columns} FROM downloads WHERE id = @id", new { id });
        return (await DescribeTasksAsync(jobs)).FirstOrDefault();
    }

    public Task<Paged<TaskInfo>> ListTasksAsync(Window window) => ReadPageAsync(AllTasks, window, DescribeTasksAsync);

    public Task<Paged<TaskInfo>> ListLocalAsync(Window window) => ReadPageAsync(LocalTasks, window, DescribeTasksAsync);

    public async Task<QueueOverview> GetOverviewAsync()
    {
        var status = await GrainFactory.Get<IQueueGrain>().GetStatusAsync();
        var tallies = await sql.ListAsync<(TaskState, int)>(
            $"SELECT state, sum(count)::integer FROM download_tallies WHERE {IsOutstanding} AND {IsShownTally} GROUP BY state");
        var counts = tallies.ToDictionary();
        var holds = await sql.ListAsync<Hold>(Holds);
        var halt = status.Halt ?? holds.Find(hold => hold.Host == "*")?.Reason;
        var heldHosts = holds.Where(hold => hold.Host != "*").Select(hold => new HeldHost(hold.Host, hold.Message, hold.Until!.Value));
        return new QueueOverview(
            status.Settings,
            halt,
            status.HasFetchSilo,
            Running: counts.GetValueOrDefault(TaskState.Running),
            Queued: counts.GetValueOrDefault(TaskState.Queued),
            Failed: counts.GetValueOrDefault(TaskState.Failed))
        {
            HeldHosts = [.. heldHosts],
        };
    }

    private static string PageOf(string condition, string order) =>
        $"""
        SELECT {Job.Columns} FROM downloads WHERE {condition} ORDER BY {order} LIMIT @Limit OFFSET @Offset;
        SELECT coalesce(sum(count), 0) FROM download_tallies WHERE {condition.Replace(IsShown, IsShownTally, StringComparison.Ordinal)}
        """;

    // Lists leave the logs out.
    private async Task<Paged<T>> ReadPageAsync<T>(string statements, object arguments, Func<List<Job>, Task<List<T>>> describe)
    {
        var page = await sql.PageAsync<Job>(statements, arguments);
        var items = await describe(page.Items.ConvertAll(job => job with { Log = null }));
        return new Paged<T>(items, page.Total);
    }

    private async Task<List<TaskInfo>> DescribeTasksAsync(List<Job> jobs)
    {
        var downloads = await DescribeDownloadsAsync(jobs.FindAll(job => job.IsDownload));
        var downloadsById = downloads.ToDictionary(download => download.Id);
        var presentRoles = roles.InCluster();
        return jobs.ConvertAll(job => job.IsDownload
            ? downloadsById[job.Id].ToTask()
            : JobWording.DescribeLocal(job, Sql.FromJson<List<string>>(job.Arguments), presentRoles));
    }

    private async Task<List<DownloadInfo>> DescribeDownloadsAsync(List<Job> jobs)
    {
        if (jobs.Count == 0)
        {
            return [];
        }

        var tasks = jobs.Where(job => job.Task == job.Id && job.State == TaskState.Done).Select(job => job.Id).ToArray();
        var (children, holds) = await sql.ReadAsync(
            $"{CountChildren}; {Holds}",
            new { tasks },
            async results => (await results.ListAsync<ChildCounts>(), await results.ListAsync<Hold>()));
        var childrenByTask = children.ToDictionary(counts => counts.Task);

        var status = await GrainFactory.Get<IQueueGrain>().GetStatusAsync();
        var holdOnAll = status.Halt is { } halt ? new Hold("*", halt, Until: null) : holds.Find(hold => hold.Host == "*");
        var now = time.GetUtcNow().UtcDateTime;
        return jobs.ConvertAll(job =>
        {
            var hold = holdOnAll ?? holds.Find(one => one.Host == job.Host);
            return JobWording.DescribeDownload(job, childrenByTask.GetValueOrDefault(job.Id), hold, now);
        });
    }
}
