using System.Text;
using System.Text.Json;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Platform.Database;
using Lada.Tests.Library.Items;
using static Lada.Tests.Support.TestArchive;

namespace Lada.Tests.Features.Youtube;

/// <summary>
/// Scans of what Pinchflat, TubeSync, Tube Archivist and ytdl-sub write when they write no info.json.
/// </summary>
[Fast]
public class OtherProgramsTests
{
    private const string Episode = "youtube/shows/My name for it/Season 2016/s2016e121700 - Gears";

    private const string EpisodeNfo =
        """
        <episodedetails>
          <title>Zahnräder &amp; more</title><showtitle>Brass</showtitle><plot>Teeth.</plot>
          <uniqueid type="youtube" default="true">gearsVideo0</uniqueid><aired>2016-12-18 00:00:00Z</aired>
          <genre>YouTube</genre><genre>Education</genre>
        </episodedetails>
        """;

    [Theory]
    [InlineData("pinchflat-default")]
    [InlineData("pinchflat-media-center-nfo")]
    [InlineData("pinchflat-two-channels-one-year")]
    [InlineData("ta-embedded")]
    [InlineData("tubesync-default")]
    [InlineData("tubesync-id-mid-name")]
    public async Task A_shared_case_comes_out_as_expected(string name)
    {
        var cases = Checkout.SharedData("libraries");
        var row = Tsv.Read(Path.Join(cases, "expected.tsv")).Single(one => one["case"] == name);
        await using var library = await ScannedLibrary.CreateAsync();
        await Shell.RunAsync("cp", "-r", "--no-preserve=mode", Path.Join(cases, name, "youtube"), library.Archive.Root);

        await library.ScanAsync();

        var videos = await ListAsync(library, row["looks_at"].Split(' ')[1..]);
        Assert.Equal(row["expected"].Split("; ").Order(), videos.Order());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    public async Task A_show_of_pinchflat_gives_its_videos_and_its_channel(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        await using var library = await ScannedLibrary.CreateAsync();
        const string Show = "youtube/shows/My name for it";
        library.Add(
            $"{Episode}.mkv", $"{Episode}-thumb.jpg", $"{Show}/poster.jpg", $"{Show}/fanart.jpg", $"{Show}/banner.jpg");
        library.Archive.Write(
            $"{Episode}.nfo", [.. encoding.Preamble, .. encoding.GetBytes(EpisodeNfo.ReplaceLineEndings("\r\n"))]);
        library.Archive.Write(
            $"{Show}/tvshow.nfo",
            $"<tvshow><title>Brass - Videos</title><plot>Metal.</plot><uniqueid type='youtube'>{Channel}</uniqueid></tvshow>");

        await library.ScanAsync();

        Assert.Equal(
            [$"gearsVideo0 | Zahnräder & more | 2016-12-18 | {Episode}-thumb.jpg"],
            await ListAsync(library, "id", "title", "published", "picture"));
        Assert.Equal(
            [$"{Channel} | Brass | 1 | Metal. | {Show}/poster.jpg | {Show}/banner.jpg"], await ChannelsAsync(library));
        var details = await DetailsAsync(library);
        Assert.Equal(("Teeth.", "Education"), (details.Description, details.Tags.Single()));
    }

    [Fact]
    public async Task The_tags_of_ytdl_sub_give_a_video_and_its_folder_gives_the_pictures()
    {
        await using var library = await ScannedLibrary.CreateAsync();
        await library.Archive.AddMediaAsync(
            "youtube/Gym/Season 2024/s2024.e082201 - Rings.mp4",
            2,
            "-metadata", "title=2024-08-22 - Rings: a start",
            "-metadata", "show=Gym",
            "-metadata", "date=2024-08-22",
            "-metadata", "synopsis=https://www.youtube.com/watch?v=ringsVideo0\n\nHold on.");
        library.Add("youtube/Gym/poster.jpg", "youtube/Gym/fanart.jpg", "youtube/No videos/poster.jpg");

        await library.ScanAsync();

        Assert.Equal(
            ["ringsVideo0 | Rings: a start | 2024-08-22"], await ListAsync(library, "id", "title", "published"));
        Assert.Equal(["Gym | Gym | 1 | youtube/Gym/poster.jpg | youtube/Gym/fanart.jpg"], await ChannelsAsync(library));
        Assert.Equal("Hold on.", (await DetailsAsync(library)).Description);
    }

    [Fact]
    public async Task The_tag_of_tube_archivist_gives_the_channel_the_counts_and_the_playlist()
    {
        var tag = JsonSerializer.Serialize(new
        {
            video = new
            {
                youtube_id = "planeVideo0",
                title = "A plane",
                published = 1_684_065_600,
                tags = (string[])["wood"],
                stats = new { view_count = 7, like_count = 3 },
                channel = new { channel_id = Channel, channel_name = "Bench", channel_description = "Tools." },
            },
            playlists = new[] { new { playlist_id = "PLtools", playlist_name = "Hand tools" } },
        });
        await using var library = await ScannedLibrary.CreateAsync();
        await library.Archive.AddMediaAsync("youtube/moved/renamed.mkv", 2, "-metadata", $"ta={tag}");

        await library.ScanAsync();

        Assert.Equal(
            ["planeVideo0 | A plane | 2023-05-14 | 7"], await ListAsync(library, "id", "title", "published", "views"));
        Assert.Equal([$"{Channel} | Bench | 1 | Tools."], await ChannelsAsync(library));
        Assert.Equal(["wood"], (await DetailsAsync(library)).Tags);
        Assert.Equal(["Hand tools"], await library.Database.Sql.ListAsync<string>("SELECT title FROM playlists"));
    }

    [Fact]
    public async Task A_folder_of_tubesync_joins_the_channel_that_its_name_is_a_slug_of()
    {
        await using var library = await ScannedLibrary.CreateAsync();
        await library.Archive.AddVideoAsync("described01");
        library.Add("youtube/video/channel-a/2021-08-13_channel-a_wings_wingsVideo0_1080p-vp9-opus.mkv");
        library.Add("youtube/video/channel-a/poster.jpg");

        await library.ScanAsync();

        Assert.Equal([$"{Channel} | Channel A | 2 | youtube/video/channel-a/poster.jpg"], await ChannelsAsync(library));
    }

    [Fact]
    public async Task A_video_that_gets_its_real_id_keeps_its_marks_and_its_old_id_leads_to_it()
    {
        await using var library = await ScannedLibrary.CreateAsync();
        library.Add($"{Episode}.mkv");
        await library.ScanAsync();
        await library.MarkAsync($"{Episode}.mkv");
        var oldId = Assert.Single(await ListAsync(library, "id"));
        Assert.StartsWith("file-", oldId);

        library.Archive.Write($"{Episode}.nfo", EpisodeNfo);
        await library.ScanAsync();

        Assert.Equal(["gearsVideo0"], await ListAsync(library, "id"));
        Assert.Equal([$"{Episode}.mkv"], await library.MarkedAsync());
        Assert.Empty(await library.MissingAsync());
        var current = $"SELECT {VideoItems.CurrentIdOfAsked} FROM (SELECT @oldId) AS asked (id)";
        Assert.Equal("gearsVideo0", await library.Database.Sql.FirstAsync<string>(current, new { oldId }));
    }

    private static Task<List<string>> ListAsync(ScannedLibrary library, params string[] fields)
    {
        var columns = fields.Select(field => field switch
        {
            "channelTitle" => "(SELECT title FROM channels WHERE id = channel_id)",
            "channelId" => "channel_id",
            "published" => "to_char(published AT TIME ZONE 'UTC', 'YYYY-MM-DD')",
            "picture" => $"(SELECT picture FROM {VideoItems.FilesOfV})",
            _ => field,
        });
        return library.Database.Sql.ListAsync<string>(
            $"SELECT concat_ws(' | ', {string.Join(", ", columns)}) FROM videos v");
    }

    private static Task<List<string>> ChannelsAsync(ScannedLibrary library) => library.Database.Sql.ListAsync<string>(
        "SELECT concat_ws(' | ', id, title, video_count, description, avatar, banner) FROM channels");

    private static async Task<VideoDetails> DetailsAsync(ScannedLibrary library) =>
        Sql.FromJson<VideoDetails>(
            Assert.Single(await library.Database.Sql.ListAsync<string>("SELECT details FROM video_details")));
}
