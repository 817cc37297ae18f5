using System.Net;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Database;

namespace Lada.Tests.Jobs;

public class AttemptTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UnixEpoch;

    [Theory, Fast]
    [InlineData("0 0 0", 3)]
    [InlineData("10 20 30", 0)]
    [InlineData("50 50 50 50", 3)]
    [InlineData("50 20 40 30", 3)]
    [InlineData("0 0 10", 0)]
    public void Only_crashes_that_get_no_further_count(string bytesAtEachCrash, int counted)
    {
        var history = new AttemptHistory();
        var job = new Job();
        foreach (var bytes in bytesAtEachCrash.Split(' ').Select(long.Parse))
        {
            history = history.Begin(job, "silo", Now);
            job = job with { DoneBytes = bytes };
            history = history.NoteCrash(job);
        }

        Assert.Equal(counted, history.Crashes);
    }

    [Fact, Fast]
    public void A_new_checkpoint_counts_as_getting_further()
    {
        var begun = new AttemptHistory().Begin(new Job { Checkpoint = "1" }, "silo", Now);

        Assert.Equal(1, begun.NoteCrash(new Job { Checkpoint = "1" }).Crashes);
        Assert.Equal(0, begun.NoteCrash(new Job { Checkpoint = "2" }).Crashes);
    }

    [Fact, Fast]
    public void Only_the_latest_attempts_are_kept()
    {
        var history = new AttemptHistory();
        for (var bytes = 1; bytes <= 25; bytes++)
        {
            history = history.Begin(new Job(), "silo", Now).End(new AttemptEnd(AttemptResult.Failed, bytes), Now);
        }

        Assert.Equal(Enumerable.Range(6, 20), history.Attempts.Select(attempt => (int)attempt.Bytes));
    }

    [Fact]
    public async Task A_downloads_page_lists_its_attempts_also_after_a_restart_with_no_silo_that_fetches()
    {
        await using var site = new LoopbackSite();
        await using var lada = await new TestLada().StartAsync();
        site.First("/a.bin", LoopbackSite.Status(503));
        var id = await lada.Admin.FetchAsync(site.Serve("/a.bin", LoopbackSite.Noise(5_000)));
        await lada.Admin.SuccessOfAsync(id);

        lada.Settings["LADA_ROLES"] = "web";
        await lada.StartAsync();

        var download = await lada.Admin.JsonAsync($"/api/downloads/{id}");
        Assert.Equal(["failed", "done"], download.Each("result", "attempts"));
        Assert.Equal(["0", "5000"], download.Each("bytes", "attempts"));
        Assert.All(download.Each("silo", "attempts"), silo => Assert.Contains(lada.Settings["LADA_SILO_PORT"], silo));
        Assert.Matches("(?s)Attempts.*done.*reached 5.*failed.*answered 503", await lada.Admin.GetStringAsync($"/admin/downloads/{id}"));
        Assert.Equal(HttpStatusCode.Redirect, await lada.Viewer.StatusAsync($"/admin/downloads/{id}"));
    }

    [Fact]
    public async Task A_scan_that_is_running_at_three_crashes_in_a_row_is_not_started_again_until_someone_asks()
    {
        await using var folder = new TempFolder();
        var database = await SharedPostgres.CopyPreparedDatabaseAsync();
        var settings = LadaProcess.SettingsFor(database, folder["archive"]);

        await using (await DatabaseLock.TakeAsync(new DatabaseAddress(database), "scan", CancellationToken.None))
        {
            for (var crash = 1; crash <= Retries.MostCrashes; crash++)
            {
                await using var doomed = await LadaProcess.ServeAsync(folder["data"], settings);
                await Wait.UntilAsync(async () => await CountBegunAttemptsAsync(database) == crash, "the scan is running");
                await doomed.KillAsync();
            }
        }

        await using var lada = await LadaProcess.ServeAsync(folder["data"], settings);
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        var scan = Assert.Single((await admin.JsonAsync("/api/tasks")).Each("id"));
        var failed = await admin.WaitForTaskAsync(scan);
        await lada.StopAsync();
        await using var next = await LadaProcess.ServeAsync(folder["data"], settings);
        using var nextAdmin = new LadaClient(next.Address, LadaClient.Token);

        Assert.Equal(("failed", Retries.CrashedTooOften), (failed.Text("state"), failed.Text("error")));
        Assert.Equal([scan], (await nextAdmin.JsonAsync("/api/tasks")).Each("id"));
        Assert.Contains("The last scan failed: Lada has died 3 times", await nextAdmin.GetStringAsync("/"));
        Assert.StartsWith("Checked 0 files", await nextAdmin.ScanAsync());
    }

    // It also cuts short the wait before the last try.
    private static async Task<int> CountBegunAttemptsAsync(string database) => (int)(await SharedPostgres.ExecuteAsync(
        database,
        """
        UPDATE downloads SET due_at = now() WHERE due_at > now();
        SELECT coalesce(max(json_array_length(convert_from(payload, 'UTF8')::json->'Attempts')), 0)
        FROM grain_states WHERE state_name = 'download'
        """))!;
}
