using static Lada.Tests.Support.TestArchive;

namespace Lada.Tests.Features.Youtube;

/// <summary>What a first scan makes of an archive that has grown for years.</summary>
public class AdoptionTests(AdoptionTests.GrownArchive fixture) : IClassFixture<AdoptionTests.GrownArchive>
{
    private TestLada Lada => fixture.Lada;

    [Theory]
    [InlineData("plain000001", $"youtube/{Channel}/plain000001.mkv")]
    [InlineData("default0001", "youtube/2021/talks/A talk： 100% #1？ [default0001].MP4")]
    [InlineData("dotted00001", "youtube/2021/.NET today [dotted00001].webm")]
    [InlineData("loose000001", "Loose [loose000001].webm")]
    [InlineData("outside0001", "downloads/Outside [outside0001].mkv")]
    [InlineData("sound000001", "youtube/music/Song [sound000001].opus")]
    public async Task A_video_is_adopted_wherever_it_lies(string id, string path)
    {
        var video = await Lada.VideoAsync(id);
        Assert.Equal(
            ($"Title of {id}", Channel, "600", path),
            (video.Text("title"), video.Text("channelId"), video.Text("duration"), video.Text("path")));
        Assert.Equal(path.EndsWith(".opus", StringComparison.Ordinal), video.Flag("audioOnly"));
    }

    [Fact]
    public async Task A_video_with_no_info_json_is_probed_and_joins_its_folders_channel()
    {
        var (bare, named) = (await Lada.VideoAsync("noinfo00001"), await Lada.VideoAsync("noinfo00002"));
        Assert.Equal((Channel, "160", "90"), (bare.Text("channelId"), bare.Text("width"), bare.Text("height")));
        Assert.InRange(bare.GetProperty("duration").GetDouble(), 2.9, 3.2);
        Assert.Equal(("Named", Channel), (named.Text("title"), named.Text("channelId")));
    }

    [Fact]
    public async Task Embedded_tags_stand_in_for_an_info_json()
    {
        var video = await Lada.VideoAsync("embedded001");
        Assert.Equal(("From the tags", "2019-05-06T00:00:00Z"), (video.Text("title"), video.Text("published")));
    }

    [Fact]
    public async Task A_1080p_copy_is_an_alternative_and_the_one_to_play()
    {
        var video = await Lada.VideoAsync("large000001");
        Assert.Equal(($"youtube/{Channel}/large000001.1080p.mkv", "2160"), (video.Text("path"), video.Text("height")));
        Assert.Equal(["large000001.mkv", "large000001.1080p.mkv"], video.Each("path", "files").Select(Path.GetFileName));
    }

    [Fact]
    public async Task Videos_that_share_an_id_by_chance_stay_apart()
    {
        var ids = await Lada.IdsAsync();
        Assert.Equal(2, ids.Count(id => id.StartsWith("12345", StringComparison.Ordinal)));
        Assert.Equal(2, ids.Count(id => id.StartsWith("video", StringComparison.Ordinal)));
        Assert.Equal(2, ids.Count(id => id.StartsWith("Episode_001", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task What_is_unfinished_hidden_or_another_sections_is_no_video()
    {
        var paths = (await Lada.Admin.JsonAsync("/api/videos")).Each("path");
        Assert.DoesNotContain(paths, path => path.Contains("never", StringComparison.Ordinal));
        Assert.DoesNotContain((await Lada.ProblemsAsync()).Keys, path => path.Contains("never", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Broken_files_are_listed_with_their_reasons_and_hide_no_video()
    {
        var problems = await Lada.ProblemsAsync();
        Assert.Equal(6, problems.Count);
        Assert.Contains("cut short", problems["youtube/bad/badjson0001.info.json"]);
        Assert.Equal("The file is empty.", problems["youtube/bad/empty000001.mkv"]);
        Assert.Equal("The file does not begin like video or sound.", problems["youtube/bad/text.mp4"]);
        Assert.StartsWith("ffprobe cannot read the file: ", problems["youtube/bad/cut.mp4"]);
        Assert.Contains("leads nowhere", problems["youtube/dangling"]);
        Assert.Contains("LADA_LINK_TARGETS", problems["youtube/elsewhere"]);
        Assert.Superset(new HashSet<string> { "badjson0001", "empty000001" }, (await Lada.IdsAsync()).ToHashSet());
        Assert.Contains("The file is empty.", await Lada.Admin.GetStringAsync("/admin"));
    }

    [Fact]
    public async Task A_name_that_is_not_utf_8_is_read_shown_and_served()
    {
        var page = await Lada.Viewer.GetStringAsync("/youtube/video/latin000001");
        Assert.Contains("<h1>Café</h1>", page);
        Assert.Equal(
            await MediaAsync(".mkv"),
            await Lada.Viewer.GetByteArrayAsync(page.Links().Single(link => link.Text == "Save").Href));
    }

    [Fact]
    public async Task A_playlist_takes_its_order_from_its_own_file_or_else_from_its_videos()
    {
        Assert.Equal(["large000001", "plain000001"], await Lada.IdsAsync("/api/playlists/PLlisted/videos"));
        Assert.Equal(["sound000001", "default0001"], await Lada.IdsAsync("/api/playlists/PLimplied/videos"));
        Assert.Contains("1 more not in the archive", await Lada.Viewer.GetStringAsync("/youtube/playlist/PLlisted"));
    }

    [Fact]
    public async Task The_archive_is_left_as_it_was()
    {
        await Lada.Viewer.GetByteArrayAsync("/youtube/thumbnail/plain000001.jpg");
        Assert.Equal(fixture.ListingBefore, await Lada.Archive.ListingAsync());
    }

    public sealed class GrownArchive : LadaFixture
    {
        public string ListingBefore { get; private set; } = "";

        internal override async Task FillAsync(TestArchive archive)
        {
            await archive.AddVideoAsync("plain000001");
            await archive.AddVideoAsync(
                "default0001",
                new
                {
                    playlist_id = "PLimplied",
                    playlist_title = "Implied",
                    playlist_index = 10,
                },
                "youtube/2021/talks/A talk： 100% #1？ [default0001].MP4");
            await archive.AddVideoAsync(
                "sound000001",
                new
                {
                    playlist_id = "PLimplied",
                    playlist_title = "Implied",
                    playlist_index = 2,
                },
                "youtube/music/Song [sound000001].opus");
            await archive.AddVideoAsync("dotted00001", path: "youtube/2021/.NET today [dotted00001].webm");
            await archive.AddVideoAsync("loose000001", path: "Loose [loose000001].webm");
            await archive.AddVideoAsync("outside0001", path: "downloads/Outside [outside0001].mkv");
            await archive.AddVideoAsync("large000001", new { width = 3840, height = 2160 });
            await archive.AddMediaAsync($"youtube/{Channel}/large000001.1080p.mkv");
            await archive.AddMediaAsync($"youtube/{Channel}/noinfo00001.mkv", seconds: 3);
            await archive.AddMediaAsync("youtube/channel a/Named [noinfo00002].mp4");
            await archive.AddMediaAsync(
                "youtube/tagged.mkv",
                2,
                "-metadata",
                "title=From the tags",
                "-metadata",
                "date=20190506",
                "-metadata",
                "purl=https://youtu.be/embedded001"
            );
            archive.Write("youtube/list.info.json", """{"id": "PLlisted", "_type": "playlist", "entries": [{"id": "large000001"}, null, {"id": "absent"}, {"id": "plain000001"}]}""");

            await archive.AddVideoAsync("12345", new { extractor = "vimeo" }, "youtube/vimeo/a.mp4");
            await archive.AddVideoAsync("12345", new { extractor = "twitch:vod" }, "youtube/twitch/a.mp4");
            await archive.AddVideoAsync(
                "video",
                new { extractor = "generic", webpage_url = "https://a.example/video.mp4" },
                "youtube/pages/a.mp4");
            await archive.AddVideoAsync(
                "video",
                new { extractor = "generic", webpage_url = "https://b.example/video.mp4" },
                "youtube/pages/b.mp4");
            await archive.AddMediaAsync("youtube/course one/Episode_001.mkv", seconds: 2);
            await archive.AddMediaAsync("youtube/course two/Episode_001.mkv", seconds: 6);

            archive.Write("youtube/x/never000001.info.json", Info("never000001"));
            string[] noVideos =
            [
                "youtube/x/never000001.f137.mp4",
                "youtube/x/never000001.f251.webm.part",
                "youtube/x/never000001.temp.mkv",
                "youtube/x/._never [never000002].mkv",
                "youtube/@eaDir/never000003.mkv",
                "youtube/.trash/never000004.mkv",
                "video/movies/never [never000005].mkv",
                "youtube_tmp/never000006.mkv",
                "family/never.mkv",
            ];
            foreach (var path in noVideos)
            {
                archive.Write(path, await MediaAsync(".mkv"));
            }

            await AddBrokenAsync(archive);
            await Shell.RunAsync(
                "sh",
                "-c",
                """cp "$0/$1/plain000001.mkv" "$0/$(printf 'Caf\351 [latin000001].mkv')" """,
                archive["youtube"],
                Channel);
            ListingBefore = await archive.ListingAsync();
        }

        private async Task AddBrokenAsync(TestArchive archive)
        {
            await archive.AddMediaAsync("youtube/bad/badjson0001.mkv");
            archive.Write("youtube/bad/badjson0001.info.json", Info("badjson0001")[..40]);
            archive.Write("youtube/bad/empty000001.mkv", "");
            archive.Write("youtube/bad/empty000001.info.json", Info("empty000001"));
            archive.Write("youtube/bad/text.mp4", "<html>An error page</html>");
            archive.Write("youtube/bad/cut.mp4", (await MediaAsync(".mp4"))[..100]);
            await Shell.RunAsync("mkfifo", archive["youtube/bad/pipe.mkv"]);
            File.CreateSymbolicLink(archive["youtube/dangling"], Lada.Folder["absent"]);
            File.CreateSymbolicLink(archive["youtube/elsewhere"], Directory.CreateDirectory(Lada.Folder["outside"]).FullName);
            File.CreateSymbolicLink(archive["youtube/bad/loop"], "..");
            File.CreateSymbolicLink(archive["youtube/up"], "..");
        }
    }
}
