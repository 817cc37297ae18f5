using System.Net;
using Lada.Grains.Library.Feeds;
using Lada.Tests.Jobs;
using Microsoft.AspNetCore.Http;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Features.Podcasts;

[Collection(nameof(SharedLada))]
public class FeedFetchingTests(SharedLada shared)
{
    private LadaClient Admin => shared.Lada.Admin;

    private TestArchive Archive => shared.Lada.Archive;

    [Theory]
    [InlineData(301, true)]
    [InlineData(308, true)]
    [InlineData(302, false)]
    [InlineData(307, false)]
    public async Task Only_a_permanent_redirect_is_stored(int status, bool isStored)
    {
        await using var site = new PodcastSite();
        site.Serve("/between", LoopbackSite.Status(301, ("Location", site.Publish(""))));
        var old = site.Serve("/old", LoopbackSite.Status(status, ("Location", "/between")));
        var id = await Admin.SubscribeAsync(old, $"redirect {status}");
        Assert.Equal(isStored ? site.FeedUrl : old, (await Admin.JsonAsync($"/api/sources/{id}")).Text("url"));
        Assert.Equal(id, (await Admin.AddAsync(old)).Id);
    }

    [Fact]
    public async Task A_feed_cannot_lead_to_another_private_host_and_a_password_goes_to_its_own_alone()
    {
        await using var site = new PodcastSite();
        await using var other = new PodcastSite();
        var feed = Xml(
            Rss(
                Item(1) + Item(2, url: $"{other.Address}/2.mp3"),
                head: $"<itunes:new-feed-url>{other.Publish(Item(3))}</itunes:new-feed-url>"));
        site.Serve("/feed.xml", http =>
            (http.Request.Headers.Authorization == "Basic bWU6c2VzYW1lIQ==" ? feed : LoopbackSite.Status(401))(http));
        var (id, task) = await Admin.AddAsync(site.FeedUrl, "private");
        Assert.Contains("401", await Admin.FailureOfAsync(task));

        var summary = await Admin.SuccessOfAsync(await Admin.ChangeAsync(id, new { url = $"http://me:sesame!@{site.Host}/feed.xml" }));
        Assert.Matches("new address, which does not work.*LADA_FETCH_ALLOW.*1 downloaded; 1 failed", summary);
        Assert.NotNull(site.Hits("/1.mp3").Single()["Authorization"]);
        Assert.Empty(other.Hits());
        foreach (var path in new[] { $"/feeds?id={id}", $"/feeds?id={id}&show", $"/api/sources/{id}", "/admin/podcasts/sources.opml" })
        {
            Assert.DoesNotContain("sesame", await Admin.GetStringAsync(path));
        }

        Assert.DoesNotContain("sesame", await File.ReadAllTextAsync(Archive["audio/podcasts/private/feed.info.json"]));
    }

    [Fact]
    public async Task A_page_that_fails_is_read_later_and_known_pages_are_not_read_again()
    {
        await using var site = new PodcastSite();
        const string Next = """<atom:link rel="next" href="/page2"/>""";
        site.Serve("/page2", Xml(Rss(Item(2), head: """<atom:link rel="next" href="/page3"/>""")));
        site.Serve("/page3", Xml(Rss(Item(1))));
        site.First("/page3", LoopbackSite.Status(500));
        var (id, task) = await Admin.AddAsync(site.Publish(Item(3), head: Next), "paged");
        Assert.Contains("Page 3 was not read", await Admin.SuccessOfAsync(task));
        Assert.EndsWith("1 downloaded", await Admin.SyncAsync(id));

        site.ForgetHits();
        site.Publish(Item(4) + Item(3), head: Next);
        Assert.Equal("Listed 4 episodes; 3 already here; 1 downloaded", await Admin.SyncAsync(id));
        Assert.Equal(["/feed.xml", "/page2", "/4.mp3"], site.Hits().Select(hit => hit.Target));
    }

    [Fact]
    public async Task A_page_gives_the_feed_that_it_links_to_but_never_replaces_one()
    {
        await using var site = new PodcastSite();
        site.Serve("/blog.xml", Xml(Rss("<item><title>Only words</title></item>")));
        site.Publish(Item(1));
        var page = Html(
            """<html><link rel="alternate" type="application/rss+xml" href="blog.xml"><link type="application/rss+xml" href="feed.xml">""");
        var id = await Admin.SubscribeAsync(site.Serve("/show", page), "found");
        Assert.Equal(site.FeedUrl, (await Admin.JsonAsync($"/api/sources/{id}")).Text("url"));

        site.Serve("/feed.xml", page);
        Assert.Contains("web page in place of the feed", await Admin.FailedSyncAsync(id));
        Assert.Single(await Admin.FeedAsync(id));
    }

    [Fact]
    public async Task What_is_no_feed_or_too_large_is_refused_with_its_reason_and_leaves_no_folder()
    {
        await using var site = new PodcastSite();
        var packed = new MemoryStream();
        await using (var zip = new System.IO.Compression.GZipStream(packed, System.IO.Compression.CompressionLevel.Fastest))
        {
            await zip.WriteAsync(new byte[FeedFetcher.Largest + 1]);
        }

        (RequestDelegate Answer, string Reason)[] cases =
        [
            (Html("<html><p>Hello"), "links to no feed"),
            (Xml(""), "empty"),
            (Xml("""{"items":[]}"""), "no RSS or Atom"),
            (Xml("<opml><body/></opml>"), "OPML"),
            (Xml(Rss("<item><title>Words</title></item>")), "1 item, but no recordings"),
            (LoopbackSite.File([1], type: "audio/mpeg"), "audio/mpeg, not a feed"),
            (AnnounceTooMuchAsync, "the limit is 50 MB"),
            (SendPackedAsync, "the limit is 50 MB"),
        ];
        foreach (var (i, (answer, reason)) in cases.Index())
        {
            var (id, task) = await Admin.AddAsync(site.Serve($"/{i}", answer), "refused");
            Assert.Contains(reason, await Admin.FailureOfAsync(task));
            Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"/feeds?id={id}"));
        }

        Assert.False(Directory.Exists(Archive["audio/podcasts/refused"]));

        // Nothing follows, so only the announcement can end it.
        static async Task AnnounceTooMuchAsync(HttpContext http)
        {
            http.Response.ContentLength = FeedFetcher.Largest + 1;
            await http.Response.WriteAsync("<rss>");
            await Task.Delay(Timeout.Infinite, http.RequestAborted);
        }

        Task SendPackedAsync(HttpContext http)
        {
            http.Response.Headers.ContentEncoding = "gzip";
            return LoopbackSite.File(packed.ToArray())(http);
        }
    }
}
