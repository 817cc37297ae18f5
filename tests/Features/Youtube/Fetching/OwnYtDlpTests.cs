using System.Text.Json;
using Lada.Grains.Features.Youtube.Installing;
using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>A real `lada` installs yt-dlp with the real pip, from an index on loopback.</summary>
public sealed class OwnYtDlpTests : IAsyncLifetime
{
    private readonly TempFolder folder = new();
    private readonly PackageIndex index = new();
    private readonly VideoSite site = new();
    private Dictionary<string, string> settings = [];
    private LadaProcess? lada;
    private LadaClient admin = null!;

    private string OwnFolder => folder["data/yt-dlp"];

    public async ValueTask InitializeAsync() => settings = await index.SettingsAsync();

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await index.DisposeAsync();
        await site.DisposeAsync();
        await folder.DisposeAsync();
    }

    [Fact]
    public async Task It_is_installed_for_the_first_video_and_kept_current_and_a_broken_update_changes_nothing()
    {
        var first = await PackageIndex.VersionAsync(0);
        var broken = await PackageIndex.VersionAsync(1);
        var mended = await PackageIndex.VersionAsync(2);

        // The first version's extractor cannot read one of the videos.
        const string Fault = "if info.get('id') == 'newDesign00': raise ExtractorError('Unable to extract player')";
        var outdated = (await PackageIndex.ReadPluginAsync()).Replace("if 'error' in", $"{Fault}\n        if 'error' in");
        await index.PublishAsync(first, new() { ["yt_dlp_plugins/extractor/loopback.py"] = outdated });
        await site.UploadAsync("firstUpload");
        await StartAsync();
        Assert.Contains("not installed yet", await admin.GetStringAsync("/admin"));
        Assert.Empty(index.Hits());

        var (_, sync) = await site.SubscribeAsync(admin);
        Assert.Equal("Listed 1 video; 1 downloaded", await admin.SuccessOfAsync(sync));
        var fetched = index.Hits("/files").Select(hit => Path.GetFileName(hit.Target).Split('-')[0]);
        Assert.Equal(["curl_cffi", "deno", "yt_dlp", "yt_dlp_ejs"], fetched.Distinct().Order());
        var played = await Shell.RunAsync(
            "mpv", "--no-config", "--vo=null", "--ao=null", "--speed=10", $"{lada!.Address}/youtube/video/firstUpload.m3u");
        Assert.Matches(@"(?s)Video.*h264.*Audio.*aac.*End of file", played);
        Assert.Equal(first, (await ProgramAsync("yt-dlp")).Text("version"));

        // Only a yt-dlp from late 2025 on uses a runtime.
        var runtime = (await ProgramAsync("JavaScript")).Text("version");
        Assert.Equal(first.StartsWith("2026", StringComparison.Ordinal) ? "deno" : null, runtime?.Split(' ')[0]);

        // This one gives its version, and breaks only when it is put to work.
        await index.PublishAsync(broken, new() { ["yt_dlp/__init__.py"] = Breaking(broken) });
        var (exitCode, output) = await RunAsync("update", "yt-dlp");
        Assert.Equal(1, exitCode);
        Assert.Matches($"does not work: .*half a release.* Lada goes on with version {first}", output);
        Assert.Contains("The last update failed", (await ProgramAsync("yt-dlp")).Text("warning"));
        Assert.Single(Directory.GetDirectories(OwnFolder));

        // A download is under way on the first version while a failure of another brings the next.
        await site.UploadAsync("slowUpload0", sizes: "heavy");
        var cue = new TaskCompletionSource();
        site.First("/media/slowUpload0/160", async http =>
        {
            await cue.Task;
            await LoopbackSite.File(await VideoSite.HeavyStreamAsync())(http);
        });
        var slow = await admin.StartAsync("/api/downloads", new { url = site.WatchUrl("slowUpload0") });
        await Wait.UntilAsync(() => site.Hits("/media/slowUpload0").Count > 0, "the slow download has begun");
        await index.PublishAsync(mended);
        await site.UploadAsync("newDesign00");
        await admin.SuccessOfAsync(await admin.StartAsync("/api/downloads", new { url = site.WatchUrl("newDesign00") }));
        cue.SetResult();
        await admin.SuccessOfAsync(slow);
        Assert.Single(site.Hits("/json/watch?v=slowUpload0"));
        Assert.Equal(mended, (await ProgramAsync("yt-dlp")).Text("version"));
        Assert.Equal(2, Directory.GetDirectories(OwnFolder).Length);

        // A day later it asks the index by itself, and installs nothing if it has the newest.
        await StopAsync();
        (InstallRecord.Read(OwnFolder) with { TriedAt = DateTimeOffset.UtcNow.AddHours(-25) }).Write(OwnFolder);
        index.ForgetHits();
        await StartAsync();
        await Wait.UntilAsync(() => InstallRecord.Read(OwnFolder).TriedAt > DateTimeOffset.UtcNow.AddHours(-1), "the daily check has run");
        Assert.Null(InstallRecord.Read(OwnFolder).Error);
        Assert.Empty(index.Hits("/simple/deno"));

        // Pinning the previous version goes back to it with no index, and with no server too.
        await StopAsync();
        index.ForgetHits();
        settings["LADA_YTDLP_VERSION"] = first;
        Assert.StartsWith($"Installed yt-dlp {first}", (await RunAsync("update", "yt-dlp")).Output);
        Assert.Empty(index.Hits());
        Assert.Matches($"yt-dlp +.*{first}", (await RunAsync("doctor")).Output);

        static string Breaking(string version) =>
            $"""
            import sys
            def main():
                if '--version' not in sys.argv:
                    raise ImportError('half a release')
                print('{version}')
            """;
    }

    [Fact]
    public async Task With_the_index_down_the_systems_is_used_until_the_button_installs_a_nightly()
    {
        var port = FreePorts.Next();
        settings["PIP_INDEX_URL"] = $"http://127.0.0.1:{port}/simple/";
        settings["LADA_YTDLP_VERSION"] = "nightly";
        await site.UploadAsync("firstUpload");
        await StartAsync();
        await admin.SuccessOfAsync(await admin.StartAsync("/api/downloads", new { url = site.WatchUrl("firstUpload") }));
        const string Fallback = "could not install its own. The package index is out of reach.*uses the system.*s yt-dlp";
        Assert.Matches(Fallback, await admin.GetStringAsync("/admin"));
        Assert.Matches(Fallback, (await RunAsync("doctor")).Output);

        // The index is back, and has no Deno for this processor.
        var nightly = $"{await PackageIndex.VersionAsync(1)}.032921";
        await index.PublishAsync(await PackageIndex.VersionAsync(0));
        await index.PublishAsync(nightly);
        index.Withdraw("deno");
        await using var back = new PackageIndexMirror(port, index);
        await admin.SubmitAsync("/admin", "/admin/programs/yt-dlp/update");
        var task = (await admin.JsonAsync("/api/tasks")).Each("id")[0];
        var ended = await admin.WaitForTaskAsync(task);
        Assert.Equal($"Installed yt-dlp {nightly}.", ended.Text("error") ?? ended.Text("summary"));
        Assert.Equal($"yt-dlp {nightly} is the newest version.\n", (await RunAsync("update", "yt-dlp")).Output);
    }

    [Fact]
    public async Task With_a_program_of_the_admins_nothing_is_installed()
    {
        settings["LADA_YTDLP"] = VideoSite.YtDlp;
        var (exitCode, output) = await RunAsync("update", "yt-dlp");
        Assert.Equal(0, exitCode);
        Assert.StartsWith("LADA_YTDLP is set, so Lada installs nothing.", output);
        Assert.Empty(index.Hits());
        Assert.False(Directory.Exists(OwnFolder));
        Assert.Equal((1, "lada: PROGRAM must be yt-dlp; Lada updates nothing else.\n"), await RunAsync("update", "ffmpeg"));
    }

    private async Task StartAsync()
    {
        if (!settings.ContainsKey("LADA_DATABASE"))
        {
            settings["LADA_DATABASE"] = await SharedPostgres.CopyPreparedDatabaseAsync();
        }

        lada = await LadaProcess.ServeAsync(folder["data"], settings);
        admin = new LadaClient(lada.Address, LadaClient.Token);
    }

    private async Task StopAsync()
    {
        if (lada is not null)
        {
            admin.Dispose();
            await lada.DisposeAsync();
            lada = null;
        }
    }

    private Task<(int ExitCode, string Output)> RunAsync(params string[] command) =>
        LadaProcess.RunAsync(settings, [.. command, "--data", folder["data"]]);

    private async Task<JsonElement> ProgramAsync(string name) => (await admin.JsonAsync("/api/programs"))
        .GetProperty("items")[0].GetProperty("programs").EnumerateArray().Single(program => program.Text("name") == name);

    private sealed class PackageIndexMirror(int port, PackageIndex index) : LoopbackSite(port)
    {
        protected override Task OtherwiseAsync(Microsoft.AspNetCore.Http.HttpContext http) =>
            Status(302, ("Location", index.Address + http.Request.Path))(http);
    }
}
