using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Tests.Jobs;

/// <summary>The queue's statements, on a database with no silo.</summary>
[Fast]
public sealed class QueueStoreTests : IAsyncLifetime
{
    private static readonly NetworkSlots Free = new(IsAnyFree: true, FullHosts: []);

    private TestDatabase database = null!;
    private QueueStore store = null!;

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateAsync();
        store = new QueueStore(database.Sql);
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();

    [Fact]
    public void The_numbers_in_the_statements_are_those_of_the_enums()
    {
        string[] inSql =
        [
            JobSql.Queued, JobSql.Running, JobSql.Done, JobSql.Failed, JobSql.Cancelled,
            JobSql.Transfer, JobSql.Extra, JobSql.Local, JobSql.NetworkLane, JobSql.DiskLane,
        ];
        Enum[] inCode =
        [
            TaskState.Queued, TaskState.Running, TaskState.Done, TaskState.Failed, TaskState.Cancelled,
            JobCategory.Transfer, JobCategory.Extra, JobCategory.Local, Lane.Network, Lane.Disk,
        ];
        Assert.Equal(inSql, inCode.Select(value => value.ToString("D")));
    }

    [Fact]
    public async Task Downloads_start_by_priority_and_then_by_age()
    {
        await AddAsync(Download("old"), Download("urgent", Priority.ByHand), Download("young"));

        Assert.Equal(["urgent", "old", "young"], await StartAllDownloadsAsync());
    }

    [Fact]
    public async Task Asking_twice_gives_one_download()
    {
        await AddAsync(Download("a"), Download("a"));

        Assert.Equal(["a"], await StartAllDownloadsAsync());
    }

    [Theory]
    [InlineData(2, false, true)]
    [InlineData(3, false, false)]
    [InlineData(3, true, true)]
    [InlineData(4, false, false)]
    [InlineData(4, true, true)]
    [InlineData(1, true, false)]
    public async Task A_download_that_exists_is_queued_again_by_its_state(int state, bool isByHand, bool isQueued)
    {
        await AddAsync(Download("a"));
        await database.Sql.ExecuteAsync("UPDATE downloads SET state = @state", new { state });

        await store.AddAsync(Download("a"), source: null, isByHand);

        Assert.Equal(isQueued ? ["a"] : [], await StartAllDownloadsAsync());
    }

    [Fact]
    public async Task A_download_that_is_put_off_comes_forward_when_it_is_wanted_now()
    {
        await AddAsync(Download("a") with { Delay = TimeSpan.FromHours(1) });
        Assert.Empty(await StartAllDownloadsAsync());

        await AddAsync(Download("a"));

        Assert.Equal(["a"], await StartAllDownloadsAsync());
    }

    [Fact]
    public async Task Full_resting_and_held_hosts_are_passed_over()
    {
        await AddAsync(Download("full"), Download("resting"), Download("held"), Download("free"));
        await database.Sql.ExecuteAsync("INSERT INTO download_holds VALUES ('held', 1, now() + interval '1 hour', 'Why', false)");

        var started = await store.StartNextDownloadAsync(Free with { FullHosts = ["full"] }, Free, ["resting"]);

        Assert.Equal("free", started?.Id);
    }

    [Fact]
    public async Task A_lookup_starts_while_all_slots_for_transfers_are_taken()
    {
        await AddAsync(Download("transfer", Priority.ByHand), Download("lookup") with { Category = JobCategory.Lookup });

        var started = await store.StartNextDownloadAsync(Free with { IsAnyFree = false }, Free, []);

        Assert.Equal("lookup", started?.Id);
    }

    [Fact]
    public async Task A_hold_on_the_whole_queue_stops_downloads_and_no_local_work()
    {
        await AddAsync(Download("a"), Local("scan", Lane.Disk));
        await database.Sql.ExecuteAsync("INSERT INTO download_holds VALUES ('*', 1, now() + interval '1 hour', 'Full', false)");

        Assert.Empty(await StartAllDownloadsAsync());
        Assert.Equal(["scan"], await StartAllLocalAsync());
    }

    [Fact]
    public async Task Each_lane_fills_its_own_slots()
    {
        await AddAsync([.. "1234".Select(number => Local($"cpu{number}", Lane.Cpu))]);
        await AddAsync([.. "1234".Select(number => Local($"disk{number}", Lane.Disk))]);

        Assert.Equal(["cpu1", "cpu2", "disk1", "disk2", "disk3"], await StartAllLocalAsync());
    }

    [Fact]
    public async Task Jobs_that_name_one_resource_run_one_at_a_time()
    {
        await AddAsync(Local("first", Lane.Disk), Local("second", Lane.Cpu) with { Resource = "first" }, Local("other", Lane.Disk));

        Assert.Equal(["first", "other"], await StartAllLocalAsync());
    }

    [Fact]
    public async Task A_job_waits_until_some_silo_has_its_role()
    {
        await AddAsync(Local("tiles", Lane.Cpu) with { Role = Role.Render });

        Assert.Empty(await StartAllLocalAsync(Role.Web | Role.Fetch));
        Assert.Equal(["tiles"], await StartAllLocalAsync(Role.Render));
    }

    [Fact]
    public async Task An_interrupted_job_keeps_its_place_and_its_attempt_can_no_longer_write()
    {
        var attempts = new AttemptStore(database.Sql);
        await AddAsync(Download("a"), Download("b"));
        await store.StartNextDownloadAsync(Free, Free, []);
        var overtaken = await attempts.ClaimAsync("a");

        await store.InterruptAsync(["a"]);
        Assert.Equal(["a", "b"], await StartAllDownloadsAsync());
        await attempts.SaveCheckpointAsync(overtaken!, "late");

        Assert.Null((await attempts.ClaimAsync("a"))!.Checkpoint);
    }

    [Fact]
    public async Task Old_local_jobs_are_pruned_but_never_an_unfinished_one()
    {
        await AddAsync(Local("oldest", Lane.Disk), Local("unfinished", Lane.Disk));
        await AddAsync([.. Enumerable.Range(2, QueueStore.LocalJobsKept - 1).Select(number => Local($"{number}", Lane.Disk))]);
        await database.Sql.ExecuteAsync("UPDATE downloads SET state = 2 WHERE id <> 'unfinished'");

        await AddAsync(Local("newest", Lane.Disk));

        var kept = await database.Sql.ListAsync<string>("SELECT id FROM downloads ORDER BY number");
        Assert.Equal(("unfinished", QueueStore.LocalJobsKept + 1), (kept[0], kept.Count));
    }

    [Fact]
    public void A_pending_outcome_of_the_first_format_loads()
    {
        const string Stored =
            """
            {"outcome":{"kind":0,"summary":"Saved","next":[{"id":"a","kind":"page","title":"T","host":"h","arguments":"{}","category":2,
            "priority":15,"delay":"01:00:00","settings":null,"is_worth_another_try":true,"lane":0,"resource":null,"role":2}],
            "is_by_hand":true,"notes":null,"lists_all_of_kind":null,"retries_failed":false},"folders":["youtube/a"]}
            """;

        var pending = Sql.FromJson<PendingOutcome>(Stored);

        Assert.Equal(Stored.ReplaceLineEndings(""), Sql.ToJson(pending));
    }

    // Its host has its name, so that each has a host of its own.
    private static JobRequest Download(string name, Priority priority = Priority.Backlog) =>
        new(name, "file", name, Host: name, "{}", JobCategory.Transfer, priority);

    private static JobRequest Local(string name, Lane lane) => JobRequest.Local("work", lane, resource: name) with { Id = name };

    private async Task AddAsync(params JobRequest[] requests)
    {
        foreach (var request in requests)
        {
            await store.AddAsync(request, source: null, isByHand: false);
        }
    }

    private async Task<List<string>> StartAllDownloadsAsync()
    {
        var started = new List<string>();
        while (await store.StartNextDownloadAsync(Free, Free, []) is { } job)
        {
            started.Add(job.Id);
        }

        return started;
    }

    private async Task<List<string>> StartAllLocalAsync(Role presentRoles = Role.Web)
    {
        var started = new List<string>();
        while (await store.StartNextLocalAsync(Slots.ForLocalLanes(await store.ListRunningAsync()), presentRoles) is { } job)
        {
            started.Add(job.Id);
        }

        return started;
    }
}
