using Lada.Grains.Features.Series;
using Lada.Tests.Library.Playback;

namespace Lada.Tests.Library.Items;

/// <summary>Series and movies as media centres lay them out.</summary>
[Fast]
public sealed class VideoLayoutTests : IAsyncLifetime
{
    private const string Series = "video/series";
    private const string Movies = "video/movies";

    private ScannedLibrary library = null!;

    private TestArchive Archive => library.Archive;

    public async ValueTask InitializeAsync() => library = await ScannedLibrary.CreateAsync();

    public ValueTask DisposeAsync() => library.DisposeAsync();

    [Fact]
    public async Task Extras_go_to_their_movies_and_one_with_no_movie_is_listed_itself()
    {
        Add(
            Movies,
            "Dust (1952).mkv", "Dust (1952)-trailer.mkv", "Lost (2030)-trailer.mkv", "Disney/Mulan.mkv",
            "Spurs/grp-sprs.mkv",
            "Way (2000)/Way (2000).mkv", "Way (2000)/Extras/Deleted Scenes/Gate.mkv", "Way (2000)/Rain-short.mkv",
            "Way (2000)/Sample/a.mkv",
            "Studio/Cars (2006).mkv", "Studio/Shorts/Lamp (1986).mkv", "Shorts/The-Big-Short.mkv",
            "Zed (1970)/Zed_t00.mkv", "Zed (1970)/Making of.mkv", "Zed (1970)/Zed_t01.mkv");

        await library.ScanAsync();

        Assert.Equal(
            [
                "Cars (2006)", "Dust (1952) + Trailer: Trailer", "Lamp (1986)", "Lost (2030) – Trailer ()", "Mulan ()",
                "Spurs ()",
                "The-Big-Short ()", "Way (2000) + Deleted scene: Gate + Short: Rain",
                "Zed (1970) + Behind the scenes: Making of + Extra: Zed Title 1",
            ],
            await library.DescribeMoviesAsync());
    }

    [Fact]
    public async Task Extras_of_a_series_and_of_an_episode_stay_out_of_the_order()
    {
        Add(
            $"{Series}/Ship",
            "Season 1/S01E01.mkv", "Season 1/S01E01-deleted.mkv", "Season 1/ship-s01e02-the-interview.mkv",
            "Season 1/Featurettes/Ropes.mkv",
            "Shorts/S01E03.mkv", "Extras/S00E01.mkv", "trailer.mkv",
            "Season 2/Disc 1/B1_t01.mkv", "Season 2/Disc 1/C1_t00.mkv");
        Archive.Write($"{Series}/Ship/Season 3.iso", "an image");

        Assert.Contains(
            "Season 3.iso: Lada does not read disc images among series",
            Assert.Single(await library.ScanForProblemsAsync()));

        var guide = (await library.SeriesAsync())["Ship"];
        Assert.Equal(
            ["S01E01.mkv", "ship-s01e02-the-interview.mkv", "S01E03.mkv", "C1_t00.mkv", "B1_t01.mkv"],
            guide.WatchOrder());
        Assert.Equal(
            ["Deleted scene", "Featurette", "Trailer"], guide.View().Extras.Select(extra => extra.Extra).Order());
        Assert.Equal("Deleted scene", Assert.Single(guide.View(guide.Episodes.First()).Extras).Extra);
        Assert.Equal(6, guide.Card().EpisodeCount);
    }

    [Fact]
    public async Task A_Blu_rays_clips_play_in_the_order_of_its_playlist()
    {
        const string Disc = $"{Movies}/Line (2012)/BDMV";
        foreach (var clip in new[] { "00001", "00002", "00003" })
        {
            library.Add($"{Disc}/STREAM/{clip}.mkv");
        }

        Archive.Write($"{Disc}/PLAYLIST/00800.mpls", BluRayTests.Write(new([new("00003", 2), new("00001", 2)])));
        Archive.Write($"{Disc}/index.nfo", "<movie><title>Branch</title></movie>");

        await library.ScanAsync();

        var movie = Assert.Single((await library.MoviesAsync()).Movies);
        Assert.Equal(("Branch", 2012), (movie.Title, movie.Year));
        Assert.Equal(["00003.mkv", "00001.mkv"], movie.Parts.Select(part => Path.GetFileName(part.Path)));
    }

    [Fact]
    public async Task An_NFO_file_is_read_when_it_comes_changes_and_goes_and_the_items_stay()
    {
        library.Add($"{Movies}/Way (2000)/Way.mkv", $"{Series}/Ship/Season 1/Fog.mkv");
        await library.ScanAsync();
        var before = (await library.ListAsync()).ConvertAll(file => (file.Item, file.Parent));
        string[] nfos =
            [$"{Movies}/Way (2000)/movie.nfo", $"{Series}/Ship/tvshow.nfo", $"{Series}/Ship/Season 1/Fog.nfo"];

        foreach (var word in new[] { "Old", "Newer" })
        {
            Archive.Write(nfos[0], $"<movie><title>{word} Way</title></movie>");
            Archive.Write(nfos[1], $"<tvshow><title>{word} Ship</title></tvshow>");
            Archive.Write(
                nfos[2], $"<episodedetails><title>{word} Fog</title><episode>{word.Length}</episode></episodedetails>");
            Assert.Equal(
                [$"{word} Way (2000)", $"{word} Ship", $"S1 E{word.Length} {word} Fog"], await ScanTitlesAsync());
        }

        Array.ForEach(nfos, library.Delete);
        Assert.Equal(["Way (2000)", "Ship", "Fog"], await ScanTitlesAsync());
        Assert.Equal(before, (await library.ListAsync()).ConvertAll(file => (file.Item, file.Parent)));

        async Task<List<string>> ScanTitlesAsync()
        {
            await library.ScanAsync();
            var (title, guide) = Assert.Single(await library.SeriesAsync());
            return [.. await library.DescribeMoviesAsync(), title, .. guide.Labels()];
        }
    }

    [Fact]
    public async Task Subtitles_in_a_Subs_folder_follow_its_changes_and_those_of_the_video()
    {
        const string Season = $"{Series}/Ship/Season 1";
        Add(Season, "S01E01.mkv", "S01E02.mkv");
        await library.ScanAsync();

        Archive.Write($"{Season}/Subs/S01E01/3_German.srt", "");
        Archive.Write($"{Season}/Subs/S01E02.fre.forced.srt", "");
        Archive.Write($"{Season}/Subs/S01E03/2_English.srt", "");
        Assert.Equal(["de", "fr.forced"], await ScanLanguagesAsync());

        Archive.Write($"{Season}/S01E01.nl.srt", "");
        library.Delete($"{Season}/Subs/S01E02.fre.forced.srt");
        Assert.Equal(["nl de", ""], await ScanLanguagesAsync());

        async Task<IEnumerable<string>> ScanLanguagesAsync()
        {
            await library.ScanAsync();
            return (await library.SeriesAsync())["Ship"].Episodes.Select(LanguagesOf);
        }

        static string LanguagesOf(Episode episode) =>
            string.Join(' ', episode.File.Contents.Subtitles.Select(one => one.Language));
    }

    // The rows are set back to what the last release made of these paths:
    // one series "H", an extra as a special, and a movie "shorts".
    [Fact]
    public async Task What_the_last_release_has_misread_keeps_its_ids_ticks_and_address()
    {
        string[] paths =
        [
            $"{Movies}/Boat (2019)/Boat.mkv", $"{Movies}/Boat (2019)/shorts/Two.mkv", $"{Movies}/Disney/Mulan.mkv",
            $"{Series}/H/Harbour/Extras/Bloopers.mkv", $"{Series}/H/Harbour/Season 1/S01E01.mkv",
            $"{Series}/H/Hill/Season 1/S01E02.mkv",
        ];
        library.Add(paths);
        await library.ScanAsync();
        await library.Database.Sql.ExecuteAsync(
            """
            DELETE FROM series;
            INSERT INTO series VALUES ('h', 'h ', 'H', NULL, 'h', 'h', 'series', '');
            UPDATE items SET parent = 'h' WHERE library = 'series';
            UPDATE files SET parent = 'h', home = 'video/series/H',
                reading = '{"series":{"title":"H"},"name":{}}' WHERE library = 'series';
            UPDATE files SET slot = '0  bloopers' WHERE path LIKE '%Bloopers%';
            UPDATE files SET slot = 'shorts ', reading = '{"title":"shorts"}' WHERE path LIKE '%Two%';
            UPDATE files SET slot = 'disney ', reading = '{"title":"Disney"}' WHERE path LIKE '%Mulan%';
            UPDATE files SET scan_item = 'old ' || scan_item;
            UPDATE scanned_items SET item = 'old ' || item;
            UPDATE scanned_folders SET stamp = 1
            """);
        foreach (var path in paths)
        {
            await library.MarkAsync(path);
        }

        var before = (await library.ListAsync()).ConvertAll(file => (file.Id, file.Item));

        await library.ScanAsync();

        Assert.Equal(before, (await library.ListAsync()).ConvertAll(file => (file.Id, file.Item)));
        Assert.Equal(paths, await library.MarkedAsync());
        Assert.Empty(await library.MissingAsync());
        Assert.Equal(["Boat (2019) + Short: Two", "Mulan ()"], await library.DescribeMoviesAsync());
        Assert.Equal(["Harbour", "Hill"], (await library.SeriesAsync()).Keys);
        Assert.Matches("^(harbour|hill)$", await new SeriesListGrain(library.Database.Sql).FollowAsync("h"));
    }

    private void Add(string folder, params string[] paths) => library.Add(paths.Select(path => $"{folder}/{path}"));
}
