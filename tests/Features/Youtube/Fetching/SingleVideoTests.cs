using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Lada.Tests.Jobs;
using static Lada.Tests.Features.Youtube.Fetching.VideoSite;
using File = System.IO.File;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>What comes with and after one video: its copy, its cards, its segments, and later its refreshes.</summary>
public sealed class SingleVideoTests : IAsyncLifetime
{
    private readonly VideoSite site = new();
    private readonly TestLada lada = NewLada();

    private LadaClient Admin => lada.Admin;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await lada.DisposeAsync();
        await site.DisposeAsync();
    }

    [Fact]
    public async Task A_pasted_video_brings_its_channel_its_copy_its_cards_and_for_days_its_segments()
    {
        await using var sponsorBlock = new LoopbackSite();
        lada.Settings["LADA_SPONSORBLOCK_URL"] = sponsorBlock.Address;
        await site.UploadAsync("largeVideo0", new { duration = 100 }, sizes: ["1280x720", "1920x1080", "2560x1440"]);
        site.Serve("/watch?v=largeVideo0", Encoding.UTF8.GetBytes(CardTests.Page));
        await lada.StartAsync();

        using var pasted = await Admin.SubmitAsync("/admin", "/admin/add", ("kind", "video"), ("url", $" {site.WatchUrl("largeVideo0")} "));
        await Admin.SuccessOfAsync(pasted.Headers.Location!.OriginalString.Split('/')[^1]);
        var video = await lada.VideoAsync("largeVideo0");
        Assert.Equal(("1440", $"youtube/{Channel}/largeVideo0.1080p.mkv"), (video.Text("height"), video.Text("path")));
        Assert.Equal(["True", "True"], (await Admin.JsonAsync($"/api/items/{video.Text("item")}")).Each("madeByLada", "files"));
        Assert.Equal(
            "1920,1080",
            (
                await Shell.RunAsync(
                    "ffprobe",
                    "-v",
                    "error",
                    "-select_streams",
                    "v",
                    "-show_entries",
                    "stream=width,height",
                    "-of",
                    "csv=p=0",
                    lada.Archive[video.Text("path")!])).Trim());
        Assert.Equal(4, video.GetProperty("cards").GetArrayLength());
        Assert.Contains($"/youtube/avatar/{Channel}.jpg", await lada.Viewer.GetStringAsync("/youtube/video/largeVideo0"));

        // At first the API knows nothing. It hears only a prefix, and later lists another video too.
        var path = $"/api/skipSegments/{Convert.ToHexStringLower(SHA256.HashData("largeVideo0"u8))[..4]}";
        Assert.StartsWith($"{path}?categories=%5B%22sponsor%22", Assert.Single(sponsorBlock.Hits()).Target);
        sponsorBlock.Serve(path, JsonSerializer.SerializeToUtf8Bytes(new[] { Claim("anotherOne0", 1, 5), Claim("largeVideo0", 10, 20) }));
        foreach (var hours in new[] { 6, 18, 48, 96 })
        {
            const string Due = "FROM downloads WHERE kind = 'segments' AND state = 0 AND due_at > now()";
            await Wait.UntilAsync(
                async () =>
                    hours.Equals(
                        await SharedPostgres.ExecuteAsync(
                            lada.Database,
                            $"SELECT round(extract(epoch FROM due_at - now()) / 3600)::int {Due}")),
                $"the next round is due in {hours} hours");
            await SharedPostgres.ExecuteAsync(lada.Database, $"UPDATE downloads SET due_at = now() WHERE id IN (SELECT id {Due})");
            await Admin.SetQueueAsync(new { paused = false });
        }

        await Wait.UntilAsync(
            async () => await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(*) FROM downloads WHERE state <> 2") is 0L,
            "the rounds end");
        Assert.Equal(5, sponsorBlock.Hits().Count);
        Assert.Equal(["10"], (await lada.VideoAsync("largeVideo0")).Each("start", "skips"));

        site.ForgetHits();
        Assert.StartsWith("It is already in the archive", await DownloadAsync(site.WatchUrl("largeVideo0")));
        Assert.Empty(site.Hits("/media"));

        static object Claim(string videoID, int start, int end) =>
            new
            {
                videoID,
                segments = new[]
                {
                    new
                    {
                        category = "sponsor",
                        actionType = "skip",
                        segment = new[] { start, end },
                        votes = 0,
                    },
                },
            };
    }

    [Fact]
    public async Task A_changed_page_and_missing_extras_do_not_fail_the_download_and_admin_says_so()
    {
        lada.Settings["LADA_SPONSORBLOCK_URL"] = $"http://127.0.0.1:{FreePorts.Next()}";
        var subtitles = new { en = new[] { new { ext = "vtt", url = $"{site.Address}/no-subtitles" } } };
        await site.UploadAsync("newDesign00", new { subtitles, thumbnail = $"{site.Address}/no-picture.jpg" });
        site.Serve("/watch?v=newDesign00", "<html><script>boot({player: 2031})</script></html>"u8.ToArray());
        await lada.StartAsync();

        Assert.Equal($"Saved in youtube/{Channel}", await DownloadAsync(site.WatchUrl("newDesign00")));
        Assert.Equal(["newDesign00"], await lada.IdsAsync());
        var admin = await Admin.GetStringAsync("/admin");
        Assert.Contains("newDesign00.html", admin);
        Assert.Contains("If YouTube has changed its format", admin);
        Assert.Contains("(SponsorBlock)", admin);
        Assert.Equal(
            1L,
            await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(*) FROM downloads WHERE kind = 'refresh' AND state = 0"));

        await site.UploadAsync("secondVideo");
        Assert.Contains(
            "Add it as a source",
            await Admin.FailureOfAsync(await Admin.StartAsync("/api/downloads", new { url = $"{site.ChannelUrl}/videos" })));
    }

    [Fact]
    public async Task Plain_files_of_one_name_on_any_site_are_different_videos()
    {
        await lada.StartAsync();
        var urls = new[] { 2, 3 }.Select(async seconds =>
            site.Serve($"/{seconds}/video.mp4", LoopbackSite.File(await TestArchive.MediaAsync(".mp4", seconds), type: "video/mp4")));
        await Task.WhenAll((await Task.WhenAll(urls)).Select(DownloadAsync));

        var videos = await Admin.JsonAsync("/api/videos");
        Assert.Equal([2, 3], videos.Each("duration").Select(seconds => Math.Round(double.Parse(seconds, null))).Order());
        Assert.All(videos.Each("path"), path => Assert.Matches(@"^youtube/unsorted/video~\w{8}\.mkv$", path));
        Assert.Equal("It is already in the archive", await DownloadAsync($"{site.Address}/3/video.mp4"));
    }

    [Fact]
    public async Task Maintenance_updates_marks_and_imports_but_rewrites_no_file_that_was_there()
    {
        var subtitles = new { en = site.Track("en", "00:01.000 --> 00:02.000\nadded later") };
        await site.UploadAsync(
            "renamedOne0",
            new
            {
                title = "A better title",
                view_count = 77,
                subtitles,
            },
            sizes: ["1920x1080", "2560x1440"]);
        await site.UploadAsync("removedOne0");
        site.Refuse("removedOne0", "Video unavailable. This video has been removed by the uploader");
        site.Playlists["PLbest"] = ["removedOne0", "renamedOne0"];
        await lada.Archive.AddVideoAsync(
            "renamedOne0",
            new
            {
                channel_id = Channel,
                webpage_url = site.WatchUrl("renamedOne0"),
                width = 2560,
                height = 1440,
            },
            "youtube/Mine/one.mkv");
        await lada.Archive.AddVideoAsync(
            "removedOne0",
            new { channel_id = Channel, webpage_url = site.WatchUrl("removedOne0") },
            "youtube/Mine/two.mkv");
        lada.Archive.Write($"youtube/{Channel}/{Channel}.info.json", JsonSerializer.Serialize(
            new { _type = "playlist", id = Channel, channel_id = Channel, channel = "Old name", webpage_url = site.ChannelUrl }));
        var originals = Downloading.FilesIn(lada.Archive.Root).ToDictionary(name => name, name => File.ReadAllBytes(lada.Archive[name]));
        await lada.StartAsync();

        // An address in a file may be private only if a source has its host.
        Assert.Contains(
            "LADA_FETCH_ALLOW",
            await Admin.FailureOfAsync(await MaintainAsync(new { chore = "refresh", video = "renamedOne0" })));
        await Admin.CallAsync("POST", "/api/sources", new { kind = "youtube", url = site.ChannelUrl, paused = true });
        Assert.Equal("Found 2 videos; 2 done", await Admin.SuccessOfAsync(await MaintainAsync(new { chore = "refresh" })));

        var (renamed, removed) = (await lada.VideoAsync("renamedOne0"), await lada.VideoAsync("removedOne0"));
        Assert.Equal(
            ("A better title", "77", "600", null),
            (renamed.Text("title"), renamed.Text("views"), renamed.Text("duration"), renamed.Text("removedAt")));
        Assert.Equal(["renamedOne0"], await lada.IdsAsync("/api/videos?q=added+later"));
        Assert.Equal(("Title of removedOne0", false), (removed.Text("title"), removed.Flag("missing")));
        Assert.Contains("Removed from its site; kept here.", await lada.Viewer.GetStringAsync("/youtube/video/removedOne0"));
        Assert.Equal(["Loopback"], (await Admin.JsonAsync("/api/channels")).Each("title"));

        await Task.WhenAll(
            Admin.SuccessOfAsync(await MaintainAsync(new { chore = "playlists", channel = Channel })),
            Admin.SuccessOfAsync(await MaintainAsync(new { chore = "copies" })));
        Assert.Equal(["removedOne0", "renamedOne0"], await lada.IdsAsync("/api/playlists/PLbest/videos"));
        Assert.Equal("youtube/Mine/one.1080p.mkv", (await lada.VideoAsync("renamedOne0")).Text("path"));
        Assert.All(originals, file => Assert.Equal(file.Value, File.ReadAllBytes(lada.Archive[file.Key])));

        // The mark is in the archive, so a new database has it too; and it goes when the video is back.
        lada.Settings.Remove("LADA_DATABASE");
        lada.Settings["LADA_FETCH_ALLOW"] = site.Host;
        await lada.StartAsync();
        Assert.Equal(removed.Text("removedAt"), (await lada.VideoAsync("removedOne0")).Text("removedAt"));
        site.Refuse("removedOne0", null);
        await Admin.SuccessOfAsync(await MaintainAsync(new { chore = "refresh", video = "removedOne0" }));
        Assert.Null((await lada.VideoAsync("removedOne0")).Text("removedAt"));
    }

    private Task<string> MaintainAsync(object chore) => Admin.StartAsync("/api/youtube/maintenance", chore);

    private async Task<string> DownloadAsync(string url) =>
        await Admin.SuccessOfAsync(await Admin.StartAsync("/api/downloads", new { url }));
}
