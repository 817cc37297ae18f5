using System.Net;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Jobs;

/// <summary>Scans, imports and other work that is no download, in the queue of a running Lada.</summary>
public sealed class LocalJobTests : IAsyncDisposable
{
    private readonly GatedWork work = new();
    private readonly TestLada lada;

    public LocalJobTests() => lada = new TestLada { Extend = services => services.AddSingleton<IJobKind>(work) };

    public ValueTask DisposeAsync() => lada.DisposeAsync();

    [Fact]
    public async Task Progress_shows_in_the_api_and_on_the_admin_page()
    {
        var id = await StartWithWorkAsync();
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
    public async Task A_failure_is_stored_with_its_reason_and_is_no_failed_download()
    {
        var id = await StartWithWorkAsync();
        work.Gate.SetException(new IOException("The disk is on fire"));
        await lada.Admin.WaitForTaskAsync(id);

        var queue = await lada.Admin.CallAsync("POST", "/api/downloads/retry");
        var failed = await lada.Admin.CallAsync("POST", $"/api/tasks/{id}/cancel");

        Assert.Equal(("failed", "The disk is on fire", "A quarter"), (failed.Text("state"), failed.Text("error"), failed.Text("summary")));
        Assert.Equal(("0", "0"), (queue.Text("failed"), queue.Text("queued")));
        Assert.Empty(await lada.IdsAsync("/api/downloads?state=failed"));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Admin.StatusAsync($"/api/downloads/{id}"));
        Assert.Equal(400, (await lada.Admin.TryAsync("POST", $"/api/tasks/{id}/retry")).Status);
        Assert.Single(work.Runs);
    }

    [Fact]
    public async Task Cancelling_stops_the_work()
    {
        var id = await StartWithWorkAsync();

        var cancelled = await lada.Admin.CallAsync("POST", $"/api/tasks/{id}/cancel");

        Assert.Equal("cancelled", cancelled.Text("state"));
        await Wait.UntilAsync(() => work.Cancel.IsCancellationRequested, "the work is told to stop");
    }

    [Fact]
    public async Task After_a_restart_it_goes_on_from_its_checkpoint_though_downloads_are_paused()
    {
        var id = await StartWithWorkAsync();
        await lada.Admin.SetQueueAsync(new { paused = true });

        await lada.StartAsync();
        await Wait.UntilAsync(() => work.Runs.Count == 2, "the work runs again");
        work.Gate.SetResult("Done at the second try");

        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(id)).Text("state"));
        Assert.Equal([null, "a quarter"], work.Runs);
    }

    [Fact]
    public async Task Work_waits_for_a_silo_with_its_role_and_says_so()
    {
        lada.Settings["LADA_ROLES"] = "web";
        await lada.StartAsync();
        var id = await lada.Grains.EnqueueAsync(work.Request(Lane.Cpu) with { Role = Role.Render });
        await lada.Admin.ScanAsync();
        var waiting = await lada.Admin.JsonAsync($"/api/tasks/{id}");
        Assert.Equal("queued", waiting.Text("state"));
        Assert.Contains("No silo with the render role", waiting.Text("summary"));
        Assert.Empty(work.Runs);

        work.Gate.SetResult("Rendered");
        lada.Settings["LADA_ROLES"] = "web,render";
        await lada.StartAsync();

        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(id)).Text("state"));
    }

    [Fact]
    public async Task Scans_asked_for_while_one_waits_are_that_one()
    {
        await lada.StartAsync();
        string[] ids;
        await using (await LockScansAsync())
        {
            ids = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => lada.Admin.StartScanAsync()));
            Assert.Equal("queued", (await lada.Admin.JsonAsync($"/api/tasks/{Assert.Single(ids.Distinct())}")).Text("state"));
        }

        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(ids[0])).Text("state"));
    }

    [Fact]
    public async Task A_scan_that_loses_its_connection_to_the_database_runs_again()
    {
        const string Waiting = "pg_locks WHERE database = (SELECT oid FROM pg_database WHERE datname = current_database()) "
            + "AND NOT granted AND objid = hashtextextended('scan', 0)::bit(32)::bigint::oid";
        await lada.StartAsync();
        string id;
        await using (await LockScansAsync())
        {
            id = await lada.Admin.StartScanAsync();
            await Wait.UntilAsync(async () => await SqlAsync($"SELECT count(*) FROM {Waiting}") is 1L, "the scan waits");
            await SqlAsync($"SELECT pg_terminate_backend(pid, 10000) FROM {Waiting}");
        }

        Assert.Equal("done", (await lada.Admin.WaitForTaskAsync(id)).Text("state"));
    }

    [Fact]
    public async Task The_attempts_of_a_job_are_deleted_after_it()
    {
        const string Stored = "SELECT count(*) FROM grain_states WHERE state_name = 'download'";
        var id = await StartWithWorkAsync();
        await SqlAsync($"DELETE FROM downloads WHERE id <> '{id}'");

        await Wait.UntilAsync(
            async () =>
            {
                await lada.Services.GetRequiredService<Housekeeping>().PruneAsync();
                return await SqlAsync(Stored) is 1L;
            },
            "the scans' attempts are gone");

        Assert.Equal(1L, await SqlAsync($"{Stored} AND key_text = 'k:{id}'"));
    }

    private async Task<string> StartWithWorkAsync()
    {
        await lada.StartAsync();
        var id = await lada.Grains.EnqueueAsync(work.Request());
        await Wait.UntilAsync(() => work.Runs.Count == 1, "the work runs");
        return id;
    }

    private Task<DatabaseLock> LockScansAsync() =>
        DatabaseLock.TakeAsync(lada.Services.GetRequiredService<DatabaseAddress>(), "scan", CancellationToken.None);

    private Task<object?> SqlAsync(string statement) => SharedPostgres.ExecuteAsync(lada.Database, statement);
}
