using System.Net;
using Lada.Grains.Jobs.Queue;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>A source says how it really stands, and the queue follows what happens to it.</summary>
public sealed class SourceStatusTests : VideoSiteTests
{
    private string PlaylistUrl => $"{Site.Address}/playlist?list=PLshared";

    [Fact]
    public async Task Failed_videos_stay_counted_through_later_syncs_until_a_retry_brings_them()
    {
        string[] ids = ["failingOne0", "failingTwo0"];
        foreach (var id in ids)
        {
            await Site.UploadAsync(id);
            Site.Refuse(id, "This video is private");
        }

        await Lada.StartAsync();
        var (source, first) = await Site.SubscribeAsync(Admin);
        await Admin.FailureOfAsync(first);
        await Admin.SyncAsync(source);
        await SqlAsync("UPDATE downloads SET ended_at = now() - interval '40 days'");
        await Lada.Services.GetRequiredService<QueueEdits>().PruneAsync();

        Assert.Equal(("2", "incomplete"), ((await SourceAsync(source)).Text("failedCount"), (await SourceAsync(source)).Text("status")));
        Assert.Equal(["2"], (await Admin.JsonAsync("/api/sources")).Each("failedCount"));
        Assert.Equal(2, await Admin.TotalAsync($"/api/sources/{source}/failures"));
        var page = await Admin.GetStringAsync("/admin/sources");
        Assert.DoesNotContain("up to date", page);
        var link = Assert.Single(page.Links(), link => link.Text == "2 failed");
        Assert.Contains("Title of failingTwo0", await Admin.GetStringAsync(link.Href));

        // The source is not up to date while the retry waits, although its last sync is done.
        Array.ForEach(ids, id => Site.Refuse(id, null));
        await Admin.SetQueueAsync(new { paused = true });
        await Admin.SubmitAsync("/admin/sources", $"/admin/sources/{source}/retry");
        Assert.Equal(("0", "syncing"), ((await SourceAsync(source)).Text("failedCount"), (await SourceAsync(source)).Text("status")));
        await Admin.SetQueueAsync(new { paused = false });
        await UntilStatusAsync(source, "upToDate");
        Assert.Equal(ids, (await Lada.IdsAsync()).Order());
    }

    [Fact]
    public async Task A_failed_video_that_the_rules_now_leave_out_no_longer_counts()
    {
        await Site.UploadAsync("failingOne0");
        Site.Refuse("failingOne0", "This video is private");
        await Lada.StartAsync();
        var (source, first) = await Site.SubscribeAsync(Admin);
        await Admin.FailureOfAsync(first);

        var summary = await Admin.SuccessOfAsync(await Admin.ChangeAsync(source, new { rules = new { exclude = "failing" } }));
        Assert.Equal("Listed 1 video; 1 left out by the rules; 1 failed download no longer listed or wanted", summary);
        Assert.Equal("upToDate", (await SourceAsync(source)).Text("status"));
    }

    [Fact]
    public async Task A_new_address_drops_the_backlog_of_the_old_one()
    {
        await Task.WhenAll(Site.UploadAsync("oldBacklog1"), Site.UploadAsync("oldBacklog2"), Site.UploadAsync("stillWanted"));
        Site.Playlists["PLshared"] = ["stillWanted"];
        await Lada.StartAsync();
        await HoldVideosBackAsync();
        var (source, first) = await Site.SubscribeAsync(Admin);
        await UntilListedAsync(first);

        var second = await Admin.ChangeAsync(source, new { url = PlaylistUrl });
        await LetVideosGoAsync();
        Assert.Equal("Listed 1 video; 1 downloaded", await Admin.SuccessOfAsync(second));
        Assert.Equal(["stillWanted"], await Lada.IdsAsync());
        Assert.Equal(0, await Admin.TotalAsync("/api/downloads?state=queued"));
        Assert.Equal("List PLshared", (await SourceAsync(source)).Text("title"));
    }

    [Theory]
    [InlineData("pause")]
    [InlineData("remove")]
    [InlineData("cancel")]
    public async Task A_video_goes_on_while_another_source_wants_it(string action)
    {
        await Task.WhenAll(Site.UploadAsync("sharedVideo"), Site.UploadAsync("channelOnly"));
        Site.Playlists["PLshared"] = ["sharedVideo"];
        var (channel, channelSync, playlist) = await QueueForChannelAndPlaylistAsync();
        Assert.Equal("syncing", (await SourceAsync(playlist)).Text("status"));

        await (action switch
        {
            "pause" => Admin.CallAsync("PATCH", $"/api/sources/{channel}", new { paused = true }),
            "remove" => Admin.CallAsync("DELETE", $"/api/sources/{channel}"),
            _ => Admin.CallAsync("POST", $"/api/tasks/{channelSync}/cancel"),
        });
        await LetVideosGoAsync();
        await UntilStatusAsync(playlist, "upToDate");
        Assert.Equal(["sharedVideo"], await Lada.IdsAsync());
    }

    [Fact]
    public async Task A_shared_video_waits_while_all_its_sources_are_paused_and_fails_for_all()
    {
        await Site.UploadAsync("sharedVideo");
        Site.Refuse("sharedVideo", "This video is private");
        Site.Playlists["PLshared"] = ["sharedVideo"];
        var (channel, channelSync, playlist) = await QueueForChannelAndPlaylistAsync();

        await Admin.CallAsync("PATCH", $"/api/sources/{channel}", new { paused = true });
        await Admin.CallAsync("PATCH", $"/api/sources/{playlist}", new { paused = true });
        Assert.Equal(true, await SqlAsync("SELECT is_held FROM downloads WHERE kind = 'video'"));

        await Admin.CallAsync("PATCH", $"/api/sources/{channel}", new { paused = false });
        await LetVideosGoAsync();
        await Admin.FailureOfAsync(channelSync);
        Assert.Equal(["1", "1"], (await Admin.JsonAsync("/api/sources")).Each("failedCount"));
    }

    [Fact]
    public async Task A_video_that_one_source_leaves_out_is_still_fetched_for_the_other()
    {
        await Site.UploadAsync("oldButWanted", new { upload_date = "20100101" });
        Site.Playlists["PLshared"] = ["oldButWanted"];
        var (_, _, playlist) = await QueueForChannelAndPlaylistAsync(channelRules: new { since = "2024" });

        await LetVideosGoAsync();
        await UntilStatusAsync(playlist, "upToDate");
        Assert.Equal(["oldButWanted"], await Lada.IdsAsync());
    }

    [Fact]
    public async Task The_box_offers_to_subscribe_to_a_channel_and_downloads_a_video()
    {
        await Site.UploadAsync("pastedVideo");
        await Lada.StartAsync();
        (string, string)[][] ways = [[("url", Site.ChannelUrl)], [("url", Site.ChannelUrl), ("kind", "video")]];
        foreach (var fields in ways)
        {
            using var offer = await Admin.SubmitAsync("/admin", "/admin/add", fields);
            Assert.Matches("(?s)name=\"kind\" value=\"youtube\".*>Subscribe<", await offer.Content.ReadAsStringAsync());
        }

        // Only yt-dlp can tell that this one is a list.
        Site.Serve("/json/channel-of-a-friend", LoopbackSite.Status(302, ("Location", $"/json/channel/{VideoSite.Channel}")));
        var detected = await Admin.CallAsync("POST", "/api/kinds/detect", new { url = $"{Site.Address}/channel-of-a-friend" });
        Assert.Equal(("youtube", "Loopback"), (detected.Text("kind"), detected.Text("title")));
        Assert.Equal(0, await Admin.TotalAsync("/api/downloads"));

        using var pasted = await Admin.SubmitAsync("/admin", "/admin/add", ("url", Site.WatchUrl("pastedVideo")));
        Assert.Equal(HttpStatusCode.Redirect, pasted.StatusCode);
        await UntilArchivedAsync("pastedVideo");
    }

    private async Task<(string Channel, string ChannelSync, string Playlist)> QueueForChannelAndPlaylistAsync(object? channelRules = null)
    {
        await Lada.StartAsync();
        await HoldVideosBackAsync();
        var (channel, channelSync) = await Site.SubscribeAsync(Admin, channelRules);
        await UntilListedAsync(channelSync);
        var (playlist, playlistSync) = await Site.SubscribeAsync(Admin, url: PlaylistUrl);
        await UntilListedAsync(playlistSync);
        return (channel, channelSync, playlist);
    }

    // Checks run, and what they queue is not due. No setting does that, so a trigger does.
    private Task<object?> HoldVideosBackAsync() => SqlAsync(
        """
        CREATE FUNCTION hold_back() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.due_at = now() + interval ''1 day''; RETURN NEW; END';
        CREATE TRIGGER hold_back BEFORE INSERT ON downloads FOR EACH ROW WHEN (NEW.kind = 'video') EXECUTE FUNCTION hold_back()
        """);

    private async Task LetVideosGoAsync()
    {
        await SqlAsync("DROP TRIGGER hold_back ON downloads");
        await SqlAsync("UPDATE downloads SET due_at = now() WHERE kind = 'video'");
        await Admin.SetQueueAsync(new { paused = false });
    }

    private Task UntilListedAsync(string sync) => Wait.UntilAsync(
        async () => (await Admin.JsonAsync($"/api/downloads/{sync}")).Text("summary")!.StartsWith("Listed", StringComparison.Ordinal),
        "the check has listed its videos");
}
