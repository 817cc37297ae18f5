using System.Net;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lada.Grains.Platform.Database;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;

namespace Lada.Tests.Releases;

/// <summary>Lives in a released Lada as a household would, and keeps what it stored. docs/architecture.md says how to run it.</summary>
public sealed class ReleaseRecorder : IAsyncDisposable
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly TempFolder folder = new();
    private readonly PodcastSite site = new();

    [Fact(Explicit = true)]
    public async Task Record()
    {
        var release = new Release(Environment.GetEnvironmentVariable("TEST_RELEASE")!);
        var program = Environment.GetEnvironmentVariable("TEST_RELEASED_LADA")!;
        var archive = new TestArchive(Directory.CreateDirectory(folder["archive"]).FullName);
        var database = await SharedPostgres.CreateDatabaseAsync();
        Directory.CreateDirectory(release.Folder);
        ReleasedArchive.Create(archive);

        await using var lada = await ServeAsync(program, database);
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        await admin.ScanAsync();
        using var first = await AddAccountAsync(admin, "first");
        using var second = await AddAccountAsync(admin, "second");
        await MarkAsync(first, episode: 0, video: "Holiday", tag: "Drôle");
        await MarkAsync(second, episode: 1, video: "Title of deleted", tag: "Seen twice");
        await MakePlaylistsAsync(first);
        await AddSourcesAsync(admin);
        await admin.ImportAsync("opml", "/srv/archive/youtube/b/second.info.json");
        ReleasedArchive.RenameAndDelete(archive);
        await admin.ScanAsync();
        await admin.SetQueueAsync(new { paused = true, atOnce = 5, bandwidth = "2 MB" });
        await admin.FetchAsync($"{site.Address}/waiting.bin");

        var answers = await ReadAnswersAsync(admin, first, second);
        var openApi = await admin.GetStringAsync("/api/openapi.json");
        await File.WriteAllTextAsync(release.AnswersFile, answers.ToJsonString(Readable).Replace(lada.Address, ""));
        await File.WriteAllTextAsync(release.OpenApiFile, openApi.Replace(lada.Address, ""));
        File.Copy(archive[ReleasedArchive.FeedInfo], release.FeedInfoFile, overwrite: true);
        await File.WriteAllBytesAsync(release.BackupFile, await admin.GetByteArrayAsync("/api/backup"));

        // The lock keeps this scan unfinished, so that the next release has to take it up.
        await using var scanLock = await DatabaseLock.TakeAsync(new DatabaseAddress(database), "scan", CancellationToken.None);
        await admin.StartScanAsync();
        Assert.Equal(0, await lada.StopAsync());
        await release.SaveDumpAsync(database);
    }

    public async ValueTask DisposeAsync()
    {
        await site.DisposeAsync();
        await folder.DisposeAsync();
    }

    private Task<LadaProcess> ServeAsync(string program, string database)
    {
        var settings = LadaProcess.OwnPorts();
        settings["LADA_DATABASE"] = database;
        settings["LADA_ADMIN_TOKEN"] = LadaClient.Token;
        settings["LADA_ADMIN_PASSWORD"] = LadaClient.Password;
        settings["LADA_RAM_FOLDER"] = "/srv/ram";

        // The files must hold neither the name nor the paths of the machine that they were made on.
        const string Disguise = "hostname household && mount --bind \"$0\" /srv && exec \"$@\"";
        string[] disguised = ["unshare", "--uts", "--mount", "sh", "-c", Disguise, folder.Path];
        string[] serve = [program, "serve", "--data", "/srv/data", "--archive", "/srv/archive"];
        return new LadaProcess([.. disguised, .. serve], settings).WaitUntilServingAsync();
    }

    private static async Task<LadaClient> AddAccountAsync(LadaClient admin, string name)
    {
        await admin.CallAsync("POST", "/api/accounts", new { name, password = LadaClient.Password });
        var browser = new LadaClient(admin.BaseAddress!.ToString());
        await browser.SignInAsync(user: name);
        return browser;
    }

    private static async Task MarkAsync(LadaClient browser, int episode, string video, string tag)
    {
        var episodes = (await browser.JsonAsync("/api/series/show")).Each("id", "episodes");
        await SubmitAsync(browser, $"/videos/episode/{episodes[episode]}", ("mark", "watched"));
        await SubmitAsync(browser, "/videos/series/show", ("rate", $"1.{episode + 2}"), ("audiolanguage", "fre"), ("ordering", "ordered"));

        var videos = await browser.JsonAsync("/api/videos");
        var videoId = videos.Each("id")[Array.IndexOf(videos.Each("title"), video)];
        await SubmitAsync(browser, $"/youtube/video/{videoId}/watched", ("watched", "true"));

        using var admin = new LadaClient(browser.BaseAddress!.ToString(), LadaClient.Token);
        var movies = (await browser.JsonAsync("/api/movies?sort=title")).Each("id");
        await admin.CallAsync("PUT", $"/api/movies/{movies[episode]}/tags/{tag}");
    }

    private static async Task MakePlaylistsAsync(LadaClient browser)
    {
        var picked = await SubmitAsync(browser, "/youtube/playlists/new", ("title", "Picked \"ü\""), ("description", "Two\nlines"));
        var videos = (await browser.JsonAsync("/api/videos")).Each("id");
        await SubmitAsync(browser, $"{picked}/videos", ("add", string.Join(' ', videos.Reverse())));
        await SubmitAsync(browser, "/youtube/playlists/new?kind=filter", ("title", "Seen"), ("watched", "yes"));
        await SubmitAsync(browser, "/youtube/playlists/new?kind=parent", ("title", "Parent"), ("child", picked.Split('/')[^1]));
    }

    // The feed's one episode fails, which leaves a failed download and adds no recording to the archive.
    private async Task AddSourcesAsync(LadaClient admin)
    {
        var feed = site.Publish(PodcastSite.Item(1, url: "/gone.ogg"));
        var (podcast, sync) = await admin.AddAsync(feed);
        await admin.EndOfAsync(sync);
        await admin.CallAsync("PATCH", $"/api/sources/{podcast}", new { schedule = "off" });

        var channel = $"https://www.youtube.com/channel/{TestArchive.Channel}";
        var source = new { kind = "youtube", url = channel, rules = new { shorts = "false" }, schedule = "30 3 * * *", paused = true };
        await admin.CallAsync("POST", "/api/sources", source);
    }

    /// <returns>Where the form leads.</returns>
    private static async Task<string> SubmitAsync(LadaClient browser, string action, params (string, string)[] fields)
    {
        using var answer = await browser.SubmitAsync("/account", action, fields);
        Assert.True(answer.StatusCode is HttpStatusCode.Redirect or HttpStatusCode.SeeOther, await answer.Content.ReadAsStringAsync());
        return answer.Headers.Location!.ToString();
    }

    private static async Task<JsonObject> ReadAnswersAsync(LadaClient admin, LadaClient first, LadaClient second)
    {
        var playlists = (await first.JsonAsync("/api/playlists")).Each("id").Select(id => $"/api/playlists/{id}/videos");
        var downloads = (await admin.JsonAsync("/api/downloads")).Each("id").Select(id => $"/api/downloads/{id}");
        var tasks = (await admin.JsonAsync("/api/tasks")).Each("id").Select(id => $"/api/tasks/{id}");
        string[] personal = ["/api/videos", "/api/series", "/api/series/show", "/api/playlists", .. playlists];
        string[] shared = ["/api/accounts", "/api/channels", "/api/movies", "/api/tracks", "/api/podcasts", "/api/sources", "/api/queue"];
        return new JsonObject
        {
            ["admin"] = await ReadAllAsync(admin, [.. shared, .. downloads, .. tasks]),
            ["first"] = await ReadAllAsync(first, personal),
            ["second"] = await ReadAllAsync(second, personal),
        };
    }

    private static async Task<JsonObject> ReadAllAsync(LadaClient client, string[] paths)
    {
        var answers = new JsonObject();
        foreach (var path in paths)
        {
            answers[path] = JsonNode.Parse(await client.GetStringAsync(path));
        }

        return answers;
    }
}
