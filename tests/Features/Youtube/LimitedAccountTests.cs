using System.Net;
using SkiaSharp;
using static Lada.Tests.Support.TestArchive;

namespace Lada.Tests.Features.Youtube;

/// <summary>
/// A child who has one of two libraries. The admin asks first each time, to fill the caches that all share.
/// </summary>
public class LimitedAccountTests(LimitedAccountTests.TwoLibraries fixture)
    : IClassFixture<LimitedAccountTests.TwoLibraries>
{
    private const string NewPlaylist = "/youtube/playlists/new";

    private TestLada Lada => fixture.Lada;

    [Theory]
    [InlineData("/")]
    [InlineData("/youtube")]
    [InlineData("/youtube?unwatched=true&sort=title")]
    [InlineData("/youtube?q=title")]
    [InlineData("/youtube/channels?sort=largest")]
    [InlineData("/youtube/playlists")]
    [InlineData("/youtube/playlists/new?kind=filter")]
    [InlineData("/youtube/playlists/new?kind=parent")]
    [InlineData("/youtube/said?q=zeppelin")]
    [InlineData("/youtube/video/childVideo0")]
    [InlineData($"/youtube/channel/{Channel}")]
    [InlineData($"/youtube/channel/{Channel}.m3u")]
    [InlineData($"/youtube/channel/{Channel}.rss")]
    [InlineData("/youtube/playlist/PLmixed")]
    [InlineData("/youtube/playlist/PLmixed.rss")]
    [InlineData("/youtube/playlist/PL-tv")]
    [InlineData("/search?q=title")]
    [InlineData("/api/videos?q=zeppelin")]
    [InlineData("/api/videos?q=youtu.be/secretVideo")]
    [InlineData("/api/moments?q=zeppelin")]
    [InlineData("/api/playlists")]
    public async Task An_answer_names_nothing_of_the_other_library(string address)
    {
        var child = await fixture.ChildAsync();
        Assert.Contains("secret", await Lada.Admin.GetStringAsync(address), StringComparison.OrdinalIgnoreCase);

        var answer = await child.GetStringAsync(address);

        Assert.DoesNotContain("secret", answer, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("/data/youtube/", answer);
        Assert.Contains("secret", await Lada.Admin.GetStringAsync(address), StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("/youtube/video/secretVideo")]
    [InlineData("/youtube/video/secretVideo.m3u")]
    [InlineData("/youtube/thumbnail/secretVideo.jpg")]
    [InlineData("/youtube/channel/secretChannel")]
    [InlineData("/youtube/playlist/PLsecret")]
    [InlineData("/api/videos/secretVideo")]
    [InlineData($"/youtube/banner/{Channel}.jpg")]
    [InlineData($"/sponsorblock.php?parent={Channel}&file=secretVideo.mkv")]
    public async Task A_hidden_thing_is_not_found(string address)
    {
        var child = await fixture.ChildAsync();
        Assert.Equal(HttpStatusCode.OK, await Lada.Admin.StatusAsync(address));
        Assert.Equal(HttpStatusCode.NotFound, await child.StatusAsync(address));
    }

    [Fact]
    public async Task Counts_files_and_pictures_are_those_of_the_own_library()
    {
        var child = await fixture.ChildAsync();

        Assert.Equal(["childVideo0", "inBothPlace"], (await child.JsonAsync("/api/videos?sort=title")).Each("id"));
        Assert.Equal(2, await child.TotalAsync("/api/videos"));
        Assert.Equal(["2"], (await child.JsonAsync("/api/channels")).Each("videoCount"));
        Assert.Equal(["childVideo0"], (await child.JsonAsync("/api/playlists/PLmixed/videos")).Each("id"));
        Assert.Equal(["childVideo0"], (await child.JsonAsync("/api/moments?q=zeppelin")).Each("videoId"));
        var path = (await child.JsonAsync("/api/videos/inBothPlace")).Text("path");
        Assert.Equal(HttpStatusCode.OK, await child.StatusAsync($"/data/{path}"));
        Assert.Equal(HttpStatusCode.OK, await child.StatusAsync("/youtube/thumbnail/inBothPlace.jpg"));
        Assert.Equal(HttpStatusCode.OK, await child.StatusAsync($"/youtube/avatar/{Channel}.jpg"));
    }

    [Fact]
    public async Task The_subtitles_inside_a_file_give_moments_too()
    {
        await fixture.ChildAsync();
        await Wait.UntilAsync(
            async () => await Lada.Admin.TotalAsync("/api/moments?q=hangar") > 0, "the track has been read");

        Assert.Equal(["secretTrack"], (await Lada.Admin.JsonAsync("/api/moments?q=hangar")).Each("videoId"));
        Assert.Equal(1, await Lada.Admin.TotalAsync("/api/moments?q=hangar&video=secretTrack"));
        Assert.Equal(0, await (await fixture.ChildAsync()).TotalAsync("/api/moments?q=hangar"));
    }

    [Fact]
    public async Task The_editor_of_a_shared_playlist_neither_shows_nor_drops_what_is_hidden()
    {
        var child = await fixture.ChildAsync();
        var picked = await MakeAsync(Lada.Viewer, "picked", "shared");
        await Lada.Viewer.SubmitAsync(NewPlaylist, $"{picked}/videos", ("add", "secretVideo childVideo0"));
        var filter = await MakeAsync(Lada.Viewer, "filter", "shared", ("channel", "secretChannel"));

        foreach (var page in (string[])[picked, $"{picked}/edit", filter, $"{filter}/edit"])
        {
            Assert.Contains("secret", await Lada.Viewer.GetStringAsync(page), StringComparison.OrdinalIgnoreCase);
            Assert.DoesNotContain("secret", await child.GetStringAsync(page), StringComparison.OrdinalIgnoreCase);
        }

        using var saved = await child.SubmitAsync(NewPlaylist, $"{filter}/edit", ("title", "Renamed"));
        Assert.Equal(HttpStatusCode.Redirect, saved.StatusCode);
        Assert.Equal(["secretOther"], await Lada.IdsAsync($"/api/playlists/{filter.Split('/')[^1]}/videos"));
    }

    [Fact]
    public async Task An_account_that_may_not_change_shared_playlists_still_has_its_own()
    {
        using var guest = await Lada.SignedInAsync("guest");
        await Lada.Admin.CallAsync("PATCH", "/api/accounts/guest", new { mayChangeShared = false });
        var shared = await MakeAsync(Lada.Viewer, "picked", "shared");
        var own = await MakeAsync(guest, "picked", "private");

        Assert.DoesNotContain($"{shared}/edit", await guest.GetStringAsync(shared));
        Assert.DoesNotContain("name=\"visibility\"", await guest.GetStringAsync($"{own}/edit"));
        Assert.Equal(HttpStatusCode.Forbidden, await guest.StatusAsync($"{shared}/edit"));
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync($"{shared}/edit"));
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync($"{shared}/videos"));
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync($"{shared}/delete"));
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync(NewPlaylist, "shared"));
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync($"{own}/edit", "shared"));
        Assert.Equal(HttpStatusCode.Redirect, await PostAsync($"{own}/videos"));

        async Task<HttpStatusCode> PostAsync(string action, string visibility = "")
        {
            using var answer = await guest.SubmitAsync(
                NewPlaylist, action, ("title", "Changed"), ("add", "childVideo0"), ("visibility", visibility));
            return answer.StatusCode;
        }
    }

    [Fact]
    public async Task A_visitor_who_may_not_change_shared_playlists_changes_none()
    {
        var ofFirstAccount = await MakeAsync(Lada.Viewer, "picked", "private");
        await Lada.Admin.CallAsync("PATCH", "/api/visitors", new { mayChangeShared = false });
        try
        {
            using var deleted = await Lada.Viewer.SubmitAsync("/login", $"{ofFirstAccount}/delete");
            using var made = await Lada.Viewer.SubmitAsync("/login", NewPlaylist, ("title", "Mine"));

            Assert.Equal(HttpStatusCode.Forbidden, deleted.StatusCode);
            Assert.Equal(HttpStatusCode.Forbidden, made.StatusCode);
            Assert.DoesNotContain(NewPlaylist, await Lada.Viewer.GetStringAsync("/youtube/playlists"));
        }
        finally
        {
            await Lada.Admin.CallAsync("PATCH", "/api/visitors", new { mayChangeShared = true });
        }
    }

    [Fact]
    public async Task The_videos_of_a_removed_library_are_not_lost_and_return_with_their_marks_and_old_addresses()
    {
        var spare = new TestArchive(Directory.CreateDirectory(Lada.Folder["spare"]).FullName);
        await spare.AddDistinctAsync("Spare/A spare one.mkv");
        var library = await fixture.AddLibraryAsync("Spare", spare);
        var oldId = Assert.Single(await Lada.IdsAsync("/api/videos?q=spare"));
        var playlist = await MakeAsync(Lada.Viewer, "picked", "private");
        await Lada.Viewer.SubmitAsync(NewPlaylist, $"{playlist}/videos", ("add", oldId));
        await Lada.Admin.TryAsync("PUT", $"/api/items/v-{oldId}/watched");
        spare.Write("Spare/A spare one.nfo", "<episodedetails><uniqueid type='youtube'>spareVideo0</uniqueid></episodedetails>");
        await Lada.Admin.ScanAsync();

        await RemoveAsync(library);
        Assert.Empty(await Lada.IdsAsync("/api/videos?q=spare"));
        Assert.DoesNotContain("Spare", await Lada.IdsAsync("/api/channels"));
        Assert.DoesNotContain("missing video", await Lada.Admin.GetStringAsync("/admin"));

        library = await fixture.AddLibraryAsync("Spare", spare);
        var video = await Lada.VideoAsync(oldId);
        Assert.Equal(("spareVideo0", true), (video.Text("id"), video.Flag("watched")));
        Assert.Equal(["spareVideo0"], await Lada.IdsAsync($"/api/playlists/{playlist.Split('/')[^1]}/videos"));
        await RemoveAsync(library);

        async Task RemoveAsync(string id)
        {
            await Lada.Admin.TryAsync("DELETE", $"/api/libraries/{id}");
            await Lada.Admin.ScanAsync();
        }
    }

    private static async Task<string> MakeAsync(
        LadaClient browser, string kind, string visibility, params (string, string)[] more)
    {
        using var made = await browser.SubmitAsync(
            NewPlaylist, $"{NewPlaylist}?kind={kind}", [("title", $"Zebra {kind}"),
            ("visibility", visibility), .. more]);
        return made.Headers.Location!.ToString();
    }

    public sealed class TwoLibraries : LadaFixture
    {
        private const string Said = "WEBVTT\n\n00:00.500 --> 00:01.500\nA zeppelin\n";

        private static readonly byte[] Red = Picture(32, 32, SKColors.Red, SKEncodedImageFormat.Jpeg);

        private Task<LadaClient>? child;

        internal Task<LadaClient> ChildAsync() => child ??= MakeChildAsync();

        internal async Task<string> AddLibraryAsync(string name, TestArchive folder)
        {
            var added = await Lada.Admin.CallAsync(
                "POST", "/api/libraries", new { kind = "youtube", name, path = folder.Root });
            await Lada.Admin.ScanAsync();
            return added.Text("id")!;
        }

        internal override async Task FillAsync(TestArchive archive)
        {
            await archive.AddVideoAsync(
                "secretVideo", new { playlist_id = "PLmixed", playlist_title = "Mixed", playlist_index = 1 });
            archive.Write($"youtube/{Channel}/secretVideo.en.vtt", Said);
            await archive.AddVideoAsync("secretOther", new
            {
                extractor = "secretsite",
                channel_id = "secretChannel",
                channel = "Secret channel",
                playlist_id = "PLsecret",
                playlist_title = "Secret list",
            });
            await archive.AddVideoAsync("inBothPlace");
            await archive.AddMediaAsync($"youtube/{Channel}/inBothPlace.1080p.mkv");
            archive.Write($"youtube/{Channel}/inBothPlace.jpg", Red);
            archive.Write($"youtube/{Channel}/{Channel}.info.json", Info(Channel, new { _type = "playlist" }));
            archive.Write($"youtube/{Channel}/{Channel}.avatar.jpg", Red);
            archive.Write($"youtube/{Channel}/{Channel}.banner.jpg", Red);

            var cues = Lada.Folder["track.vtt"];
            await File.WriteAllTextAsync(cues, Said.Replace("zeppelin", "hangar", StringComparison.Ordinal));
            var plain = archive[await archive.AddVideoAsync("secretTrack")];
            await Shell.RunAsync("ffmpeg", "-v", "error", "-i", plain, "-i", cues, "-c", "copy", "-c:s", "srt", Lada.Folder["muxed.mkv"]);
            File.Move(Lada.Folder["muxed.mkv"], plain, overwrite: true);
        }

        private async Task<LadaClient> MakeChildAsync()
        {
            var own = new TestArchive(Directory.CreateDirectory(Lada.Folder["children"]).FullName);
            var listed = new { playlist_id = "PLmixed", playlist_title = "Mixed", playlist_index = 2 };
            await own.AddVideoAsync("childVideo0", listed, "A/childVideo0.mkv");
            await own.AddVideoAsync("inBothPlace", path: "A/inBothPlace.mkv");
            own.Write("A/childVideo0.en.vtt", Said);
            own.Write("A/poster.jpg", Red);
            string[] libraries = [await AddLibraryAsync("Children", own)];
            var browser = await Lada.SignedInAsync("child");
            await Lada.Admin.CallAsync("PATCH", "/api/accounts/child", new { libraries });
            return browser;
        }
    }
}
