using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Jobs;

[Alias("download-list")]
internal interface IDownloadListGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such download.</summary>
    [Alias("get")]
    Task<DownloadInfo?> GetAsync(string id);

    [Alias("find")]
    Task<List<DownloadInfo>> FindAsync(List<string> ids);

    /// <summary>Queued ones come in the order of the queue, running ones oldest first, and all others newest first.</summary>
    /// <param name="state">That of the download itself, and not of what it has started; null for any.</param>
    [Alias("list")]
    Task<Paged<DownloadInfo>> ListAsync(TaskState? state, Window window);

    /// <summary>The failed downloads that a source wants, the latest first.</summary>
    [Alias("failed-of")]
    Task<Paged<DownloadInfo>> ListFailedOfAsync(string source, Window window);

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
internal sealed class DownloadListGrain(Sql sql, TimeProvider time) : Grain, IDownloadListGrain
{
    private const string Holds = "SELECT host, reason, until, advice FROM download_holds WHERE until > now() ORDER BY until DESC";

    // Extras are listed only if they have trouble.
    private const string Shown = "(weight < 2 OR error IS NOT NULL)";
    private const string ShownTallies = "(weight < 2 OR has_error)";

    // The sum over the running ones is kept from the index of tasks, where it would read the whole family.
    private const string Families =
        """
        SELECT family AS task,
            sum(count * (weight < 2)::integer)::integer AS total,
            sum(count * (weight < 2 AND state < 2)::integer)::integer AS unfinished,
            sum(count * (weight = 2 AND state < 2)::integer)::integer AS unfinished_extras,
            sum(count * (weight < 2 AND has_fetched)::integer)::integer AS fetched,
            sum(count * (weight < 2 AND state = 3)::integer)::integer AS failed,
            bool_or(weight = 0) AS has_transfers,
            (SELECT coalesce(sum(least(1, done_bytes::float8 / total_bytes)), 0) FROM downloads
                WHERE state = 1 AND task || '' = family AND total_bytes > 0) AS current,
            (SELECT title || ': ' || error FROM downloads
                WHERE task = family AND error IS NOT NULL AND state IN (0, 3) AND weight < 2 ORDER BY number LIMIT 1) AS trouble,
            (SELECT max(ended_at) FROM downloads WHERE task = family) AS ended_at
        FROM download_tallies WHERE family = ANY(@tasks) GROUP BY family
        """;

    private static readonly string Everything = PageOf("weight < 2", "number DESC");

    private static readonly Dictionary<TaskState, string> ByState = new()
    {
        [TaskState.Queued] = PageOf($"state = 0 AND {Shown}", "priority DESC, number"),
        [TaskState.Running] = PageOf($"state = 1 AND {Shown}", "number"),
        [TaskState.Done] = PageOf("state = 2 AND weight < 2", "ended_at DESC"),
        [TaskState.Failed] = PageOf("state = 3", "ended_at DESC"),
        [TaskState.Cancelled] = PageOf("state = 4", "ended_at DESC"),
    };

    public async Task<DownloadInfo?> GetAsync(string id) => (await FindAsync([id])).FirstOrDefault();

    public async Task<List<DownloadInfo>> FindAsync(List<string> ids) =>
        await DescribeAsync(await sql.ListAsync<Job>($"SELECT {Job.Columns} FROM downloads WHERE id = ANY(@ids)", new { ids }));

    public async Task<Paged<DownloadInfo>> ListAsync(TaskState? state, Window window)
    {
        var page = await sql.PageAsync<Job>(state is { } wanted ? ByState[wanted] : Everything, window);
        return await DescribeAsync(page);
    }

    public async Task<Paged<DownloadInfo>> ListFailedOfAsync(string source, Window window)
    {
        const string Rows = $"downloads WHERE state = 3 AND weight < 2 AND {SourceDownloads.IsWanted}";
        var page = await sql.PageAsync<Job>(
            $"SELECT {Job.Columns} FROM {Rows} ORDER BY ended_at DESC LIMIT @Limit OFFSET @Offset; SELECT count(*) FROM {Rows}",
            new { source, window.Limit, window.Offset });
        return await DescribeAsync(page);
    }

    public async Task<QueueOverview> GetOverviewAsync()
    {
        var status = await GrainFactory.Get<IQueueGrain>().GetStatusAsync();
        var counts = (await sql.ListAsync<(TaskState, int)>(
            $"SELECT state, sum(count)::integer FROM download_tallies WHERE state IN (0, 1, 3) AND {ShownTallies} GROUP BY state"))
            .ToDictionary();
        var holds = await sql.ListAsync<Hold>(Holds);
        var halt = status.Halt ?? holds.Find(hold => hold.Host == "*")?.Reason;
        var (running, queued, failed) = (Count(TaskState.Running), Count(TaskState.Queued), Count(TaskState.Failed));
        return new QueueOverview(status.Settings, halt, status.HasFetchSilo, running, queued, failed)
        {
            HeldHosts = holds
                .FindAll(hold => hold.Host != "*")
                .ConvertAll(hold => new HeldHost(hold.Host, hold.Message, hold.Until!.Value)),
        };

        int Count(TaskState state) => counts.GetValueOrDefault(state);
    }

    private static string PageOf(string condition, string order) =>
        $"""
        SELECT {Job.Columns} FROM downloads WHERE {condition} ORDER BY {order} LIMIT @Limit OFFSET @Offset;
        SELECT coalesce(sum(count), 0) FROM download_tallies WHERE {condition.Replace(Shown, ShownTallies, StringComparison.Ordinal)}
        """;

    private async Task<Paged<DownloadInfo>> DescribeAsync(Paged<Job> page) =>
        new(await DescribeAsync(page.Items.ConvertAll(row => row with { Log = null })), page.Total);

    private async Task<List<DownloadInfo>> DescribeAsync(List<Job> rows)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        var tasks = rows.Where(row => row.Task == row.Id && row.State == TaskState.Done).Select(row => row.Id).ToArray();
        var (families, holds) = await sql.ReadAsync($"{Families}; {Holds}", new { tasks }, async results =>
            ((await results.ListAsync<Family>()).ToDictionary(family => family.Task), await results.ListAsync<Hold>()));
        var status = await GrainFactory.Get<IQueueGrain>().GetStatusAsync();
        var onAll = status.Halt is { } halt ? new Hold("*", halt, Until: null) : holds.Find(hold => hold.Host == "*");
        var now = time.GetUtcNow().UtcDateTime;
        return rows.ConvertAll(row =>
            DownloadWording.Describe(row, families.GetValueOrDefault(row.Id), onAll ?? holds.Find(hold => hold.Host == row.Host), now));
    }
}
