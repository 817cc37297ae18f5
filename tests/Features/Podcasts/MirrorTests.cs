using System.Net;
using Lada.Tests.Jobs;
using Lada.Web.Platform.Http;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Features.Podcasts;

[Collection(nameof(SharedLada))]
public class MirrorTests(SharedLada shared)
{
    private LadaClient Admin => shared.Lada.Admin;

    private TestArchive Archive => shared.Lada.Archive;

    [Fact]
    public async Task A_download_is_known_as_its_sources_until_other_bytes_take_its_place()
    {
        const string Revision = "SELECT sum(revision) FROM parent_revisions WHERE parent = 'unmoved'";
        await Archive.AddDistinctAsync("video/series/Unmoved/S01E01.mkv");
        await Admin.ScanAsync();
        var seriesRevision = await SharedPostgres.ExecuteAsync(shared.Lada.Database, Revision);
        await using var site = new PodcastSite();
        var id = await Admin.SubscribeAsync(site.Publish(Item(1, "What: now?"), "Made"));
        var item = (await Admin.JsonAsync($"/api/podcasts/{id}/episodes")).Each("item")[0];
        Assert.Equal(seriesRevision, await SharedPostgres.ExecuteAsync(shared.Lada.Database, Revision));

        Archive.Move("audio/podcasts/Made/2024-03-01 What - now.mp3", "audio/podcasts/Made/mine.mp3");
        Assert.Equal(("What: now?", true, id), await DescribeAsync());
        await Archive.AddDistinctAsync("audio/podcasts/Made/mine.mp3");
        Assert.Equal(("What: now?", false, ""), await DescribeAsync());

        async Task<(string?, bool, string)> DescribeAsync()
        {
            await Admin.ScanAsync();
            var answer = await Admin.JsonAsync($"/api/items/{item}");
            var file = Assert.Single(answer.GetProperty("files").EnumerateArray());
            return (answer.Text("title"), file.Flag("madeByLada"), file.GetProperty("source").GetString() ?? "");
        }
    }

    [Fact]
    public async Task Episodes_stay_when_they_leave_the_feed_and_are_not_fetched_again_when_renamed_or_deleted()
    {
        await using var site = new PodcastSite();
        var id = await Admin.SubscribeAsync(site.Publish(Item(1, "What: now?") + Item(2, "A/B") + Item(3), "Kept: <b>All</b>"));
        const string Folder = "audio/podcasts/Kept - All";
        Assert.Equal(
            ["2024-03-01 What - now.mp3", "2024-03-02 A-B.mp3", "2024-03-03 Episode 3.mp3", "feed.info.json"],
            Downloading.FilesIn(Archive[Folder]).Where(name => !name.StartsWith('.')));
        var before = await Admin.FeedAsync(id);
        Assert.StartsWith("The feed has not changed", await Admin.SyncAsync(id));
        Assert.NotNull(site.Hits("/feed.xml")[^1]["If-None-Match"]);

        Archive.Move($"{Folder}/2024-03-02 A-B.mp3", $"{Folder}/mine.mp3");
        File.Delete(Archive[$"{Folder}/2024-03-03 Episode 3.mp3"]);
        Assert.DoesNotContain(await Admin.FeedAsync(id), item => item.Title == "Episode 3");
        site.Publish(Item(2, "A/B") + Item(3) + Item(4), "Renamed");
        Assert.Equal("Listed 3 episodes; 1 already here; 1 deleted here; 1 downloaded", await Admin.SyncAsync(id));
        await Admin.ScanAsync();

        var after = await Admin.FeedAsync(id);
        Assert.Equal(["2024-03-04 Episode 4.mp3", "mine.mp3", "2024-03-01 What - now.mp3"], after.Select(item => item.Name));
        Assert.Equal(before[1..].Select(item => (item.Guid, item.Title)), after[1..].Select(item => (item.Guid, item.Title)));
        Assert.Equal(["/1.mp3", "/2.mp3", "/3.mp3", "/4.mp3"], site.Downloads());
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"/data/{Folder}/feed.info.json"));

        await Admin.PostAsync("/admin/catalogue/forget-missing", null);
        Assert.DoesNotContain("downloaded", await Admin.SyncAsync(id));
        Assert.EndsWith("1 downloaded", await Admin.SyncAsync(id, "?full=true"));
    }

    [Fact]
    public async Task A_podcast_whose_own_disk_is_away_waits_for_it_and_then_gets_its_new_episode()
    {
        await using var site = new PodcastSite();
        await using var disk = new TempFolder();
        var id = await Admin.SubscribeAsync(site.Publish(Item(1), "On its own disk"));

        // The feed's title then no longer leads to the folder, and the scan forgets the podcast.
        site.Publish(Item(1) + Item(2), "Under a new title");
        var folder = Archive["audio/podcasts/On its own disk"];
        Directory.Move(folder, disk["unplugged"]);
        Directory.CreateDirectory(folder);
        await Admin.ScanAsync();

        var sync = await Admin.StartAsync($"/api/sources/{id}/sync");
        var waiting = await Admin.UntilAsync(sync, download => download.Text("error") is not null, "it waits");
        Assert.Contains("has held files, and is now empty. Mount its disk", waiting.Text("error"));
        Assert.Empty(Directory.GetFileSystemEntries(folder));

        // One rename, so that no attempt finds the folder absent.
        Lada.Grains.Platform.FileSystem.Renaming.Replacing(disk["unplugged"], folder);
        await Admin.SuccessOfAsync(sync);
        Assert.Contains("2024-03-02 Episode 2.mp3", Downloading.FilesIn(folder));
        Assert.Equal(["/1.mp3", "/2.mp3"], site.Downloads());
    }

    [Fact]
    public async Task A_failed_episode_stops_no_other_and_arrives_once_it_is_mended()
    {
        await using var site = new PodcastSite();
        site.First("/1.mp3", LoopbackSite.Status(404), LoopbackSite.Status(404));
        site.Serve("/2.mp3", Html("<!DOCTYPE html><title>Sold out</title>"));
        site.Serve("/play", LoopbackSite.File(await RecordingAsync("/x.m4a"), type: "text/plain"));
        var (id, task) = await Admin.AddAsync(
            site.Publish(Item(1) + Item(2) + Item(3, url: "/play") + Item(4, url: "file:///etc/hostname")), "failing");
        Assert.Contains("1 downloaded; 2 failed", await Admin.SuccessOfAsync(task));
        Assert.Contains("2 failed", await Admin.SyncAsync(id));
        Assert.Contains("web page", $"{await Admin.JsonAsync("/api/downloads?state=failed")}");
        Assert.Equal(["2024-03-03 Episode 3.m4a"], (await Admin.FeedAsync(id)).Select(item => item.Name));

        site.Publish(Item(1) + Item(2, url: "/mended.mp3") + Item(3, url: "/play"));
        Assert.EndsWith("2 downloaded", await Admin.SyncAsync(id));
    }

    [Fact]
    public async Task A_server_that_keeps_failing_does_not_keep_the_sync_from_ending()
    {
        await using var site = new PodcastSite();
        site.Serve("/1.mp3", LoopbackSite.Status(500));
        var (id, task) = await Admin.AddAsync(site.Publish(Item(1) + Item(2)), "broken for good");

        // Without the waits between the tries.
        await Wait.UntilAsync(
            async () =>
            {
                await SharedPostgres.ExecuteAsync(shared.Lada.Database, $"UPDATE downloads SET due_at = now() WHERE source = '{id}'");
                return (await Admin.JsonAsync($"/api/tasks/{task}")).Text("state") is not ("queued" or "running");
            },
            "the sync ends");
        Assert.Matches("1 downloaded; 1 failed.* 500 .*A later check tries again", await Admin.SuccessOfAsync(task));
        Assert.Equal(5, site.Hits("/1.mp3").Count);
    }

    [Fact]
    public async Task Episodes_with_one_name_and_podcasts_with_one_title_stay_apart()
    {
        await using var site = new PodcastSite();
        await using var other = new PodcastSite();
        var twins = Item(1, "News") + Item(1, "NEWS", "/b/1.mp3").Replace("g1", "g9", StringComparison.Ordinal);
        var (first, second) = (
            await Admin.SubscribeAsync(site.Publish(twins, "Twin")), await Admin.SubscribeAsync(other.Publish(Item(1, "News"), "Twin")));
        Assert.Equal(
            ["2024-03-01 NEWS (2).mp3", "2024-03-01 News.mp3"],
            (await Admin.FeedAsync(first)).Select(item => item.Name).Order(StringComparer.Ordinal));
        Assert.Contains("/Twin%20%282%29/", (await Admin.FeedAsync(second)).Single().Url);

        // Removed and added again, it finds its folder, and its old address still works.
        var before = await Admin.GetStringAsync($"/feeds?id={second}");
        await Admin.CallAsync("DELETE", $"/api/sources/{second}");
        var again = await Admin.SubscribeAsync(other.FeedUrl);
        Assert.Equal([before, before], await Task.WhenAll(new[] { second, again }.Select(id => Admin.GetStringAsync($"/feeds?id={id}"))));
        Assert.Single(other.Downloads());

        Assert.Contains(
            "are in audio/podcasts/Twin (2)",
            await Admin.FailureOfAsync(await Admin.ChangeAsync(again, new { directory = "radio/Moved" })));
        Archive.Move("audio/podcasts/Twin (2)", "audio/radio/Moved");
        await Admin.ScanAsync();
        Assert.Contains("1 already here", await Admin.SyncAsync(again));
        Assert.Contains("/audio/radio/Moved/", (await Admin.FeedAsync(again)).Single().Url);
    }

    [Fact]
    public async Task Audio_that_is_there_is_a_podcast_and_is_adopted_with_its_guids()
    {
        await using var site = new PodcastSite();
        string[] names = ["one.mp3", "abc123_default.mp3", "2024/20240303 - The Third.mp3", "The_Fourth.mp3", "unrelated 2020-01-02.mp3"];
        foreach (var name in names)
        {
            Archive.Write($"audio/radio/old_show/{name}", await RecordingAsync($"/{name}"));
        }

        await Archive.AddMediaAsync(
            "audio/radio/old_show/x7.mp3", 2, "-metadata", "title=The Fifth", "-metadata", "comment=From <b>tags</b>");
        await Archive.AddMediaAsync("audio/radio/old_show/cut-short.mp3");
        await Admin.ScanAsync();
        var folderId = (await Admin.JsonAsync("/api/podcasts?q=old+show")).Each("id").Single();
        var before = await Admin.FeedAsync(folderId);
        Assert.Equal(("unrelated", "Thu, 02 Jan 2020 00:00:00 GMT"), (before[^1].Title, before[^1].Date));
        Assert.Equal("From <b>tags</b>", before.Single(item => item.Title == "The Fifth").Notes);

        var (id, task) = await Admin.AddAsync(
            site.Publish(
                Item(1, url: "/one.mp3?t=1")
                    + Item(2, url: "/abc123/default.mp3")
                    + Item(3, "The Third")
                    + Item(4, "The fourth!")
                    + Item(5, "The Fifth")
                    + Item(6, url: "/def456/default.mp3")
                    + Item(7, url: "/cut-short.mp3", more: "<itunes:duration>600</itunes:duration>", length: 9_000_000),
                "Old Show"));
        Assert.Equal("Listed 7 episodes; 5 already here; 5 of them adopted; 2 downloaded", await Admin.SuccessOfAsync(task));
        Assert.Equal(["/cut-short.mp3", "/def456/default.mp3"], site.Downloads());
        var after = await Admin.FeedAsync(id);
        Assert.Subset(after.Select(item => (item.Guid, item.Url)).ToHashSet(), before.Select(item => (item.Guid, item.Url)).ToHashSet());
        Assert.Equal((9, "Episode 2"), (after.Count, after.Single(item => item.Name == "abc123_default.mp3").Title));
        Assert.Equal(9, (await Admin.FeedAsync(folderId)).Count);
    }

    [Fact]
    public async Task The_rules_choose_the_newest_and_the_field_with_the_notes_and_delete_nothing()
    {
        await using var site = new PodcastSite();
        const string Notes = "<description>Short</description><content:encoded>A longer text</content:encoded>";
        var id = await Admin.SubscribeAsync(
            site.Publish(Item(1) + Item(3, more: Notes) + Item(2)), "ruled", new { newest = 2, radio = true });
        Assert.Equal(
            [("Episode 3", "A longer text"), ("Episode 2", null)], (await Admin.FeedAsync(id)).Select(item => (item.Title, item.Notes)));
        Assert.True(File.Exists(Archive["audio/radio/ruled/2024-03-03 Episode 3.mp3"]));

        await Admin.SuccessOfAsync(await Admin.ChangeAsync(id, new { rules = new { newest = 1, notes = "Description" } }));
        Assert.Equal(["Short", null], (await Admin.FeedAsync(id)).Select(item => item.Notes));
        foreach (
            var wrong in new object[]
            {
                new { rules = new { newest = -1 } },
                new { rules = new { notes = "x" } },
                new { directory = "a/b" },
            })
        {
            var (status, problem) = await Admin.TryAsync("PATCH", $"/api/sources/{id}", wrong);
            Assert.Equal((400, true), (status, problem.Text("detail")!.Contains("must be", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public async Task A_damaged_ledger_is_named_and_not_written_over()
    {
        await using var site = new PodcastSite();
        var id = await Admin.SubscribeAsync(site.Publish(Item(1)), "damaged");
        var (path, whole) = (
            "audio/podcasts/damaged/feed.info.json", await File.ReadAllTextAsync(Archive["audio/podcasts/damaged/feed.info.json"]));
        foreach (var damaged in new[] { whole[..^40], whole.Replace("2024-03-01 Episode 1", "../../x", StringComparison.Ordinal), "null" })
        {
            Archive.Write(path, damaged);
            Assert.Contains("feed.info.json is damaged", await Admin.FailedSyncAsync(id));
            Assert.Equal(damaged, await File.ReadAllTextAsync(Archive[path]));
        }

        await Admin.ScanAsync();
        Assert.Contains("damaged", (await shared.Lada.ProblemsAsync())[path]);
        Assert.Equal("Episode 1", (await Admin.FeedAsync(id)).Single().Title);
        Archive.Write(path, whole);
    }
}
