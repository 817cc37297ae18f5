using System.Net;
using Lada.Tests.Features.Wiki;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>A drill's archive, and its people: an admin's script, a viewer's browser, and that viewer's player.</summary>
/// <param name="length">How long there must be something unwatched left.</param>
internal sealed class Household(string balancer, TimeSpan length)
{
    public const string CachedTile = "/maps/osm/0/0/0.png";

    private const int SeriesCount = 8;

    private readonly CookieContainer cookies = new();
    private readonly (int Videos, int Episodes) count = (Load.MostOf(Work.Tick, length), Load.MostOf(Work.Episode, length));
    private readonly List<string> episodes = [];
    private string formToken = "";

    public LadaClient Admin { get; } = new(balancer, LadaClient.Token);

    public LadaClient Player { get; } = new(balancer);

    public LadaClient Browser { get; private set; } = null!;

    public List<string> Pages { get; } = ["/", "/youtube", "/videos", "/movies", "/search?q=title", "/youtube/video/v0"];

    public string FileLink { get; private set; } = "";

    public string Movie { get; private set; } = "";

    public string VideoOf(int number) => $"v{number % count.Videos}";

    public string EpisodeOf(int number) => episodes[number % episodes.Count];

    public async Task FillAsync(TestArchive archive)
    {
        archive.Write("wikis/wikipedia_en_all_2026-01.zim", Dumps.Book("eng", "Moon"));
        await archive.AddDistinctAsync(
            ["video/movies/Film (2000).mkv", .. Enumerable.Range(0, count.Episodes)
                .Select(i => $"video/series/S{i % SeriesCount}/S01E{i + 1:000}.mkv")]);
        for (var i = 0; i < count.Videos; i++)
        {
            await archive.AddVideoAsync($"v{i}", new { channel_id = $"UC{i % SeriesCount}" });
        }
    }

    public async Task MoveInAsync()
    {
        await Admin.ScanAsync();
        await Admin.CallAsync("POST", "/api/accounts", new { name = "viewer", password = LadaClient.Password });
        Browser = new LadaClient(
            balancer, handler: new SocketsHttpHandler { CookieContainer = cookies, AllowAutoRedirect = false, UseProxy = false });
        Assert.Equal(HttpStatusCode.Redirect, (await Browser.SignInAsync(user: "viewer")).StatusCode);

        Movie = (await Admin.JsonAsync("/api/movies")).Each("id").Single();
        foreach (var id in (await Admin.JsonAsync("/api/series")).Each("id"))
        {
            Pages.AddRange($"/videos/series/{id}", $"/youtube/channel/UC{id[1..]}");
            episodes.AddRange((await Admin.JsonAsync($"/api/series/{id}")).Each("id", "episodes"));
        }

        formToken = (await Browser.GetStringAsync("/account")).FormTokenIn();
        FileLink = (await Browser.GetStringAsync("/youtube/video/v0.m3u")).Split('\n')
            .Single(line => line.StartsWith("http", StringComparison.Ordinal));
        Assert.Equal(HttpStatusCode.OK, await Browser.StatusAsync(CachedTile));
    }

    /// <summary>The viewer's browser, held to one silo, with the cookies that it has got from the balancer.</summary>
    public LadaClient BrowserAt(Container silo)
    {
        var browser = new LadaClient(
            silo.Address, handler: new SocketsHttpHandler { UseCookies = false, AllowAutoRedirect = false, UseProxy = false });
        browser.DefaultRequestHeaders.Add("Cookie", cookies.GetCookieHeader(new Uri(balancer)));
        return browser;
    }

    public Task<HttpResponseMessage> PostAsync(HttpMethod method, string path, params (string Name, string Value)[] fields) =>
        Browser.SendAsync(FormFor(method, path, fields));

    public HttpRequestMessage FormFor(HttpMethod method, string path, params (string Name, string Value)[] fields) => new(method, path)
    {
        Content = new FormUrlEncodedContent(fields.Select(field => KeyValuePair.Create(field.Name, field.Value))),
        Headers = { { "RequestVerificationToken", formToken } },
    };

    /// <summary>The ids of all videos and episodes that this client's account has watched.</summary>
    public async Task<HashSet<string>> WatchedAsync(LadaClient client)
    {
        List<System.Text.Json.JsonElement> all = [];
        for (var offset = 0; offset < count.Videos; offset += 1000)
        {
            all.AddRange((await client.JsonAsync($"/api/videos?limit=1000&offset={offset}")).GetProperty("items").EnumerateArray());
        }

        foreach (var id in (await client.JsonAsync("/api/series")).Each("id"))
        {
            all.AddRange((await client.JsonAsync($"/api/series/{id}")).GetProperty("episodes").EnumerateArray());
        }

        return [.. all.Where(one => one.Flag("watched")).Select(one => one.Text("id")!)];
    }
}
