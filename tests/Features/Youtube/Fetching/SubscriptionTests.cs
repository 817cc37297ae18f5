using System.Net;
using Lada.Tests.Jobs;
using static Lada.Tests.Features.Youtube.Fetching.VideoSite;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>The real yt-dlp and ffmpeg, against a site on loopback.</summary>
public sealed class SubscriptionTests : IAsyncLifetime
{
    private readonly VideoSite site = new();
    private readonly TestLada lada = NewLada();

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await lada.DisposeAsync();
        await site.DisposeAsync();
    }

    [Fact]
    [Trait("Depends", "yt-dlp")]
    public async Task A_channel_is_downloaded_shown_and_played_and_a_second_sync_downloads_nothing()
    {
        var subtitles = new { en = site.Track("en", "00:00.500 --> 00:01.000\nHello\n\n00:01.200 --> 00:02.000\nthe heron lands") };
        await site.UploadAsync("-dashFirst0", new { subtitles });
        await site.UploadAsync("aShortVideo", tab: "shorts");
        await site.UploadAsync("ownedBefore");
        await lada.Archive.AddVideoAsync("ownedBefore", path: "youtube/Elsewhere/Old name [ownedBefore].mp4");
        lada.Archive.Write($"youtube/{Channel}/foreignPart.f137.mp4.part", "somebody's unfinished download");
        await lada.StartAsync();
        var scans = await lada.Admin.TotalAsync("/api/tasks");

        var (source, task) = await site.SubscribeAsync(lada.Admin);
        Assert.Equal("Listed 3 videos; 1 already here; 2 downloaded", await lada.Admin.SuccessOfAsync(task));
        Assert.Equal(
            [
                "-dashFirst0.en.vtt", "-dashFirst0.html", "-dashFirst0.info.json", "-dashFirst0.mkv", "-dashFirst0.webp",
                $"{Channel}.avatar.png", $"{Channel}.banner.jpg", $"{Channel}.info.json",
                "aShortVideo.html", "aShortVideo.info.json", "aShortVideo.mkv", "aShortVideo.webp", "foreignPart.f137.mp4.part",
            ],
            Downloading.FilesIn(lada.Archive[$"youtube/{Channel}"]));
        await Wait.UntilAsync(() => Directory.GetFileSystemEntries(lada.Archive["youtube_tmp"]) is [], "the work folders are gone");
        Assert.Empty(site.Hits("/media/ownedBefore"));

        // It all shows with no scan: the new tasks are the sync and the two videos.
        Assert.Equal(scans + 3, await lada.Admin.TotalAsync("/api/tasks"));
        var page = await lada.Viewer.GetStringAsync($"/youtube/channel/{Channel}");
        Assert.Equal(["Title of -dashFirst0", "Title of aShortVideo"], page.CardTitles().Order(StringComparer.Ordinal));
        Assert.Contains("All about loops.", page);
        foreach (var picture in new[] { $"avatar/{Channel}", $"banner/{Channel}", "thumbnail/aShortVideo" })
        {
            Assert.Contains($"/youtube/{picture}.jpg", page);
            Assert.Equal(HttpStatusCode.OK, await lada.Viewer.StatusAsync($"/youtube/{picture}.jpg"));
        }

        Assert.Contains("href=\"/youtube/video/-dashFirst0?t=1\"", await lada.Viewer.GetStringAsync("/search?q=heron"));
        var played = await Shell.RunAsync(
            "mpv", "--no-config", "--vo=null", "--ao=null", "--speed=10", $"{lada.Address}/youtube/video/-dashFirst0.m3u");
        Assert.Matches(@"(?s)Video.*h264.*Audio.*aac.*End of file", played);
        Assert.StartsWith("matroska", await FormatOfAsync($"youtube/{Channel}/-dashFirst0.mkv"));

        var before = await lada.Archive.ListingAsync();
        site.ForgetHits();
        Assert.Equal("Listed 3 videos; 3 already here", await SyncAsync(lada.Admin, source));
        Assert.All(site.Hits(), hit => Assert.StartsWith("/json/channel/", hit.Target));
        Assert.Equal(before, await lada.Archive.ListingAsync());
        Assert.Contains("nothing changed", await lada.Admin.ScanAsync());
        Assert.Empty(await lada.ProblemsAsync());
    }

    [Fact]
    public async Task A_new_upload_arrives_by_the_schedule_also_after_a_restart()
    {
        site.NamesTabsOnly = true;
        await site.UploadAsync("firstUpload");
        await lada.StartAsync();
        var (source, _) = await site.SubscribeAsync(lada.Admin, schedule: "3s");
        await Wait.UntilAsync(async () => await lada.IdsAsync() is ["firstUpload"], "the first video is there");

        await lada.StartAsync();
        await site.UploadAsync("laterUpload");
        await Wait.UntilAsync(async () => (await lada.IdsAsync()).Length == 2, "the schedule brings the second");
        Assert.Single(site.Hits("/media/firstUpload/160"));

        var paused = await lada.Admin.CallAsync("PATCH", $"/api/sources/{source}", new { paused = true });
        Assert.Equal(("Loopback", null), (paused.Text("title"), paused.Text("nextRun")));
        Assert.Equal(0L, await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(*) FROM grain_reminders WHERE name = 'check'"));
    }

    [Fact]
    [Trait("Depends", "yt-dlp")]
    public async Task A_routine_check_lists_only_the_newest_unless_all_of_those_are_new()
    {
        Task UploadAsync(int from, int count) =>
            Task.WhenAll(Enumerable.Range(from, count).Select(i => site.UploadAsync($"video{i:000000}")));
        int Pages() => site.Hits($"/json/channel/{Channel}/videos?page=").Count;

        await UploadAsync(0, 100);
        await lada.StartAsync();
        var (source, task) = await site.SubscribeAsync(lada.Admin, new { exclude = "title" });
        Assert.Equal(("Listed 100 videos; 100 left out by the rules", 3), (await lada.Admin.SuccessOfAsync(task), Pages()));

        await UploadAsync(100, 5);
        site.ForgetHits();
        Assert.Equal(("Listed 30 videos; 30 left out by the rules", 1), (await SyncAsync(lada.Admin, source), Pages()));
        await UploadAsync(105, 31);
        Assert.StartsWith("Listed 136 videos", await SyncAsync(lada.Admin, source));
        Assert.StartsWith("Listed 30 videos", await SyncAsync(lada.Admin, source));
        Assert.StartsWith("Listed 136 videos", await SyncAsync(lada.Admin, source, "?full=true"));

        await SharedPostgres.ExecuteAsync(
            lada.Database,
            "UPDATE source_notes SET memory = jsonb_set(memory::jsonb, '{full_at}', '\"2020-01-01T00:00:00Z\"')");
        Assert.StartsWith("Listed 136 videos", await SyncAsync(lada.Admin, source));
    }

    [Fact]
    public async Task Rules_choose_the_videos_and_their_form_and_changing_them_looks_again()
    {
        var tracks = new { en = site.Track("en", "00:00.000 --> 00:01.000\nYes"), de = site.Track("de", "00:00.000 --> 00:01.000\nJa") };
        await site.UploadAsync("wantedVideo", new { subtitles = tracks }, sizes: ["256x144", "426x240", "640x360"]);
        await site.UploadAsync("tooOldVideo", new { upload_date = "20190101" });
        await site.UploadAsync("aShortVideo", tab: "shorts");
        await site.UploadAsync("pastStream0", tab: "streams");
        await lada.StartAsync();

        var rules = new { since = "2024-01-01", shorts = false, live = false, maxResolution = 240, subtitles = new[] { "de" } };
        var (source, task) = await site.SubscribeAsync(lada.Admin, rules);
        Assert.Equal("Listed 4 videos; 2 left out by the rules; 1 downloaded", await lada.Admin.SuccessOfAsync(task));
        Assert.Equal("240", (await lada.VideoAsync("wantedVideo")).Text("height"));
        Assert.Equal(["/subtitles/de.vtt"], site.Hits("/subtitles").Select(hit => hit.Target));
        Assert.Equal(["/media/wantedVideo/161", "/media/wantedVideo/140"], site.Hits("/media").Select(hit => hit.Target));

        // Only asking about the old video has shown its date, and that is not done again.
        await SyncAsync(lada.Admin, source);
        Assert.Single(site.Hits("/json/watch?v=tooOldVideo"));

        var changed = await lada.Admin.CallAsync("PATCH", $"/api/sources/{source}", new { rules = new { since = "", audioOnly = true } });
        await lada.Admin.SuccessOfAsync(changed.GetProperty("lastSync").Text("id")!);
        Assert.Equal(["tooOldVideo", "wantedVideo"], (await lada.IdsAsync()).Order());
        var sound = await lada.VideoAsync("tooOldVideo");
        Assert.Equal((true, $"youtube/{Channel}/tooOldVideo.m4a"), (sound.Flag("audioOnly"), sound.Text("path")));
    }

    [Fact]
    public async Task A_stream_waits_until_it_has_ended_and_a_private_video_fails_alone()
    {
        await site.UploadAsync("announced00", new { live_status = "is_upcoming" }, new { live_status = "is_upcoming" });
        await site.UploadAsync("secretlyOn0", new { live_status = "is_live" });
        await site.UploadAsync("privateOne0");
        await site.UploadAsync("publicOne00");
        site.Refuse("privateOne0", "Private video. Sign in if you've been granted access to this video");
        await lada.StartAsync();

        var (source, task) = await site.SubscribeAsync(lada.Admin);
        Assert.Equal(
            "Listed 4 videos; 1 still to be streamed; 1 downloaded; 1 failed. "
                + "Title of privateOne0: Private video. Sign in if you've been granted access to this video",
            await lada.Admin.SuccessOfAsync(task));
        Assert.Equal(["publicOne00"], await lada.IdsAsync());
        Assert.Equal(2, await lada.Admin.TotalAsync("/api/downloads?state=queued"));
        Assert.Contains("Private video.", await lada.Admin.GetStringAsync("/admin"));

        await site.UploadAsync("announced00", new { live_status = "was_live" });
        await site.UploadAsync("secretlyOn0", new { live_status = "was_live" });
        site.Refuse("privateOne0", null);
        Assert.Equal("Listed 4 videos; 1 already here; 2 downloaded", await SyncAsync(lada.Admin, source));

        var failed = Assert.Single(await lada.IdsAsync("/api/downloads?state=failed"));
        Assert.Contains("ERROR: [youtube:loopback]", await lada.Admin.GetStringAsync($"/admin/downloads/{failed}"));
        await lada.Admin.CallAsync("POST", $"/api/tasks/{failed}/retry");
        await lada.Admin.SuccessOfAsync(failed);
        Assert.Equal(4, (await lada.IdsAsync()).Length);
    }

    [Fact]
    public async Task A_playlist_keeps_its_order_and_the_videos_that_leave_it()
    {
        await Task.WhenAll(site.UploadAsync("videoNumber"), site.UploadAsync("anotherOne0"));
        site.Playlists["PLtest"] = ["videoNumber", "anotherOne0"];
        await lada.StartAsync();

        // The channel has the same videos, and each is fetched once.
        var (list, listTask) = await site.SubscribeAsync(lada.Admin, url: $"{site.Address}/playlist?list=PLtest");
        var (_, channelTask) = await site.SubscribeAsync(lada.Admin);
        await Task.WhenAll(lada.Admin.SuccessOfAsync(listTask), lada.Admin.SuccessOfAsync(channelTask));
        Assert.Equal(["videoNumber", "anotherOne0"], await lada.IdsAsync("/api/playlists/PLtest/videos"));
        Assert.Equal(4, site.Hits("/media").Count);

        site.Playlists["PLtest"] = ["anotherOne0"];
        await SyncAsync(lada.Admin, list);
        Assert.Equal(["videoNumber", "anotherOne0"], await lada.IdsAsync("/api/playlists/PLtest/videos"));

        await lada.Admin.CallAsync("DELETE", $"/api/sources/{list}");
        Assert.Equal(["Loopback"], (await lada.Admin.JsonAsync("/api/sources")).Each("title"));
        Assert.Equal(2, (await lada.IdsAsync("/api/playlists/PLtest/videos")).Length);
    }

    private Task<string> FormatOfAsync(string path) =>
        Shell.RunAsync("ffprobe", "-v", "error", "-show_entries", "format=format_name", "-of", "default=nw=1:nk=1", lada.Archive[path]);
}
