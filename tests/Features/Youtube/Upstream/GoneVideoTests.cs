using Lada.Tests.Features.Podcasts;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using Lada.Tests.Library.Upstream;

namespace Lada.Tests.Features.Youtube.Upstream;

/// <summary>The real yt-dlp, against a site on loopback.</summary>
[Collection(nameof(KeepingLada))]
public class GoneVideoTests(KeepingLada shared)
{
    private const string Removed = "Video unavailable. This video has been removed by the uploader";

    private LadaClient Admin => shared.Lada.Admin;

    [Fact]
    public async Task A_video_that_leaves_its_channel_is_only_here_once_the_site_says_so_and_until_it_is_back()
    {
        await using var site = new VideoSite();
        await site.UploadAsync("downloaded0");
        await AddArchivedAsync(site, "removedOne0", VideoSite.Channel);
        var (source, task) = await site.SubscribeAsync(Admin);
        await Admin.SuccessOfAsync(task);
        Assert.Equal("there there", await shared.Sql.StatesOfAsync("downloaded0", "removedOne0"));
        Assert.Equal(["v-downloaded0", "v-removedOne0"], await shared.Sql.ItemsOfSourceAsync(source));

        site.Unlist("removedOne0");
        site.Refuse("removedOne0", Removed);
        Assert.Equal("Listed 1 video; 1 already here", await Admin.SyncAsync(source));
        Assert.Equal("there gone", await shared.Sql.StatesOfAsync("downloaded0", "removedOne0"));
        Assert.Contains("Only here", await shared.Lada.Viewer.GetStringAsync("/youtube/video/removedOne0"));

        await site.UploadAsync("removedOne0");
        await Admin.SyncAsync(source);
        Assert.Equal("there", await shared.Sql.StatesOfAsync("removedOne0"));
        Assert.DoesNotContain("Only here", await shared.Lada.Viewer.GetStringAsync("/youtube/video/removedOne0"));
    }

    [Fact]
    public async Task A_long_channel_is_listed_whole_once_after_an_upgrade_and_a_routine_check_sees_a_new_video_leave()
    {
        await using var site = new VideoSite();
        foreach (var number in Enumerable.Range(10, 32))
        {
            await site.UploadAsync($"longVideo{number}");
        }

        var (source, task) = await site.SubscribeAsync(Admin, new { exclude = "title" });
        await Admin.SuccessOfAsync(task);
        await shared.Sql.ExecuteAsync(
            "UPDATE source_notes SET memory = memory::jsonb - 'newest_items' WHERE source = @source", new { source });
        Assert.StartsWith("Listed 32 videos", await Admin.SyncAsync(source));

        site.Unlist("longVideo40");
        Assert.StartsWith("Listed 30 videos", await Admin.SyncAsync(source));
        Assert.Equal("there unknown there", await shared.Sql.StatesOfAsync("longVideo41", "longVideo40", "longVideo10"));
    }

    [Fact]
    public async Task A_list_that_is_taken_down_vouches_for_nothing_and_a_block_marks_nothing_as_gone()
    {
        await using var site = new VideoSite();
        await AddArchivedAsync(site, "takenDown00", "UCother");
        await AddArchivedAsync(site, "blockedOne0", "UCother");
        site.Playlists["PLdown"] = ["takenDown00", "blockedOne0"];
        var (source, task) = await site.SubscribeAsync(Admin, url: $"{site.Address}/playlist?list=PLdown");
        await Admin.SuccessOfAsync(task);

        site.Serve("/json/playlist", LoopbackSite.File("""{"error": "This account has been terminated"}"""u8.ToArray()));
        site.Refuse("takenDown00", Removed);
        site.Refuse("blockedOne0", "Video unavailable. This content isn't available, try again later.");
        await Admin.FailedSyncAsync(source);
        await Wait.UntilAsync(
            async () => await shared.Sql.FirstAsync<int>(
                "SELECT count(*) FROM downloads WHERE kind = 'upstream' AND host = @Host AND (state = 2 OR error IS NOT NULL)",
                new { site.Host }) == 2,
            "both have been asked about");
        Assert.Equal("gone unknown", await shared.Sql.StatesOfAsync("takenDown00", "blockedOne0"));
    }

    [Fact]
    public async Task A_refresh_tells_of_a_video_that_has_no_source()
    {
        await using var site = new VideoSite();
        await AddArchivedAsync(site, "noSource000", "UCalone");
        site.Refuse("noSource000", Removed);

        // The address is on loopback, which only an admin's own source opens.
        await AddArchivedAsync(site, "otherVideo0", "UCother");
        site.Playlists["PLother"] = ["otherVideo0"];
        var (_, task) = await site.SubscribeAsync(Admin, url: $"{site.Address}/playlist?list=PLother");
        await Admin.SuccessOfAsync(task);
        Assert.Empty(site.Hits("/json/watch"));

        await Admin.SuccessOfAsync(await Admin.StartAsync("/api/youtube/maintenance", new { chore = "refresh", video = "noSource000" }));
        Assert.Equal("gone", await shared.Sql.StatesOfAsync("noSource000"));

        // The note in its files is enough for a database that has lost its row.
        await shared.Sql.ExecuteAsync(
            "DELETE FROM upstream_items WHERE item_id = 'v-noSource000'; UPDATE video_details SET id = id WHERE id = 'noSource000'");
        Assert.Equal("gone", await shared.Sql.StatesOfAsync("noSource000"));
    }

    private async Task AddArchivedAsync(VideoSite site, string id, string channel)
    {
        await site.UploadAsync(id);
        var fields = new { channel_id = channel, webpage_url = site.WatchUrl(id) };
        await shared.Lada.Archive.AddVideoAsync(id, fields, $"youtube/{channel}/{id}.mkv");
        await Admin.ScanAsync();
    }
}
