using System.Text;
using System.Text.Json;
using CsCheck;
using Lada.Grains.Features.Podcasts;
using Lada.Tests.Jobs;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Features.Podcasts;

/// <summary>Adding a podcast again, in whatever way, gives no second one and loses nothing that was typed.</summary>
[Collection(nameof(SharedLada))]
public sealed class SubscribingTests(SharedLada shared) : IAsyncDisposable
{
    private readonly PodcastSite site = new();

    private LadaClient Admin => shared.Lada.Admin;

    public ValueTask DisposeAsync() => site.DisposeAsync();

    [Fact]
    public async Task Subscribing_again_with_the_password_gives_it_to_the_source()
    {
        var login = $"Basic {Convert.ToBase64String("me:s3cret-word"u8)}";
        var feed = Xml(Rss(Item(1), "Members Only"));
        var url = site.Serve("/members.xml", http => (http.Request.Headers.Authorization == login ? feed : LoopbackSite.Status(401))(http));
        var (id, first) = await Admin.AddAsync(url);
        Assert.Contains("user:password", await Admin.FailureOfAsync(first));

        var (again, second) = await Admin.AddAsync(url.Replace("://", "://me:s3cret-word@", StringComparison.Ordinal));
        Assert.Equal((id, "Listed 1 episode; 1 downloaded"), (again, await Admin.SuccessOfAsync(second)));

        // Neither an address without a login nor an old list takes it away.
        await Admin.AddAsync(url);
        var summary = await ImportAsync(Outline(url.Replace("://", "://me:old-word@", StringComparison.Ordinal)));
        Assert.StartsWith("Added 0 podcasts; 1 already there with another login, which stays", summary);
        await Admin.SyncAsync(id);
    }

    [Theory]
    [InlineData(301)]
    [InlineData(302)]
    public async Task An_address_that_redirects_to_a_source_or_differs_by_a_slash_gives_no_second_one(int status)
    {
        var url = site.Serve("/show/", Xml(Rss(Item(1), $"Moved {status}")));
        var id = await Admin.SubscribeAsync(url);
        var old = site.Serve("/old.xml", LoopbackSite.Status(status, ("Location", url)));
        var list = Outline(old) + Outline(url.TrimEnd('/'));

        Assert.Equal("Added 1 podcast; 1 already there", await ImportAsync(list));
        await Wait.UntilAsync(async () => (await SourcesAsync()).Count == 1, "the second source has been merged");
        Assert.Equal(id, (await SourcesAsync())[0].Text("id"));
        Assert.Contains($"leads to Moved {status}, which is a source already", await Admin.GetStringAsync("/admin/downloads?state=done"));
        Assert.Equal(["/1.mp3"], site.Downloads());
        Assert.Equal("Added 0 podcasts; 2 already there", await ImportAsync(list));
    }

    [Fact]
    public async Task A_second_source_with_rules_of_its_own_is_not_merged_in_silence()
    {
        await Admin.SubscribeAsync(site.Publish(Item(1), "Ruled"));
        var old = site.Serve("/old.xml", LoopbackSite.Status(301, ("Location", site.FeedUrl)));
        var (_, sync) = await Admin.AddAsync(old, rules: new { newest = 1 });
        Assert.Contains("leads to Ruled, which is a source already", await Admin.FailureOfAsync(sync));
    }

    [Fact]
    public async Task Lada_does_not_subscribe_to_itself()
    {
        var id = await Admin.SubscribeAsync(site.Publish(Item(1), "Served Here"));
        var sources = await Admin.TotalAsync("/api/sources");
        var path = shared.Lada.Folder["own.opml"];
        await File.WriteAllBytesAsync(path, await Admin.GetByteArrayAsync("/feeds.opml"));
        Assert.Matches("^Added 0 podcasts; [0-9]+ already there as Lada's own feed", (await Admin.ImportAsync("opml", path)).Text("summary"));
        Assert.Equal(sources, await Admin.TotalAsync("/api/sources"));

        var (own, sync) = await Admin.AddAsync($"{shared.Lada.Address}/feeds?id={id}");
        Assert.Contains("one of Lada's own feeds", await Admin.FailureOfAsync(sync));
        await Admin.CallAsync("DELETE", $"/api/sources/{own}");
    }

    [Fact]
    public async Task A_dead_feed_keeps_the_title_that_its_list_gave_it()
    {
        await ImportAsync(Outline($"{site.Address}/dead.xml", "Long Gone &amp; Missed"));
        var source = Assert.Single(await SourcesAsync());
        await Admin.FailureOfAsync(source.GetProperty("lastSync").Text("id")!);
        Assert.Equal("Long Gone & Missed", Assert.Single(await SourcesAsync()).Text("title"));
    }

    [Fact]
    public async Task A_cut_off_list_fails_and_adds_nothing()
    {
        var path = shared.Lada.Folder["cut.opml"];
        await File.WriteAllTextAsync(path, $"<opml><body>{Outline(site.FeedUrl)}<outline text=\"Second\" xmlU");
        Assert.Contains("cut.opml cannot be imported: it is cut off after 1 feed", (await Admin.ImportAsync("opml", path)).Text("error"));
        Assert.Empty(await SourcesAsync());
    }

    [Fact]
    public void A_list_that_is_cut_anywhere_is_refused()
    {
        var outlines = string.Concat(Enumerable.Range(1, 5).Select(number => Outline($"http://pod.example/{number}.xml")));
        var whole = Encoding.UTF8.GetBytes($"<?xml version=\"1.0\"?>\n<opml version=\"2.0\"><head/><body>{outlines}</body></opml>");
        Assert.Equal(5, Subscriptions.Read(whole).Count);
        Gen.Int[0, whole.Length - "</body></opml>".Length].HoldsFor(length =>
            Assert.Throws<FormatException>(() => Subscriptions.Read(whole.AsSpan(0, length))));
    }

    private static string Outline(string url, string title = "Listed") => $"""<outline type="rss" text="{title}" xmlUrl="{url}"/>""";

    private async Task<string?> ImportAsync(string outlines)
    {
        var path = shared.Lada.Folder[$"{Guid.NewGuid()}.opml"];
        await File.WriteAllTextAsync(path, $"<opml><body>{outlines}</body></opml>");
        return (await Admin.ImportAsync("opml", path)).Text("summary");
    }

    private async Task<List<JsonElement>> SourcesAsync() =>
    [
        .. (await Admin.JsonAsync("/api/sources?limit=1000")).GetProperty("items").EnumerateArray()
            .Where(source => source.Text("url")!.Contains($"{site.Host}/", StringComparison.Ordinal)),
    ];
}
