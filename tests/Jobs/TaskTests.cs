using System.Net;
using Lada.Grains.Jobs;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Jobs;

public sealed class TaskTests : IAsyncLifetime
{
    private readonly GatedWork work = new();
    private readonly TestLada lada;

    public TaskTests() => lada = new TestLada { Extend = services => services.AddSingleton<ITaskKind>(work) };

    public async ValueTask InitializeAsync() => await lada.StartAsync();

    public ValueTask DisposeAsync() => lada.DisposeAsync();

    [Fact]
    public async Task Progress_shows_in_the_api_and_on_the_admin_page()
    {
        var id = await StartAsync();
        var running = await lada.Admin.JsonAsync($"/api/tasks/{id}");
        Assert.Equal(("running", "0.25", "A quarter"), (running.Text("state"), running.Text("progress"), running.Text("summary")));
        Assert.Contains("<progress value=\"0.25\"", await lada.Admin.GetStringAsync("/admin"));

        work.Gate.SetResult("All done");
        var done = await lada.Admin.WaitForTaskAsync(id);
        Assert.Equal(
            ("done", "1", "All done", null),
            (done.Text("state"), done.Text("progress"), done.Text("summary"), done.Text("error")));
    }

    [Fact]
    public async Task A_failure_is_stored_with_its_reason_though_nobody_asks()
    {
        var id = await StartAsync();
        work.Gate.SetException(new IOException("The disk is on fire"));
        await Wait.UntilAsync(async () => await CountAsync("grain_reminders WHERE name = 'resume'") == 0, "the task has ended");

        await lada.StartAsync();
        var failed = await lada.Admin.JsonAsync($"/api/tasks/{id}");
        Assert.Equal(("failed", "The disk is on fire", 1), (failed.Text("state"), failed.Text("error"), work.Runs));
    }

    [Fact]
    public async Task Cancelling_stops_the_work()
    {
        var id = await StartAsync();
        await lada.Admin.PostAsync($"/api/tasks/{id}/cancel", null);
        Assert.Equal("cancelled", (await lada.Admin.WaitForTaskAsync(id)).Text("state"));
        Assert.True(work.Cancel.IsCancellationRequested);
    }

    [Fact]
    public async Task An_unfinished_task_is_taken_up_again_by_its_reminder()
    {
        var id = await StartAsync();
        await SharedPostgres.ExecuteAsync(
            lada.Database,
            "UPDATE grain_reminders SET starts_at = now(), period_ms = 1000 WHERE name = 'resume'");
        await lada.StartAsync();
        await Wait.UntilAsync(() => work.Runs == 2, "the work runs again");

        work.Gate.SetResult("Done at the second try");
        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(id)).Text("state"));
    }

    [Fact]
    public async Task Scans_asked_for_while_one_waits_are_that_one()
    {
        string[] ids;
        await using (
            await DatabaseLock.TakeAsync(lada.Services.GetRequiredService<DatabaseAddress>(), "scan", CancellationToken.None))
        {
            ids = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => lada.Admin.StartScanAsync()));
            Assert.Equal("queued", (await lada.Admin.JsonAsync($"/api/tasks/{Assert.Single(ids.Distinct())}")).Text("state"));
        }

        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(ids[0])).Text("state"));
    }

    [Fact]
    public async Task A_scan_that_loses_its_connection_to_the_database_runs_again()
    {
        const string Waiting = "pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
        string id;
        await using (await DatabaseLock.TakeAsync(lada.Services.GetRequiredService<DatabaseAddress>(), "scan", CancellationToken.None))
        {
            id = await lada.Admin.StartScanAsync();
            await Wait.UntilAsync(async () => await CountAsync(Waiting) == 1, "the scan waits");
            await SharedPostgres.ExecuteAsync(lada.Database, $"SELECT pg_terminate_backend(pid, 10000) FROM {Waiting}");
        }

        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(id)).Text("state"));
    }

    [Fact]
    public async Task Old_tasks_are_pruned_but_never_an_unfinished_one()
    {
        var oldest = (await lada.IdsAsync("/api/tasks"))[^1];
        var unfinished = await StartAsync();
        for (var i = 0; i <= TaskListGrain.Kept; i++)
        {
            await lada.Grains.Get<ITaskGrain>(await lada.Grains.Get<ITaskListGrain>().StartAsync(work.Name)).CancelAsync();
        }

        Assert.Equal(HttpStatusCode.NotFound, await lada.Admin.StatusAsync($"/api/tasks/{oldest}"));
        Assert.Equal(unfinished, (await lada.IdsAsync("/api/tasks?limit=1000"))[^1]);
        Assert.Equal(TaskListGrain.Kept + 1, await CountAsync("grain_states WHERE state_name = 'task'"));
    }

    private async Task<string> StartAsync()
    {
        var id = await lada.Grains.Get<ITaskListGrain>().StartAsync(work.Name);
        await Wait.UntilAsync(() => work.Runs == 1, "the work runs");
        return id;
    }

    private async Task<long> CountAsync(string rows) =>
        (long)(await SharedPostgres.ExecuteAsync(lada.Database, $"SELECT count(*) FROM {rows}"))!;

    private sealed class GatedWork : ITaskKind
    {
        private int runs;

        public string Name => "gated";

        public int Runs => runs;

        public CancellationToken Cancel { get; private set; }

        public TaskCompletionSource<string> Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<string> RunAsync(IReadOnlyList<string> arguments, TaskProgress progress, CancellationToken cancel)
        {
            progress.Report(0.25, "A quarter");
            Cancel = cancel;
            Interlocked.Increment(ref runs);
            return Gate.Task.WaitAsync(cancel);
        }
    }
}
