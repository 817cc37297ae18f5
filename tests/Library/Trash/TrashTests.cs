using System.Net;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Keeping;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using Lada.Tests.Library.Checksums;
using Microsoft.Extensions.DependencyInjection;
using SkiaSharp;

namespace Lada.Tests.Library.Trash;

[Collection(nameof(GuardedLada))]
public partial class TrashTests(GuardedLada shared)
{
    private TestLada Lada => shared.Lada;

    private LadaClient Admin => Lada.Admin;

    private TestArchive Archive => Lada.Archive;

    [Fact]
    public async Task A_movie_goes_with_its_sidecars_and_comes_back_with_everyones_state()
    {
        const string Folder = "video/movies/Tide (1999)";
        await Archive.AddDistinctAsync($"{Folder}/Tide (1999).mkv");
        string[] beside = ["Tide (1999).en.srt", "Subs/Deutsch.srt", "poster.jpg", "Essay.pdf"];
        Array.ForEach(beside, name => Archive.Write($"{Folder}/{name}", "1"));
        await Admin.AllowDeletingAsync("movies", mayDelete: false);
        await Admin.ScanAsync();
        var item = await Lada.ItemAtAsync($"{Folder}/Tide (1999).mkv");
        await Admin.CallAsync("PUT", $"/api/items/{item}/watched");
        await Admin.CallAsync("PATCH", $"/api/items/{item}", new { title = "High Tide" });
        var before = Downloading.FilesIn(Archive[Folder]);

        Assert.Equal(401, (await Lada.Viewer.TryAsync("DELETE", $"/api/items/{item}")).Status);
        var (status, problem) = await Admin.TryAsync("DELETE", $"/api/items/{item}");
        Assert.Equal(409, status);
        Assert.StartsWith("Lada did not make Tide (1999).mkv", problem.Text("detail"));

        await Admin.AllowDeletingAsync("movies");
        Assert.Equal(204, (await Admin.TryAsync("DELETE", $"/api/items/{item}")).Status);
        Assert.Equal(["Essay.pdf"], Downloading.FilesIn(Archive[Folder]));
        var entry = Assert.Single(await Admin.TrashAsync(Folder));
        Assert.Equal(30, (entry.GetProperty("purgeAt").GetDateTime() - entry.GetProperty("deletedAt").GetDateTime()).TotalDays);
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"/data/video/movies/.lada-trash/{entry.Text("id")}/"));
        await Admin.ScanAsync();
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"/api/items/{item}"));
        Assert.DoesNotContain("Tide", await Admin.GetStringAsync("/movies") + await Admin.GetStringAsync("/admin"));

        await Admin.CallAsync("POST", $"/api/trash/{entry.Text("id")}/restore");
        Assert.Equal(before, Downloading.FilesIn(Archive[Folder]));
        var restored = await Admin.JsonAsync($"/api/items/{item}");
        Assert.Equal(("High Tide", true), (restored.Text("title"), restored.Flag("watched")));
        Assert.Equal(404, (await Admin.TryAsync("POST", $"/api/trash/{entry.Text("id")}/restore")).Status);
    }

    [Theory]
    [InlineData("series", "video/series/Gone/Gone S01E01.mkv", "/api/series")]
    [InlineData("music", "audio/music/Gone/Gone/01 Gone.mp3", "/music")]
    [InlineData("audiobooks", "audio/audiobooks/Writer/Gone/01.mp3", "/audiobooks")]
    [InlineData("podcasts", "audio/podcasts/Gone/Gone.mp3", "/api/podcasts")]
    [InlineData("photos", "photos/Gone/Gone.png", "/photos")]
    [InlineData("youtube", "youtube/Gone/Gone.mkv", "/api/videos")]
    public async Task An_item_of_each_kind_leaves_its_list_at_once_and_returns_to_it(string library, string path, string list)
    {
        if (library == "photos")
        {
            Archive.Write(path, TestArchive.Picture(31, 31, SKColors.Plum, SKEncodedImageFormat.Png));
        }
        else
        {
            await Archive.AddDistinctAsync(path);
        }

        await Admin.AllowDeletingAsync(library);
        await Admin.ScanAsync();
        var item = await Lada.ItemAtAsync(path);
        await Admin.CallAsync("PUT", $"/api/items/{item}/favorite");
        Assert.Contains("Gone", await Admin.GetStringAsync(list));

        await Admin.CallAsync("DELETE", $"/api/items/{item}");
        Assert.DoesNotContain("Gone", await Admin.GetStringAsync(list));
        Assert.DoesNotContain(item, (await Admin.JsonAsync("/api/favorites")).Each("item"));

        // A library that has lost its last file this way is no unmounted disk.
        Assert.DoesNotContain("not mounted", await Admin.ScanAsync());
        await Admin.CallAsync("POST", $"/api/trash/{(await Admin.TrashAsync(path))[0].Text("id")}/restore");
        Assert.Contains("Gone", await Admin.GetStringAsync(list));
        Assert.Equal(item, await Lada.ItemAtAsync(path));
        Assert.Contains(item, (await Admin.JsonAsync("/api/favorites")).Each("item"));
    }

    [Fact]
    public async Task The_tracks_of_one_file_go_only_together()
    {
        const string Folder = "audio/music/Cue/Live";
        await Archive.AddMediaAsync($"{Folder}/Live.mp3", seconds: 9);
        Archive.Write(
            $"{Folder}/Live.cue", "FILE \"Live.mp3\" MP3\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:04:00\n");
        await Admin.AllowDeletingAsync("music");
        await Admin.ScanAsync();
        var items = (string[])(await SharedPostgres.ExecuteAsync(
            Lada.Database, $"SELECT ARRAY(SELECT item_id::text FROM files WHERE folder = '{Folder}' ORDER BY 1)"))!;
        Assert.Contains("holds 2 tracks", (await Admin.TryAsync("DELETE", $"/api/items/{items[0]}")).Body.Text("detail"));

        Assert.StartsWith("Moved 2 items", await Admin.SummaryOfAsync(await Admin.StartAsync("/api/trash", new { items })));
        Assert.Empty(Downloading.FilesIn(Archive[Folder]));
        await Admin.CallAsync("POST", $"/api/trash/{Assert.Single(await Admin.TrashAsync(Folder)).Text("id")}/restore");
        foreach (var item in items)
        {
            Assert.False((await Admin.JsonAsync($"/api/items/{item}")).Flag("missing"));
        }
    }

    [Fact]
    public async Task A_file_that_has_changed_since_the_scan_stays_and_one_that_cannot_move_takes_nothing_along()
    {
        const string Film = "video/movies/Stuck (2002)/Stuck (2002).mkv";
        await Archive.AddDistinctAsync(Film);
        await Admin.AllowDeletingAsync("movies");
        await Admin.ScanAsync();
        var item = await Lada.ItemAtAsync(Film);
        await Archive.AddDistinctAsync(Film);
        Assert.Contains("has changed since the last scan", (await Admin.TryAsync("DELETE", $"/api/items/{item}")).Body.Text("detail"));

        // The transaction fails after the files have moved, as it would if the database went away.
        await Admin.ScanAsync();
        await SharedPostgres.ExecuteAsync(Lada.Database, "ALTER TABLE trash ADD CONSTRAINT refusing CHECK (state <> 'kept') NOT VALID");
        Assert.Equal(500, (await Admin.TryAsync("DELETE", $"/api/items/{item}")).Status);
        await SharedPostgres.ExecuteAsync(Lada.Database, "ALTER TABLE trash DROP CONSTRAINT refusing");
        Assert.Equal(404, (await Admin.TryAsync("POST", "/api/trash/none/restore")).Status);
        Assert.True(File.Exists(Archive[Film]));
        Assert.Empty(await Admin.TrashAsync(Film));
        Assert.False((await Admin.JsonAsync($"/api/items/{item}")).Flag("missing"));
    }

    [Fact]
    public async Task A_deleted_channel_spares_the_users_files_and_is_not_fetched_again_unless_asked()
    {
        await using var site = new VideoSite();
        await site.UploadAsync("deleteMe000");
        var (source, task) = await site.SubscribeAsync(Admin);
        await Admin.SuccessOfAsync(task);
        const string Folder = $"youtube/{VideoSite.Channel}";
        Archive.Write($"{Folder}/deleteMe000.de.srt", "1");
        await Admin.AllowDeletingAsync("youtube", mayDelete: false);

        using var browser = new LadaClient(Lada.Address);
        await browser.SignInAsync();
        var address = $"/admin/delete?library=youtube&parent={VideoSite.Channel}";
        Assert.Contains("Title of deleteMe000", await browser.GetStringAsync(address));
        Assert.Contains("Tick at least one", await browser.GetStringAsync($"{address}&chosen=true"));
        var page = await browser.GetStringAsync($"{address}&all=true");
        Assert.Contains("Lada leaves 1 file that it did not make", page);
        (string, string)[] fields = [("library", "youtube"), ("parent", VideoSite.Channel)];
        var stale = await browser.SubmitAsync(address + "&all=true", "/admin/delete", [.. fields, ("stamp", "other")]);
        Assert.Equal(HttpStatusCode.Conflict, stale.StatusCode);
        await browser.SubmitAsync(address + "&all=true", "/admin/delete", [.. fields, ("stamp", Stamp().Match(page).Groups[1].Value)]);
        var tasks = (await Admin.JsonAsync("/api/tasks")).GetProperty("items").EnumerateArray();
        await Admin.SummaryOfAsync(tasks.First(one => one.Text("kind") == "delete").Text("id")!);
        Assert.Equal(2, (await Admin.TrashAsync(Folder)).Count);
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"/api/channels/{VideoSite.Channel}"));
        Assert.Equal(["deleteMe000.de.srt"], Downloading.FilesIn(Archive[Folder]));

        await Admin.SummaryOfAsync((await Admin.CallAsync("DELETE", "/api/trash")).Text("task")!);
        Assert.Empty(Downloading.FilesIn(Archive["youtube/.lada-trash"]));
        Assert.StartsWith("Listed 1 video; 1 deleted here", await VideoSite.SyncAsync(Admin, source, "?full=true"));
        Assert.False(File.Exists(Archive[$"{Folder}/deleteMe000.mkv"]));

        var retention = $"/admin/sources/{source}/retention";
        Assert.Contains("It does not fetch 1 deleted item again", await browser.GetStringAsync(retention));
        await browser.SubmitAsync(retention, $"{retention}/fetch-again");
        await Wait.UntilAsync(async () => await Admin.StatusAsync("/api/videos/deleteMe000") == HttpStatusCode.OK, "it is fetched again");
        await Admin.CallAsync("DELETE", $"/api/sources/{source}");
    }

    [Fact]
    public async Task An_episode_is_purged_after_its_30_days_and_not_fetched_again()
    {
        await using var site = new PodcastSite();
        site.Publish(PodcastSite.Item(1, url: "/purged1.mp3") + PodcastSite.Item(2, url: "/purged2.mp3"));
        var source = await Admin.SubscribeAsync(site.FeedUrl, "Purged");
        await Admin.AllowDeletingAsync("podcasts", mayDelete: false);
        foreach (var item in (await Admin.JsonAsync($"/api/podcasts/{source}/episodes")).Each("item"))
        {
            await Admin.CallAsync("DELETE", $"/api/items/{item}");
        }

        var entries = await Admin.TrashAsync("Purged");
        await SharedPostgres.ExecuteAsync(Lada.Database, $"UPDATE trash SET purge_at = now() WHERE id = '{entries[0].Text("id")}'");
        await Lada.Services.GetRequiredService<KeepingChores>().StartWhatIsDueAsync();
        await Wait.UntilAsync(async () => (await Admin.TrashAsync("Purged")).Count == 1, "the older entry is purged");
        Assert.False(Directory.Exists(Archive[$"audio/podcasts/.lada-trash/{entries[0].Text("id")}"]));
        Assert.Single(Downloading.FilesIn(Archive[$"audio/podcasts/.lada-trash/{entries[1].Text("id")}"]));

        site.ForgetHits();
        Assert.Equal("Listed 2 episodes; 2 deleted here", await Admin.SyncAsync(source, "?full=true"));
        Assert.Empty(site.Downloads());
    }

    [GeneratedRegex("""name="stamp" value="([^"]*)""")]
    private static partial Regex Stamp();
}
