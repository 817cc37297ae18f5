using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Lada.Grains.Features.Podcasts;
using Lada.Tests.Jobs;
using Lada.Web.Platform.Http;
using SkiaSharp;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Features.Podcasts;

[Collection(nameof(SharedLada))]
public class ServingTests(SharedLada shared)
{
    private LadaClient Admin => shared.Lada.Admin;

    private LadaClient Viewer => shared.Lada.Viewer;

    [Fact]
    public async Task A_feed_has_its_pictures_and_chapters_under_any_host_name_and_outlives_the_database()
    {
        await using var site = new PodcastSite();
        var (cover, picture) = (
            TestArchive.Picture(90, 90, SKColors.Red, SKEncodedImageFormat.Png),
            TestArchive.Picture(9, 9, SKColors.Blue, SKEncodedImageFormat.Jpeg));
        site.Serve("/cover", cover);
        site.Serve("/plan.jpg", picture);
        site.Serve("/page.jpg", Html("<html>"));
        site.Serve(
            "/2.json",
            """{"chapters":[{"startTime":0,"title":"In & out"},{"startTime":1.5,"title":"End","url":"http://a.example/"}]}"""u8.ToArray());
        const string First =
            """
            <description>&lt;p onclick="go()">See &lt;img src="/plan.jpg">&lt;img src="/gone.jpg">&lt;img src="/page.jpg">&lt;/p>&lt;script>go()&lt;/script></description>
            <psc:chapters><psc:chapter start="00:00:01" title="One"/></psc:chapters><itunes:episode>7</itunes:episode>
            """;
        var items = Item(1, "&lt;Zebra&gt; &amp; crossing", more: First) + Item(2, more: """<podcast:chapters url="/2.json"/>""");
        var id = await Admin.SubscribeAsync(
            site.Publish(items, head: """<itunes:image href="/cover"/><itunes:author>Shed</itunes:author>"""),
            "served");

        using var answer = await Viewer.GetAsync($"/feeds?id={id}");
        var (text, feed) = (await answer.Content.ReadAsStringAsync(), await Viewer.FeedAsync(id));
        var mirrored = Regex.Match(feed[1].Notes!, """^<p>See <img loading="lazy" src="([^"]*)" alt=""></p>$""").Groups[1].Value;
        Assert.StartsWith($"{shared.Lada.Address}/data/audio/podcasts/served/pictures/", mirrored);
        Assert.Equal(picture, await Viewer.GetByteArrayAsync(mirrored));
        Assert.Equal(cover, await Viewer.GetByteArrayAsync(XDocument.Parse(text).Descendants("url").Single().Value));
        Assert.Equal(["00:00.000 In & out", "00:01.500 End", "00:01.000 One"], feed.SelectMany(item => item.Chapters));
        Assert.Equal(
            ["0", "1.5"], (await Viewer.JsonAsync(feed[0].All("chapters").First().Attribute("url")!.Value)).Each("startTime", "chapters"));
        Assert.Equal(
            ("<Zebra> & crossing", "2", "7"),
            (feed[1].Title, feed[1].All("duration").Single().Value, feed[1].All("episode").Single().Value));
        Assert.DoesNotContain(site.Host, text);
        Assert.Contains("$SERVER/pictures/", await File.ReadAllTextAsync(shared.Lada.Archive["audio/podcasts/served/feed.info.json"]));

        Assert.Equal(
            HttpStatusCode.NotModified, (await Viewer.AskAsync($"/feeds?id={id}", ("If-None-Match", answer.Headers.ETag!.Tag))).StatusCode);
        using var elsewhere = await Viewer.AskAsync($"/feeds?id={id}", ("Host", "new.home"), ("If-None-Match", answer.Headers.ETag.Tag));
        Assert.Equal(
            text.Replace(shared.Lada.Address, "http://new.home", StringComparison.Ordinal), await elsewhere.Content.ReadAsStringAsync());

        var page = await Viewer.GetStringAsync($"/feeds?id={id}&show");
        Assert.Contains($"src=\"{mirrored[shared.Lada.Address.Length..]}\"", page);
        Assert.DoesNotContain("go()", page);
        Assert.Contains($"value=\"{shared.Lada.Address}/feeds?id={id}\"", await Viewer.GetStringAsync("/feeds"));
        var hit = (await Viewer.GetStringAsync("/search?q=zebr+cross")).Links().Single(link => link.Text == feed[1].Title);
        Assert.StartsWith($"/feeds?id={id}&show#e-", $"{(await Viewer.GetAsync(hit.Href)).Headers.Location}");

        await using var rebuilt = new TestLada { Settings = { ["LADA_PUBLIC_URL"] = shared.Lada.Address } };
        await Shell.RunAsync(
            "cp",
            "-r",
            shared.Lada.Archive["audio/podcasts/served"],
            Directory.CreateDirectory(rebuilt.Archive["audio/podcasts"]).FullName);
        await rebuilt.StartAsync();
        Assert.Equal(text, await rebuilt.Viewer.GetStringAsync($"/feeds?id={id}"));
    }

    [Fact]
    public async Task Gpodder_subscribes_and_downloads_each_episode_once()
    {
        await using var site = new PodcastSite();
        await using var home = new TempFolder();
        var id = await Admin.SubscribeAsync(site.Publish(Item(1, "Café & co")), "für apps");
        Task<string> GpoAsync(params string[] command) =>
            Shell.RunAsync([
                "env",
                "-i",
                "PATH=/usr/bin:/bin",
                "LC_ALL=C.UTF-8",
                $"HOME={home.Path}",
                $"GPODDER_HOME={home.Path}",
                "gpo",
                .. command,
            ]);

        await GpoAsync("subscribe", $"{shared.Lada.Address}/feeds?id={id}");
        site.Publish(Item(1, "Café & co") + Item(2));
        await Admin.SyncAsync(id);
        await GpoAsync("update");
        Assert.Contains("2 episodes downloaded", await GpoAsync("download"));
        var files = Directory.GetFiles(home["Downloads"], "*.mp3", SearchOption.AllDirectories).Order(StringComparer.Ordinal);
        Assert.Equal([await RecordingAsync("/1.mp3"), await RecordingAsync("/2.mp3")], files.Select(File.ReadAllBytes));
    }

    [Fact]
    public async Task Opml_goes_in_and_out()
    {
        await using var site = new PodcastSite();
        var url = site.Publish(Item(1), "Listed &amp; Co") + "?a=1&b=2";
        var path = shared.Lada.Folder["apps.opml"];
        var opml = $"""<opml><body><outline text="Tech"><outline text="The "A" Show" XMLURL=" {url} "></outline><outline xmlUrl="ftp://x/y"/></body>""";
        await File.WriteAllTextAsync(path, opml, Encoding.Unicode);
        Assert.Equal("Added 1 podcast; 1 left out for a wrong address: ftp://x/y", (await Admin.ImportAsync("opml", path)).Text("summary"));
        var (id, task) = await Admin.AddAsync(url);
        await Admin.SuccessOfAsync(task);

        var mirrors = XDocument.Parse(await Viewer.GetStringAsync("/feeds.opml")).Descendants("outline");
        Assert.Equal(
            $"{shared.Lada.Address}/feeds?id={id}",
            (string?)mirrors.Single(outline => (string?)outline.Attribute("text") == "Listed & Co").Attribute("xmlUrl"));
        var originals = await Admin.GetByteArrayAsync("/admin/podcasts/sources.opml");
        Assert.Contains(url, Subscriptions.Read(originals).Select(feed => feed.Address));
        Assert.Matches("Added 0 podcasts; [0-9]+ already there", await UploadAsync(originals));
        Assert.Contains("list.opml cannot be imported: it is no OPML file.", await UploadAsync("a;b"u8.ToArray()));

        async Task<string> UploadAsync(byte[] file)
        {
            using var form = new MultipartFormDataContent { { new ByteArrayContent(file), "file", "list.opml" } };
            return await (await Admin.PostAsync("/admin/podcasts/import", form)).Content.ReadAsStringAsync();
        }
    }

    [Fact]
    public async Task Channels_and_playlists_are_feeds_too()
    {
        var archive = shared.Lada.Archive;
        var chapters = new[] { new { start_time = 0, title = "Start" }, new { start_time = 60, title = "More" } };
        var path = await archive.AddVideoAsync(
            "feedVideo01",
            new
            {
                description = "a < b\nhttp://a.example/",
                chapters,
                playlist_id = "PLfeed",
                playlist_title = "Fed",
            });
        File.Delete(archive[await archive.AddVideoAsync("feedVideo02")]);
        await Admin.ScanAsync();

        var item = Assert.Single(await Viewer.FeedAsync(TestArchive.Channel));
        Assert.Equal(
            ("lada-video-feedVideo01", "Thu, 02 Jan 2020 00:00:00 GMT", new FileInfo(archive[path]).Length),
            (item.Guid, item.Date, item.Length));
        Assert.Equal("""a &lt; b<br><a href="http://a.example/">http://a.example/</a>""", item.Notes);
        Assert.Equal(
            ["Start", "More"], (await Viewer.JsonAsync(item.All("chapters").First().Attribute("url")!.Value)).Each("title", "chapters"));

        await archive.AddVideoAsync("feedVideo03");
        await Admin.ScanAsync();
        string[] feeds = [$"/youtube/channel/{TestArchive.Channel}.rss", "/youtube/playlist/PLfeed.rss", "/feeds?id=PLfeed"];
        Assert.Equal(new[] { 2, 1, 1 }, await Subscribing.FeedparserAsync(feeds.Select(feed => shared.Lada.Address + feed)));
        Assert.Equal("/youtube/playlist/PLfeed", $"{(await Viewer.GetAsync("/feeds?id=PLfeed&show")).Headers.Location}");
    }
}
