using Lada.Tests.Features.Podcasts;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using Lada.Tests.Library.Checksums;
using SkiaSharp;

namespace Lada.Tests.Library.Repair;

[Collection(nameof(GuardedLada))]
public class RepairTests(GuardedLada shared)
{
    private TestLada Lada => shared.Lada;

    private LadaClient Admin => Lada.Admin;

    private TestArchive Archive => Lada.Archive;

    [Fact]
    public async Task A_video_that_was_cut_short_is_fetched_again_while_its_site_has_it()
    {
        await using var site = new VideoSite();
        await site.UploadAsync("repairMe000", new { channel_id = "UCrepair" });
        await Admin.SuccessOfAsync(await Admin.StartAsync("/api/downloads", new { kind = "video", url = site.WatchUrl("repairMe000") }));
        const string Video = "youtube/UCrepair/repairMe000.mkv";
        var whole = Keeping.Sha256(Archive[Video]);
        Assert.Equal([whole], (await Admin.JsonAsync("/api/items/v-repairMe000")).Each("sha256", "files"));
        Keeping.Cut(Archive[Video]);
        var cut = Keeping.Sha256(Archive[Video]);
        await Admin.ScanAsync();
        await Admin.VerifyAsync();

        site.Refuse("repairMe000", "Video unavailable. This video has been removed by the uploader");
        Assert.Contains("has been removed", await Admin.FailureOfAsync(await RefetchAsync(Video)));
        Assert.Equal(cut, Keeping.Sha256(Archive[Video]));
        Assert.Empty(await Admin.TrashAsync(Video));

        site.Refuse("repairMe000", error: null);
        Assert.Equal("Repaired", await Admin.SuccessOfAsync(await RefetchAsync(Video)));
        Assert.Equal(whole, Keeping.Sha256(Archive[Video]));
        Assert.Empty(await Admin.DamageAsync(Video));
        var entry = Assert.Single(await Admin.TrashAsync(Video));
        Assert.Equal(cut, Keeping.Sha256(Archive[$"youtube/.lada-trash/{entry.Text("id")}/UCrepair/repairMe000.mkv"]));
        Assert.Contains("another file at", (await Admin.TryAsync("POST", $"/api/trash/{entry.Text("id")}/restore")).Body.Text("detail"));

        Keeping.Cut(Archive[Video], share: 0);
        await Admin.ScanAsync();
        await Admin.VerifyAsync();
        Assert.Equal("Repaired", await Admin.SuccessOfAsync(await RefetchAsync(Video)));

        // It is Lada's own again, and so may be deleted.
        await Admin.CallAsync("DELETE", "/api/items/v-repairMe000");
    }

    [Fact]
    public async Task An_episode_is_replaced_by_one_with_other_adverts_but_not_by_a_notice()
    {
        await using var site = new PodcastSite();
        var original = await TestArchive.MediaAsync(".mp3", seconds: 9);
        site.Serve("/1.mp3", original);
        site.Publish(PodcastSite.Item(1));
        var source = await Admin.SubscribeAsync(site.FeedUrl, "Mended");
        var episode = Path.GetRelativePath(Archive.Root, Directory.GetFiles(Archive["audio/podcasts/Mended"], "*.mp3").Single());
        var item = await Lada.ItemAtAsync(episode);
        await Admin.CallAsync("PUT", $"/api/items/{item}/favorite");
        Keeping.FlipBit(Archive[episode]);
        await Admin.VerifyAsync();

        site.Serve("/1.mp3", await TestArchive.MediaAsync(".mp3"));
        Assert.Contains("that are not this recording", await Admin.FailureOfAsync(await RefetchAsync(episode)));
        site.Serve("/1.mp3", original[..^(original.Length / 10)]);
        Assert.Contains("is cut short", await Admin.FailureOfAsync(await RefetchAsync(episode)));
        Assert.Single(await Admin.DamageAsync(episode));

        site.Serve("/1.mp3", await TestArchive.MediaAsync(".mp3", seconds: 10));
        Assert.Contains("a new checksum", await Admin.SuccessOfAsync(await RefetchAsync(episode)));
        var repaired = await Admin.JsonAsync($"/api/items/{item}");
        Assert.True(repaired.Flag("favorite"));
        Assert.Equal([Keeping.Sha256(Archive[episode])], repaired.Each("sha256", "files"));
        Assert.Equal("Episode 1", Assert.Single(await Admin.FeedAsync(source)).Title);
    }

    [Fact]
    public async Task A_single_file_is_taken_again_only_with_its_old_checksum()
    {
        await using var site = new LoopbackSite();
        const string Zim = "wikis/fetched.zimaa";
        var content = LoopbackSite.Noise(9_000, seed: 3);
        await Admin.SuccessOfAsync(await Admin.FetchAsync(site.Serve("/fetched.zimaa", content), "wikis"));
        Keeping.FlipBit(Archive[Zim]);
        await Admin.VerifyAsync();

        site.Serve("/fetched.zimaa", LoopbackSite.Noise(9_000, seed: 4));
        Assert.Contains("now has another file", await Admin.FailureOfAsync(await RefetchAsync(Zim)));
        site.Serve("/fetched.zimaa", content);
        await Admin.SuccessOfAsync(await RefetchAsync(Zim));
        Assert.Equal(content, await File.ReadAllBytesAsync(Archive[Zim]));
    }

    [Fact]
    public async Task A_users_file_comes_from_a_backup_only_with_the_right_checksum_and_the_librarys_leave()
    {
        const string Photo = "photos/Mend/a.jpg";
        Archive.Write(Photo, TestArchive.Picture(300, 200, SKColors.Gold, SKEncodedImageFormat.Jpeg));
        var time = File.GetLastWriteTimeUtc(Archive[Photo]);
        var whole = await File.ReadAllBytesAsync(Archive[Photo]);
        await Admin.AllowDeletingAsync("photos", mayDelete: false);
        await Admin.ScanAsync();
        await Admin.VerifyAsync();
        Keeping.FlipBit(Archive[Photo]);
        await Admin.VerifyAsync();
        var backup = new TestArchive(Lada.Folder["backup"]);
        backup.Write(Photo, await File.ReadAllBytesAsync(Archive[Photo]));
        var request = new { path = Photo, folder = backup.Root };

        var withoutFolder = await Admin.TryAsync("POST", "/api/verify/repair", new { path = Photo });
        Assert.Contains("Name a backup folder", withoutFolder.Body.Text("detail"));
        Assert.Contains("does not allow it", (await Admin.TryAsync("POST", "/api/verify/repair", request)).Body.Text("detail"));
        await Admin.AllowDeletingAsync("photos");
        var refused = await Admin.WaitForTaskAsync(await Admin.StartAsync("/api/verify/repair", request));
        Assert.Contains("has another checksum", refused.Text("error"));
        Assert.Empty(await Admin.TrashAsync(Photo));

        backup.Write(Photo, whole);
        Assert.StartsWith("Repaired 1 file", await Admin.SummaryOfAsync(await Admin.StartAsync("/api/verify/repair", request)));
        Assert.Equal(whole, await File.ReadAllBytesAsync(Archive[Photo]));
        Assert.Equal(time, File.GetLastWriteTimeUtc(Archive[Photo]));
        Assert.Equal(["a.jpg"], Downloading.FilesIn(Archive["photos/Mend"]));
        Assert.Empty(await Admin.DamageAsync(Photo));
        Assert.Single(await Admin.TrashAsync(Photo));

        // A scan no longer takes this for a photo, and it is still guarded.
        var item = await Lada.ItemAtAsync(Photo);
        Keeping.Cut(Archive[Photo], share: 0.01);
        await Admin.ScanAsync();
        await Wait.UntilAsync(async () => (await Admin.DamageAsync(Photo)).Count == 1, "the damage is listed");
        await Admin.SummaryOfAsync(await Admin.StartAsync("/api/verify/repair", request));
        Assert.False((await Admin.JsonAsync($"/api/items/{item}")).Flag("missing"));
    }

    private Task<string> RefetchAsync(string path) => Admin.StartAsync("/api/verify/repair", new { path });
}
