using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Library.Upstream;

[Collection(nameof(KeepingLada))]
public class FeedListingTests(KeepingLada shared)
{
    private LadaClient Admin => shared.Lada.Admin;

    [Fact]
    public async Task An_episode_is_only_here_while_its_feed_does_not_list_it()
    {
        await using var site = new PodcastSite();
        site.Publish(Item(1) + Item(2));
        var source = await Admin.SubscribeAsync(site.FeedUrl, "Leaving");
        Assert.Equal("there there", await StatesInAsync("audio/podcasts/Leaving"));
        Assert.DoesNotContain("Only here", await Admin.GetStringAsync($"/feeds?id={source}&show"));

        site.Publish(Item(2));
        await Admin.SyncAsync(source);
        Assert.Equal("gone there", await StatesInAsync("audio/podcasts/Leaving"));
        Assert.Equal(2, (await shared.Sql.ItemsOfSourceAsync(source)).Count);
        Assert.Equal(["False", "True"], (await Admin.JsonAsync($"/api/podcasts/{source}/episodes")).Each("onlyHere"));
        Assert.Contains("Only here", await shared.Lada.Viewer.GetStringAsync($"/feeds?id={source}&show"));

        site.Publish(Item(1) + Item(2));
        await Admin.SyncAsync(source);
        Assert.Equal("there there", await StatesInAsync("audio/podcasts/Leaving"));
        Assert.DoesNotContain("Only here", await Admin.GetStringAsync($"/feeds?id={source}&show"));

        await Admin.CallAsync("DELETE", $"/api/sources/{source}");
        Assert.Equal("unknown unknown", await StatesInAsync("audio/podcasts/Leaving"));
    }

    [Fact]
    public async Task An_unchanged_feed_renews_its_episodes_once_a_day_and_a_failing_one_vouches_for_none()
    {
        await using var site = new PodcastSite();
        shared.Lada.Archive.Write("audio/podcasts/Steady/1.mp3", await RecordingAsync("/1.mp3"));
        site.Publish(Item(1) + Item(2));
        var source = await Admin.SubscribeAsync(site.FeedUrl, "Steady", new { newest = 1 });
        Assert.Equal("there there", await StatesInAsync("audio/podcasts/Steady"));
        Assert.Single(await shared.Sql.ItemsOfSourceAsync(source));

        var versions = await shared.Sql.RowVersionsAsync();
        Assert.StartsWith("The feed has not changed", await Admin.SyncAsync(source));
        Assert.Equal(versions, await shared.Sql.RowVersionsAsync());

        await AgeAsync(source);
        Assert.StartsWith("The feed has not changed", await Admin.SyncAsync(source));
        Assert.Equal("there there", await StatesInAsync("audio/podcasts/Steady"));

        site.Serve("/feed.xml", LoopbackSite.Status(404));
        await Admin.FailedSyncAsync(source);
        Assert.Equal("unknown unknown", await StatesInAsync("audio/podcasts/Steady"));
    }

    [Fact]
    public async Task A_page_that_was_not_read_vouches_for_nothing_and_is_read_again_after_a_month()
    {
        const string NextPage = """<link xmlns="http://www.w3.org/2005/Atom" rel="next" href="/older.xml"/>""";
        await using var site = new PodcastSite();
        site.Publish(Item(2), head: NextPage);
        site.Serve("/older.xml", Xml(Rss(Item(1))));
        var source = await Admin.SubscribeAsync(site.FeedUrl, "Paged");

        await AgeAsync(source);
        site.Serve("/older.xml", Xml(Rss("")));
        site.Publish(Item(2), title: "Renamed", head: NextPage);
        await Admin.SyncAsync(source);
        Assert.Equal("unknown there", await StatesInAsync("audio/podcasts/Paged"));

        await shared.Sql.ExecuteAsync(
            """UPDATE source_notes SET memory = memory::jsonb || '{"all_pages_at": "2020-01-01T00:00:00Z"}' WHERE source = @source""",
            new { source });
        await Admin.SyncAsync(source);
        Assert.Equal("gone there", await StatesInAsync("audio/podcasts/Paged"));
    }

    [Fact]
    public async Task A_lecture_that_leaves_its_feed_is_gone()
    {
        await using var site = new PodcastSite();
        static string Lecture(int day) => Item(day, url: $"/{day}.mp4").Replace("audio/mpeg", "video/mp4", StringComparison.Ordinal);
        var feed = site.Serve("/~rss/series/M", Xml(Rss(Lecture(1) + Lecture(2))));
        var (source, task) = await Admin.AddAsync(feed, "Mechanics", kind: "lecture");
        await Admin.SuccessOfAsync(task);
        Assert.Equal("there there", await StatesInAsync("video/lectures/Mechanics"));
        Assert.Equal(2, (await shared.Sql.ItemsOfSourceAsync(source)).Count);

        site.Serve("/~rss/series/M", Xml(Rss(Lecture(2))));
        await Admin.SyncAsync(source);
        Assert.Equal("gone there", await StatesInAsync("video/lectures/Mechanics"));
    }

    private Task AgeAsync(string source) =>
        shared.Sql.ExecuteAsync("UPDATE upstream_items SET checked_at = now() - interval '50 days' WHERE feed = @source", new { source });

    private async Task<string> StatesInAsync(string folder) => string.Join(
        ' ',
        await shared.Sql.ListAsync<string>(
            $"SELECT {UpstreamStates.Of("f.item_id")} FROM files f WHERE folder = @folder ORDER BY path", new { folder }));
}
