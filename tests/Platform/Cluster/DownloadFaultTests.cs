using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using Microsoft.AspNetCore.Http;
using static Lada.Tests.Support.LoopbackSite;
using File = System.IO.File;

namespace Lada.Tests.Platform.Cluster;

/// <summary>Real processes, each killed while a video and a plain file are half-way.</summary>
public sealed class DownloadFaultTests : IAsyncLifetime
{
    private const string Password = "pa55-in-the-address";
    private const string Cookie = "c00kie-in-the-file";

    private static readonly byte[] Plain = Noise(2_000_000);

    private readonly TempFolder folder = new();
    private readonly VideoSite site = new();
    private readonly List<LadaProcess> silos = [];
    private byte[] stream = [];
    private string database = "";
    private DateTimeOffset brokenAt;

    public async ValueTask InitializeAsync()
    {
        (database, stream) = (await SharedPostgres.CreateDatabaseAsync(), await VideoSite.HeavyStreamAsync());
        Directory.CreateDirectory(folder["archive"]);
        await File.WriteAllTextAsync(folder["cookies.txt"], $"127.0.0.1\tFALSE\t/\tFALSE\t0\tSID\t{Cookie}\n");
        await site.UploadAsync("undisturbed", sizes: "heavy");
        await site.UploadAsync("interrupted", sizes: "heavy");
        site.Serve("/plain.bin", Plain);
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
        await site.DisposeAsync();
        await folder.DisposeAsync();
    }

    [Fact]
    public async Task After_cut_connections_and_kill_9_the_downloads_resume_and_no_secret_shows()
    {
        var ports = LadaProcess.OwnPorts();
        var lada = await StartAsync("data", ports);
        var tasks = await BeginAsync(lada, cuts: 3);
        var programs = ProgramsAtWork();
        Assert.Contains(programs, program => program.Line.Contains("--load-info-json", StringComparison.Ordinal));
        AssertNoSecretIn(string.Join('\n', programs.Select(program => program.Line + File.ReadAllText($"/proc/{program.Id}/environ"))));

        await lada.KillAsync();
        await Wait.UntilAsync(() => ProgramsAtWork().Count == 0, "yt-dlp has gone too");
        var again = await StartAsync("data", ports);
        await AssertResumedAsync(again, tasks);

        using var admin = new LadaClient(again.Address, LadaClient.Token);
        var (source, sync) = await site.SubscribeAsync(
            admin,
            new { cookies = folder["cookies.txt"] },
            WithLogin($"{site.Address}/playlist?list=none&key={Password}"));
        await admin.FailureOfAsync(sync);
        string[] paths =
        [
            "/admin",
            "/admin/sources",
            $"/admin/sources/{source}",
            "/admin/downloads?state=done",
            "/api/sources",
            "/api/tasks",
            "/api/downloads",
            "/youtube/video/interrupted",
            "/api/videos/interrupted",
            .. tasks.Append(sync).SelectMany(task => new[] { $"/admin/downloads/{task}", $"/api/downloads/{task}" }),
        ];
        AssertNoSecretIn(string.Concat(await Task.WhenAll(paths.Select(admin.GetStringAsync))) + lada.Output + again.Output);
        AssertNoSecretIn(await File.ReadAllTextAsync(Archived("interrupted.info.json")));
        Assert.All(site.Hits("/media/interrupted"), hit => Assert.Equal($"SID={Cookie}", hit["Cookie"]));
        Assert.NotNull(site.Hits("/json/watch?v=interrupted")[0]["Authorization"]);
        Assert.Equal($"127.0.0.1\tFALSE\t/\tFALSE\t0\tSID\t{Cookie}\n", await File.ReadAllTextAsync(folder["cookies.txt"]));
    }

    [Fact]
    public async Task When_one_of_two_silos_is_killed_the_other_resumes_its_downloads()
    {
        // The second joins only once the first has the downloads, and most likely the queue too.
        var first = await StartAsync("first", LadaProcess.OwnPorts());
        var tasks = await BeginAsync(first, cuts: 0);
        var second = await StartAsync("second", LadaProcess.OwnPorts());
        await first.KillAsync();
        await AssertResumedAsync(second, tasks);
    }

    [Fact]
    public async Task Only_a_silo_with_the_fetch_role_downloads_and_only_one_with_the_web_role_serves()
    {
        var web = await StartAsync("web", new(LadaProcess.OwnPorts()) { ["LADA_ROLES"] = "web", ["LADA_YTDLP"] = "/bin/false" });
        using var admin = new LadaClient(web.Address, LadaClient.Token);
        var (_, task) = await site.SubscribeAsync(admin);
        Assert.Contains("No silo with the fetch role", (await admin.JsonAsync($"/api/tasks/{task}")).Text("summary"));

        var fetcher = await StartAsync("fetch", new(LadaProcess.OwnPorts()) { ["LADA_ROLES"] = "fetch" });
        Assert.Equal("Listed 2 videos; 2 downloaded", await admin.SuccessOfAsync(task));
        Assert.Equal(2, await admin.TotalAsync("/api/videos"));
        using var visitor = new LadaClient(fetcher.Address);
        Assert.Equal((200, 404), ((int)await visitor.StatusAsync("/healthz"), (int)await visitor.StatusAsync("/youtube")));
    }

    private static void AssertNoSecretIn(string text) =>
        Assert.All(
            [Password, Cookie, LadaClient.Token, Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes($"me:{Password}"))],
            secret => Assert.DoesNotContain(secret, text));

    private static string WithLogin(string url) => url.Replace("http://", $"http://me:{Password}@", StringComparison.Ordinal);

    private string Archived(string name) => folder[$"archive/youtube/{VideoSite.Channel}/{name}"];

    private async Task<LadaProcess> StartAsync(string name, Dictionary<string, string> settings)
    {
        settings["LADA_YTDLP"] = settings["LADA_YTDLP"] == "yt-dlp" ? VideoSite.YtDlp : settings["LADA_YTDLP"];
        (settings["LADA_DATABASE"], settings["LADA_ADMIN_TOKEN"], settings["TEST_RUN"]) = (database, LadaClient.Token, folder.Path);
        silos.Add(await LadaProcess.ServeAsync(folder[name], settings, "--archive", folder["archive"]));
        return silos[^1];
    }

    /// <param name="cuts">More than yt-dlp mends by itself, so that the queue has to.</param>
    /// <returns>The tasks of the video and of the file, both hanging half-way.</returns>
    private async Task<string[]> BeginAsync(LadaProcess lada, int cuts)
    {
        site.First("/media/interrupted/160", [.. Enumerable.Repeat<RequestDelegate>(CutAtOnce, cuts), Half(stream)]);
        site.First("/plain.bin", Half(Plain));
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        var order = new { url = WithLogin(site.WatchUrl("interrupted")), rules = new { cookies = folder["cookies.txt"] } };
        string[] tasks = [await admin.StartAsync("/api/downloads", order), await admin.FetchAsync(WithLogin($"{site.Address}/plain.bin"))];
        await Task.WhenAll(admin.BytesOfAsync(tasks[0], 100_000), admin.BytesOfAsync(tasks[1], Plain.Length / 2));
        brokenAt = DateTimeOffset.UtcNow;
        return tasks;

        static Task CutAtOnce(HttpContext http)
        {
            http.Abort();
            return Task.CompletedTask;
        }
    }

    private async Task AssertResumedAsync(LadaProcess lada, string[] tasks)
    {
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        await Task.WhenAll(tasks.Select(admin.SuccessOfAsync));
        await admin.SuccessOfAsync(await admin.StartAsync("/api/downloads", new { url = site.WatchUrl("undisturbed") }));

        Assert.Equal(await File.ReadAllBytesAsync(Archived("undisturbed.mkv")), await File.ReadAllBytesAsync(Archived("interrupted.mkv")));
        Assert.Equal(Plain, await File.ReadAllBytesAsync(folder["archive/downloads/plain.bin"]));
        Assert.Matches("^bytes=[1-9][0-9]{4,}-", Assert.Single(site.Hits("/media/interrupted/160"), hit => hit.At > brokenAt)["Range"]);
        Assert.Equal($"bytes={Plain.Length / 2}-", Assert.Single(site.Hits("/plain.bin"), hit => hit.At > brokenAt)["Range"]);
        Assert.Single(site.Hits("/media/interrupted/140"));
        await Wait.UntilAsync(
            () => ProgramsAtWork().Count == 0 && Directory.GetDirectories(folder["archive"], ".lada-*", SearchOption.AllDirectories) is [],
            "no process and no work folder is left");
    }

    // Whatever these silos have started has their environment, even once it has no parent.
    private List<(int Id, string Line)> ProgramsAtWork() =>
        [
            .. Directory
                .GetDirectories("/proc")
                .Select(path => int.TryParse(Path.GetFileName(path), out var id) ? id : 0)
                .Where(id =>
                    id > 0
                    && !silos.Exists(silo => silo.Id == id)
                    && Read(id, "environ").Contains($"TEST_RUN={folder.Path}\0", StringComparison.Ordinal))
                .Select(id => (id, Read(id, "cmdline"))),
        ];

    private static string Read(int process, string file)
    {
        try
        {
            return File.ReadAllText($"/proc/{process}/{file}");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
