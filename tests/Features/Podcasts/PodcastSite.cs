using System.Text;
using System.Xml.Linq;
using Lada.Tests.Jobs;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Features.Podcasts;

/// <summary>A publisher's site. Each address that ends like a recording gives one, which is its own.</summary>
internal sealed class PodcastSite : LoopbackSite
{
    public string FeedUrl => $"{Address}/feed.xml";

    /// <summary>A real file, with bytes after its end that tell it from all others.</summary>
    public static async Task<byte[]> RecordingAsync(string target) =>
        [.. await TestArchive.MediaAsync(Path.GetExtension(target.Split('?')[0])), .. Encoding.UTF8.GetBytes(target)];

    public static RequestDelegate Xml(string text) => File(Encoding.UTF8.GetBytes(text), type: "application/rss+xml");

    public static RequestDelegate Html(string text) => File(Encoding.UTF8.GetBytes(text), type: "text/html");

    public static string Rss(string items, string title = "Shed Radio", string head = "") =>
        $"""<rss version="2.0"><channel><title>{title}</title>{head}{items}</channel></rss>""";

    /// <summary>Episode N of March 2024, at /N.mp3.</summary>
    public static string Item(int number, string? title = null, string? url = null, string more = "", long length = 1000) =>
        $"""
        <item><title>{title ?? $"Episode {number}"}</title><guid>g{number}</guid><pubDate>{number} Mar 2024 08:00:00 GMT</pubDate>
        <enclosure url="{url ?? $"/{number}.mp3"}" length="{length}" type="audio/mpeg"/>{more}</item>
        """;

    public string Publish(string items, string title = "Shed Radio", string head = "") => Serve("/feed.xml", Xml(Rss(items, title, head)));

    public string[] Downloads() => [.. Hits().Select(hit => hit.Target).Where(IsRecording).Order()];

    protected override async Task OtherwiseAsync(HttpContext http)
    {
        var target = http.Request.Path.Value + http.Request.QueryString;
        await (IsRecording(target) ? File(await RecordingAsync(target))(http) : base.OtherwiseAsync(http));
    }

    private static bool IsRecording(string target) => Path.GetExtension(target.Split('?')[0]) is ".mp3" or ".m4a" or ".mp4";
}

/// <summary>An item of a served feed.</summary>
internal sealed record Served(XElement Item)
{
    public string Title => Item.Element("title")!.Value;

    public string Guid => Item.Element("guid")!.Value;

    public string Date => Item.Element("pubDate")!.Value;

    public string? Notes => Item.Element("description")?.Value;

    public string Url => Item.Element("enclosure")!.Attribute("url")!.Value;

    public string Name => Uri.UnescapeDataString(Url.Split('/')[^1]);

    public long Length => (long)Item.Element("enclosure")!.Attribute("length")!;

    public string[] Chapters =>
        [.. All("chapter").Select(chapter => $"{chapter.Attribute("start")!.Value[3..]} {chapter.Attribute("title")!.Value}")];

    public IEnumerable<XElement> All(string localName) => Item.Descendants().Where(element => element.Name.LocalName == localName);
}

internal static class Subscribing
{
    /// <returns>The source's id, and the task of its first sync.</returns>
    public static async Task<(string Id, string Task)> AddAsync(
        this LadaClient admin, string url, string? directory = null, object? rules = null, string kind = "podcast")
    {
        var source = await admin.CallAsync("POST", "/api/sources", new { kind, url, directory, rules });
        return (source.Text("id")!, source.GetProperty("lastSync").Text("id")!);
    }

    /// <returns>The source's id, once its first sync has succeeded.</returns>
    public static async Task<string> SubscribeAsync(this LadaClient admin, string url, string? directory = null, object? rules = null)
    {
        var (id, task) = await admin.AddAsync(url, directory, rules);
        await admin.SuccessOfAsync(task);
        return id;
    }

    public static async Task<string> SyncAsync(this LadaClient admin, string id, string query = "") =>
        await admin.SuccessOfAsync(await admin.StartAsync($"/api/sources/{id}/sync{query}"));

    public static async Task<string> FailedSyncAsync(this LadaClient admin, string id) =>
        await admin.FailureOfAsync(await admin.StartAsync($"/api/sources/{id}/sync"));

    /// <returns>The task of the sync that the change starts.</returns>
    public static async Task<string> ChangeAsync(this LadaClient admin, string id, object change) =>
        (await admin.CallAsync("PATCH", $"/api/sources/{id}", change)).GetProperty("lastSync").Text("id")!;

    public static async Task<List<Served>> FeedAsync(this LadaClient client, string id) =>
        [.. XDocument.Parse(await client.GetStringAsync($"/feeds?id={id}")).Descendants("item").Select(item => new Served(item))];

    /// <returns>For each feed, how many items with an enclosure and a date feedparser finds. It throws if that sees an error.</returns>
    public static async Task<int[]> FeedparserAsync(params IEnumerable<string> urls)
    {
        const string Program =
            """
            import sys, feedparser
            for feed in map(feedparser.parse, sys.argv[1:]):
                assert not feed.bozo and feed.version == 'rss20' and feed.feed.title, feed.get('bozo_exception')
                print(sum(len(entry.enclosures) == 1 and bool(entry.published_parsed and entry.id) for entry in feed.entries))
            """;
        var counts = await Shell.RunAsync(["env", "no_proxy=*", "/usr/bin/python3", "-c", Program, .. urls]);
        return Array.ConvertAll(counts.Split('\n', StringSplitOptions.RemoveEmptyEntries), int.Parse);
    }
}

/// <summary>One Lada for the tests of feeds, each of which has a site and folders of its own.</summary>
public sealed class SharedLada : LadaFixture;

[CollectionDefinition(nameof(SharedLada))]
public sealed class SharingOneLada : ICollectionFixture<SharedLada>;
