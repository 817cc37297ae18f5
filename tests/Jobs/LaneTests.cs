using Lada.Grains.Platform.Database;
using Lada.Tests.Features.Podcasts;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Jobs;

public class LaneTests
{
    [Fact]
    public async Task Downloads_go_on_during_a_long_scan_and_are_done_only_when_they_are_in_the_library()
    {
        await using var site = new PodcastSite();
        await using var lada = await new TestLada().StartAsync();
        await lada.Admin.SetQueueAsync(new { atOnce = 1 });

        // The episodes are queued first, and held back, as their check needs the scan's lock itself.
        var firstEpisode = new TaskCompletionSource();
        site.First("/3.mp3", async http =>
        {
            await firstEpisode.Task;
            await LoopbackSite.File(await PodcastSite.RecordingAsync("/3.mp3"))(http);
        });
        var (podcast, sync) = await lada.Admin.AddAsync(site.Publish(PodcastSite.Item(1) + PodcastSite.Item(2) + PodcastSite.Item(3)));
        await Wait.UntilAsync(() => site.Hits("/3.mp3").Count == 1, "the newest episode is asked for");

        string film;
        await using (await DatabaseLock.TakeAsync(lada.Services.GetRequiredService<DatabaseAddress>(), "scan", CancellationToken.None))
        {
            await lada.Admin.StartScanAsync();
            film = await lada.Admin.FetchAsync($"{site.Address}/Film (2000).mp4", "video/movies");
            firstEpisode.SetResult();
            await Wait.UntilAsync(async () => await CountWaitingForScanAsync(lada) == 4, "all four files have arrived through one slot");

            var waiting = await lada.Admin.JsonAsync($"/api/downloads/{film}");
            Assert.Equal("queued", waiting.Text("state"));
            Assert.Equal("Downloaded. It is added to the library when the scan has ended", waiting.Text("summary"));
            Assert.Equal("running", (await lada.Admin.JsonAsync($"/api/tasks/{sync}")).Text("state"));
            await lada.StopAsync();
        }

        await lada.StartAsync();

        Assert.Equal("Listed 3 episodes; 3 downloaded", await lada.Admin.SuccessOfAsync(sync));
        Assert.StartsWith("Saved", await lada.Admin.SuccessOfAsync(film));
        Assert.Equal(["Episode 3", "Episode 2", "Episode 1"], (await lada.Viewer.FeedAsync(podcast)).Select(item => item.Title));
        Assert.Equal(3L, await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(file) FROM entry_files"));
        Assert.Equal(["Film"], (await lada.Admin.JsonAsync("/api/movies")).Each("title"));
        Assert.Equal(4, site.Downloads().Length);
    }

    private static async Task<long> CountWaitingForScanAsync(TestLada lada) =>
        (long)(await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(pending_outcome) FROM downloads"))!;
}
