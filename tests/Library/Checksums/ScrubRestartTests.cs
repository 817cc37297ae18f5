
namespace Lada.Tests.Library.Checksums;

public class ScrubRestartTests
{
    private const int Files = 40;

    [Fact]
    public async Task A_scrub_keeps_to_its_rate_goes_on_after_a_restart_and_fails_if_a_disk_is_away()
    {
        await using var lada = new TestLada();
        for (var number = 0; number < Files; number++)
        {
            lada.Archive.Write($"wikis/{number:00}.zimaa", LoopbackSite.Noise(100_000, seed: number));
        }

        await lada.Archive.AddMediaAsync("video/movies/Away (2001).mkv");
        await lada.StartAsync();
        await lada.Admin.VerifyAsync();

        // At this rate each file takes a second, so the scrub is far from its end when Lada stops.
        await lada.Admin.CallAsync("PATCH", "/api/verify", new { rate = "100 kB/s" });
        var task = await lada.StartScrubAsync();
        var readSince = $"FROM checksums WHERE read_at > (SELECT created_at FROM downloads WHERE id = '{task}')";
        await Wait.UntilAsync(async () => await CountAsync(lada, readSince) >= 2, "it has read some files");
        await lada.StopAsync();
        var read = await CountAsync(lada, readSince);
        Assert.InRange(read, 2, Files - 1);
        var stoppedAt = DateTime.UtcNow;

        await lada.StartAsync();
        await lada.Admin.CallAsync("PATCH", "/api/verify", new { rate = "off" });
        Assert.StartsWith($"Read {Files + 1} files", await lada.Admin.SummaryOfAsync(task));
        Assert.Equal(read, await CountAsync(lada, $"{readSince} AND read_at < '{stoppedAt:O}'"));

        Directory.Move(lada.Archive["video/movies"], lada.Folder["unmounted"]);
        var failed = await lada.Admin.WaitForTaskAsync(await lada.Admin.StartAsync("/api/verify"));
        Assert.StartsWith("Not every disk could be read.", failed.Text("error"));
        Assert.Contains($"{lada.Archive["video/movies"]} has held files, and is now empty or absent.", failed.Text("error"));
        Assert.Empty(await lada.Admin.DamageAsync());
        Assert.Contains("The last scrub failed.", await lada.Admin.GetStringAsync("/"));
    }

    private static async Task<long> CountAsync(TestLada lada, string rows) =>
        (long)(await SharedPostgres.ExecuteAsync(lada.Database, $"SELECT count(*) {rows}"))!;
}
