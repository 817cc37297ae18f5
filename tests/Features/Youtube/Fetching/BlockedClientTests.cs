using System.Text.Json;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>What happens when the site refuses Lada, and not one video.</summary>
public sealed class BlockedClientTests : VideoSiteTests
{
    private const string WrongApp = "The following content is not available on this app. Watch on the latest version of YouTube.";
    private const string Private = "Private video";

    [Fact]
    public async Task The_same_error_in_a_row_holds_the_host_with_one_message_and_no_video_is_lost()
    {
        string[] ids = ["blocked0001", "blocked0002", "blocked0003", "blocked0004"];
        foreach (var id in ids)
        {
            await Site.UploadAsync(id);
            Site.Refuse(id, WrongApp);
        }

        await Lada.StartAsync();
        await Admin.SetQueueAsync(new { perHost = 1 });
        var (source, sync) = await Site.SubscribeAsync(Admin);
        var hold = await UntilHeldAsync();
        Assert.Matches("^3 downloads in a row have failed with “The following content.*”.*lada update yt-dlp", hold.Text("reason"));
        Assert.Equal(3, Site.Hits("/json/watch").Count);
        Assert.Equal(("0", 15), ((await SourceAsync(source)).Text("failedCount"), await MinutesHeldAsync()));
        Assert.Contains("refusing this client", await Admin.GetStringAsync("/admin"));
        Assert.Contains($"Downloads from {Site.Host} are on hold", await Admin.GetStringAsync("/"));

        // After the hold the video that has not been tried comes first, and the host still refuses.
        await SqlAsync("UPDATE download_holds SET until = now()");
        await UntilHeldAsync();
        Assert.Equal((30, 4), (await MinutesHeldAsync(), Site.Hits("/json/watch").Count));
        Assert.Equal("waiting", (await SourceAsync(source)).Text("status"));

        // With no other video left to try, they use up their last tries and hold nothing more.
        await SqlAsync("UPDATE downloads SET doubts = 3, due_at = now() WHERE kind = 'video'; UPDATE download_holds SET until = now()");
        Assert.Contains("refusing this client", await Admin.FailureOfAsync(sync));
        Assert.Equal(0, (await Admin.JsonAsync("/api/queue")).GetProperty("heldHosts").GetArrayLength());

        // The first video that works brings back those that the block has failed.
        Array.ForEach(ids, id => Site.Refuse(id, null));
        await Site.UploadAsync("laterUpload");
        await Admin.SetQueueAsync(new { perHost = 2 });
        await Admin.SyncAsync(source);
        await UntilStatusAsync(source, "upToDate");
        Assert.Equal([.. ids, "laterUpload"], (await Lada.IdsAsync()).Order());
    }

    [Fact]
    public async Task A_new_version_ends_the_hold_and_retries_what_has_failed()
    {
        string[] ids = ["blocked0001", "blocked0002", "blocked0003"];
        foreach (var id in ids)
        {
            await Site.UploadAsync(id);
            Site.Refuse(id, "Requested format is not available", warning: "n challenge solving failed: Some formats may be missing.");
        }

        Lada.Settings["LADA_YTDLP"] = VideoSite.YtDlpClaiming("2024.01.01", Lada.Folder["yt-dlp"]);
        await Lada.StartAsync();
        await Admin.SetQueueAsync(new { perHost = 1 });
        await Site.SubscribeAsync(Admin);
        Assert.Contains("JavaScript challenge", (await UntilHeldAsync()).Text("reason"));

        await SqlAsync("UPDATE downloads SET state = 3 WHERE title = 'Title of blocked0001'");
        Array.ForEach(ids, id => Site.Refuse(id, null));
        VideoSite.YtDlpClaiming("2024.02.02", Lada.Folder["yt-dlp"]);
        await Lada.StartAsync();
        await UntilArchivedAsync(ids);
    }

    [Fact]
    public async Task A_refresh_by_a_blocked_client_marks_no_video_as_removed()
    {
        await Site.UploadAsync("healthyOne0");
        Site.Refuse("healthyOne0", WrongApp);
        await Lada.Archive.AddVideoAsync("healthyOne0", new { webpage_url = Site.WatchUrl("healthyOne0") });
        Lada.Settings["LADA_FETCH_ALLOW"] = Site.Host;
        await Lada.StartAsync();

        var task = await HurryAsync(await Admin.StartAsync("/api/youtube/maintenance", new { chore = "refresh", video = "healthyOne0" }));
        Assert.Matches("not available on this app.*refusing this client", task.Text("error"));
        Assert.Null((await Lada.VideoAsync("healthyOne0")).Text("removedAt"));
    }

    [Fact]
    public async Task Failed_videos_are_tried_again_on_a_full_check_and_with_new_rules_or_cookies()
    {
        var cookies = Lada.Folder["cookies.txt"];
        await File.WriteAllTextAsync(cookies, "127.0.0.1\tFALSE\t/\tFALSE\t0\tsession\tfirst-value\n");
        await Site.UploadAsync("failingOne0");
        Site.Refuse("failingOne0", Private);
        await Lada.StartAsync();
        var (source, first) = await Site.SubscribeAsync(Admin, new { cookies });
        Assert.Equal(1, await TriesAfterAsync(first));

        Assert.Equal(1, await TriesAfterAsync(await Admin.StartAsync($"/api/sources/{source}/sync")));
        Assert.Equal(2, await TriesAfterAsync(await Admin.StartAsync($"/api/sources/{source}/sync?full=true")));
        Assert.Equal(3, await TriesAfterAsync(await Admin.ChangeAsync(source, new { rules = new { shorts = false } })));
        await File.WriteAllTextAsync(cookies, "127.0.0.1\tFALSE\t/\tFALSE\t0\tsession\tsecond-value\n");
        Assert.Equal(4, await TriesAfterAsync(await Admin.StartAsync($"/api/sources/{source}/sync")));

        await SqlAsync("UPDATE downloads SET ended_at = now() - interval '31 days'");
        Assert.Equal(5, await TriesAfterAsync(await Admin.StartAsync($"/api/sources/{source}/sync")));

        async Task<int> TriesAfterAsync(string task)
        {
            await Admin.EndOfAsync(task);
            return Site.Hits("/json/watch").Count;
        }
    }

    [Fact]
    [Trait("Depends", "yt-dlp")]
    public async Task A_cut_listing_fails_and_the_next_check_lists_everything()
    {
        await Site.UploadAsync("onFirstPage");
        await Lada.StartAsync();
        Site.CutsLists = "youtube";
        var (source, first) = await Site.SubscribeAsync(Admin, new { exclude = "title" });
        Assert.Contains("only a part of the list", (await HurryAsync(first)).Text("error"));

        Site.CutsLists = "warning";
        var second = await Admin.StartAsync($"/api/sources/{source}/sync");
        var waiting = await Admin.UntilAsync(second, sync => sync.Text("error") is not null, "the check has failed");
        Assert.Contains("only a part of the list", waiting.Text("error"));
        Assert.Equal(0L, await SqlAsync("SELECT count(*) FROM source_notes"));

        Site.CutsLists = null;
        Assert.Equal("Listed 1 video; 1 left out by the rules", (await HurryAsync(second)).Text("summary"));
    }

    [Fact]
    public async Task An_empty_listing_from_an_old_version_is_a_failure()
    {
        Lada.Settings["LADA_YTDLP"] = VideoSite.YtDlpClaiming("2023.03.04", Lada.Folder["yt-dlp"]);
        await Site.UploadAsync("neverListed");
        Site.ListsNothing = true;
        await Lada.StartAsync();
        var (source, sync) = await Site.SubscribeAsync(Admin);
        Assert.Matches("2023.03.04 is old, and has listed no videos.*lada update yt-dlp", (await HurryAsync(sync)).Text("error"));
        Assert.Equal("failed", (await SourceAsync(source)).Text("status"));
    }

    [Fact]
    public async Task An_empty_listing_is_a_failure_only_for_a_source_that_had_videos()
    {
        // A version that is no date has no age.
        Lada.Settings["LADA_YTDLP"] = VideoSite.YtDlpClaiming("custom", Lada.Folder["yt-dlp"]);
        await Lada.StartAsync();
        var (source, first) = await Site.SubscribeAsync(Admin, new { exclude = "title" });
        Assert.Equal("Listed 0 videos", await Admin.SuccessOfAsync(first));
        await Site.UploadAsync("onceListed0");
        await Admin.SyncAsync(source);

        // A change of the rules does not make the source forget.
        Site.ListsNothing = true;
        var sync = await Admin.ChangeAsync(source, new { rules = new { shorts = false } });
        Assert.Contains("empty, although it had videos", (await HurryAsync(sync)).Text("error"));
    }

    [Fact]
    [Trait("Depends", "yt-dlp")]
    public async Task A_refused_extra_holds_no_host_but_the_rate_limit_holds_it_for_an_hour()
    {
        var tooMany = LoopbackSite.Status(429, ("Retry-After", "3600"));
        var subtitles = new { en = new[] { new { ext = "vtt", url = Site.Serve("/translated.vtt", tooMany) } } };
        await Site.UploadAsync("withExtras0", new { subtitles });
        Site.Serve("/watch?v=withExtras0", tooMany);
        await Site.UploadAsync("limitedOne0");
        Site.Refuse("limitedOne0", "Video unavailable. This content isn't available, try again later.");
        await Lada.StartAsync();

        await Admin.SuccessOfAsync(await Admin.StartAsync("/api/downloads", new { url = Site.WatchUrl("withExtras0") }));
        Assert.Equal(["withExtras0"], await Lada.IdsAsync());
        Assert.Equal(1L, await SqlAsync("SELECT count(*) FROM downloads WHERE kind = 'page' AND due_at > now() + interval '50 minutes'"));
        Assert.Equal(0L, await SqlAsync("SELECT count(*) FROM download_holds"));

        // Two that start together meet the same limit, which is one hold.
        await Site.UploadAsync("limitedTwo0");
        Site.Refuse("limitedTwo0", "Sign in to confirm you’re not a bot");
        await Admin.SetQueueAsync(new { paused = true });
        var one = await Admin.StartAsync("/api/downloads", new { url = Site.WatchUrl("limitedOne0") });
        var two = await Admin.StartAsync("/api/downloads", new { url = Site.WatchUrl("limitedTwo0") });
        await Admin.SetQueueAsync(new { paused = false });
        await Admin.UntilAsync(one, download => download.Text("error") is not null, "the first has failed");
        await Admin.UntilAsync(two, download => download.Text("error") is not null, "the second has failed");
        Assert.Contains("The site limits this address", (await UntilHeldAsync()).Text("reason"));
        Assert.Equal(60, await MinutesHeldAsync());
    }

    private async Task<JsonElement> UntilHeldAsync()
    {
        JsonElement held = default;
        await Wait.UntilAsync(
            async () => (held = (await Admin.JsonAsync("/api/queue")).GetProperty("heldHosts")).GetArrayLength() > 0, "the host is held");
        return held[0];
    }

    // In steps of five minutes, so that a slow machine gives the same.
    private async Task<int> MinutesHeldAsync() =>
        (int)(await SqlAsync("SELECT 5 * ceil(extract(epoch FROM until - now()) / 300)::integer FROM download_holds"))!;
}
