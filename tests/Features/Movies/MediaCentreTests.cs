using System.Net;
using System.Text.Json;
using Lada.Tests.Features.Series;
using SkiaSharp;

namespace Lada.Tests.Features.Movies;

/// <summary>
/// Movies and series with NFO files, pictures and extras, in two libraries each. A child sees only the second ones.
/// </summary>
public sealed class MediaCentreTests(MediaCentreTests.Household home) : IClassFixture<MediaCentreTests.Household>
{
    private LadaClient Admin => home.Lada.Admin;

    [Fact]
    public async Task A_movie_has_its_NFO_files_facts_its_backdrop_its_extras_and_its_collection()
    {
        var id = await IdOfAsync("Secret Meadow");

        var movie = await Admin.JsonAsync($"/api/movies/{id}");
        var page = await Admin.GetStringAsync($"/movies/movie/{id}");

        Assert.Equal(
            ("2017", "Stones move.", "PG"), (movie.Text("year"), movie.Text("plot"), movie.Text("certificate")));
        Assert.Equal(["Secret Lead"], movie.Each("name", "cast"));
        Assert.Equal("""{"imdb":"tt0000012"}""", movie.Text("providerIds"));
        Assert.Equal("Secret Meadow", (await Admin.JsonAsync($"/api/items/{id}")).Text("title"));
        Assert.All(
            ["Stones move.", "7.5", "Secret Lead", "Secret Reel", "Open Field"], text => Assert.Contains(text, page));
        Assert.Equal((1600, 900), await SizeOfAsync(movie.Text("backdrop")!));
    }

    [Theory]
    [InlineData("movies?genre=secret%20genre", "Secret Meadow")]
    [InlineData("movies?year=2019", "Open Field")]
    [InlineData("movies?collection=Fields&sort=year", "Open Field,Secret Meadow")]
    [InlineData("movies?person=secret+lead", "Secret Meadow")]
    [InlineData("movies?q=wiese", "Secret Meadow")]
    [InlineData("movies?genre=Drama&year=1900", "")]
    [InlineData("series?genre=Nautical", "The Ship")]
    [InlineData("series?year=2020", "The Ship")]
    [InlineData("series?q=schiff", "The Ship")]
    public async Task Lists_are_filtered_by_what_NFO_files_say(string list, string titles)
    {
        Assert.Equal(titles, string.Join(',', (await Admin.JsonAsync($"/api/{list}")).Each("title")));
        var page = list.Contains("?q=", StringComparison.Ordinal)
            ? $"search?{list.Split('?')[1]}"
            : list.Replace("series?", "videos?");
        Assert.Equal(titles, string.Join(',', (await Admin.GetStringAsync($"/{page}")).CardTitles()));
    }

    [Fact]
    public async Task A_year_that_is_no_number_is_refused() =>
        Assert.Contains(
            "year must be a number", (await Admin.TryAsync("GET", "/api/movies?year=soon")).Body.ToString());

    [Fact]
    public async Task A_series_spans_two_libraries_and_has_its_plots_and_season_posters()
    {
        var series = await Admin.JsonAsync("/api/series/ship");
        var page = await Admin.GetStringAsync("/videos/series/ship");

        Assert.Equal(["Calm", "Secret Storm"], series.Each("title", "episodes"));
        Assert.Equal(["Maiden Voyage", "Season 2"], series.Each("title", "seasons"));
        Assert.All(["All at sea.", "No wind.", "Setting out.", "Ropes"], text => Assert.Contains(text, page));
        foreach (var poster in series.Each("poster", "seasons"))
        {
            Assert.Equal((400, 600), await SizeOfAsync(poster));
        }
    }

    [Fact]
    public async Task An_extra_plays_and_keeps_a_position_of_its_own()
    {
        var series = await Admin.JsonAsync("/api/series/ship");
        var extra = Assert.Single(series.Each("item", "extras"));

        await Admin.CallAsync("PUT", $"/api/items/{extra}/progress", new { position = 60 });

        Assert.Equal("60", (await Admin.JsonAsync($"/api/items/{extra}")).Text("position"));
        Assert.Contains("Ropes", await Admin.GetStringAsync($"/play/{extra}"));
        Assert.Equal(["Ropes"], (await Admin.GetStringAsync($"/play/{extra}.m3u")).Entries().Take(1));
        Assert.Equal(series.Text("next"), (await Admin.JsonAsync("/api/series/ship")).Text("next"));
    }

    [Fact]
    public async Task VobSub_files_and_a_Subs_folder_are_offered()
    {
        var id = await IdOfAsync("Secret Meadow");

        var subtitles = (await Admin.JsonAsync($"/api/items/{id}")).GetProperty("subtitles").EnumerateArray();
        var playback = await Admin.JsonAsync($"/api/items/{id}/playback");

        Assert.Equal(
            [("fr", true), ("en", false)],
            subtitles.Select(one => (one.Text("language"), one.GetProperty("url").ValueKind == JsonValueKind.String)));
        Assert.Equal(["fr", "en"], playback.Each("language", "subtitles"));
    }

    [Theory]
    [InlineData("Secret Folder")]
    [InlineData("Secret Image")]
    public async Task A_DVD_among_the_movies_plays_in_a_browser_and_in_other_players(string title)
    {
        var id = await IdOfAsync(title);

        var playback = await Admin.JsonAsync($"/api/items/{id}/playback");
        var stream = (await Admin.GetStringAsync($"/movies/movie/{id}.m3u"))
            .Split('\n')
            .Single(line => line.StartsWith("http", StringComparison.Ordinal));

        Assert.InRange(playback.GetProperty("duration").GetDouble(), 0.9, 1.1);
        Assert.Contains("#EXT-X-STREAM-INF", await Admin.GetStringAsync(playback.Text("url")));
        Assert.Equal(home.DvdTitle, await Admin.GetByteArrayAsync(stream.Trim()));
    }

    [Fact]
    public async Task A_limited_account_learns_nothing_of_the_other_libraries()
    {
        await Admin.CallAsync("PUT", $"/api/movies/{await IdOfAsync("Secret Meadow")}/tags/Secret%20tag");
        var open = await IdOfAsync("Open Field");
        string[] addresses =
        [
            "/", "/movies", "/movies/tags", "/movies/collections", $"/movies/movie/{open}", $"/movies/movie/{open}.m3u",
            "/videos",
            "/videos/series/ship", "/lectures", "/dvd", "/api/movies", $"/api/movies/{open}", "/api/movies/facets",
            "/api/series",
            "/api/series/ship", "/api/series-facets", "/api/lectures", "/api/discs", "/api/search?q=secre",
            "/search?q=secre",
        ];

        foreach (var address in addresses)
        {
            var answer = await home.Child.GetStringAsync(address);
            Assert.False(answer.Contains("secret", StringComparison.OrdinalIgnoreCase), address);
        }

        Assert.Equal(["Open Field"], (await home.Child.JsonAsync("/api/movies")).Each("title"));
        Assert.Equal(2, (await Admin.JsonAsync($"/api/movies/{open}")).GetProperty("files").GetArrayLength());
        Assert.Equal(["1"], (await home.Child.JsonAsync("/api/series")).Each("episodeCount"));
    }

    [Fact]
    public async Task What_is_hidden_answers_like_what_does_not_exist()
    {
        var movie = await IdOfAsync("Secret Meadow");
        var episode = await Admin.EpisodeIdAsync("S02E01 - Secret Storm", "ship");
        var disc = (await Admin.JsonAsync("/api/discs")).Each("id")[0];
        var course = (await Admin.JsonAsync("/api/lectures")).Each("id")[0];
        (string Address, string Id)[] hidden =
        [
            ("/movies/movie/ID", movie), ("/api/movies/ID", movie), ("/videos/series/ID", "secret-show"),
            ("/api/series/ID", "secret-show"),
            ("/videos/series/ID/subtitles/playing.srt", "secret-show"), ("/videos?next_season=ID.s1", "secret-show"),
            ("/videos/episode/ID", episode), ("/videos/episode/ID.m3u", episode),
            ("/pictures/season/ID.jpg?season=2", episode),
            ("/pictures/backdrop/ID.jpg", movie), ("/dvd/ID/1.vob", disc), ("/lectures/series/ID", course),
        ];

        foreach (var (address, id) in hidden)
        {
            using var answer = await home.Child.GetAsync(address.Replace("ID", id));
            Assert.True(answer.StatusCode == HttpStatusCode.NotFound, address);
        }
    }

    [Fact]
    public async Task A_limited_account_changes_tags_only_on_what_it_sees_and_only_if_it_may()
    {
        var secret = await IdOfAsync("Secret Image");
        var open = await IdOfAsync("Open Field");
        await Admin.CallAsync("PUT", $"/api/movies/{secret}/tags/Both");
        await Admin.CallAsync("PUT", $"/api/movies/{open}/tags/Both");

        await home.Child.SubmitAsync(
            "/movies/tags", "/movies/tags", ("tag", "Mine"), ("edited", "Both"), ("movie", secret));

        Assert.Equal(["Open Field"], (await Admin.JsonAsync("/api/movies?tag=Mine")).Each("title"));
        Assert.Equal(["Secret Image"], (await Admin.JsonAsync("/api/movies?tag=Both")).Each("title"));

        using var guest = await home.Lada.SignedInAsync("guest");
        await Admin.CallAsync("PATCH", "/api/accounts/guest", new { mayChangeShared = false });
        using var refusal = await guest.SubmitAsync("/movies", $"/movies/movie/{open}", ("remove", "Mine"));
        Assert.Equal(HttpStatusCode.Forbidden, refusal.StatusCode);
    }

    [Fact]
    public async Task The_player_for_browsers_with_no_javascript_has_the_subtitles_of_text()
    {
        var page = await Admin.GetStringAsync($"/movies/movie/{await IdOfAsync("Secret Meadow")}");
        var track = Assert.Single(page.Split("<track ").Skip(1));
        var address = WebUtility.HtmlDecode(track.Split("src=\"")[1].Split('"')[0]);
        Assert.Matches("(?s)^WEBVTT.*Bonjour", await Admin.GetStringAsync(address));
    }

    private async Task<string> IdOfAsync(string title) =>
        Assert.Single((await Admin.JsonAsync($"/api/movies?q={Uri.EscapeDataString(title)}")).Each("id"));

    private async Task<(int, int)> SizeOfAsync(string picture)
    {
        using var bitmap = SKBitmap.Decode(await Admin.GetByteArrayAsync(picture));
        return (bitmap.Width, bitmap.Height);
    }

    public sealed class Household : IAsyncLifetime
    {
        private static readonly byte[] Picture = TestArchive.Picture(64, 36, SKColors.Teal, SKEncodedImageFormat.Jpeg);

        public byte[] DvdTitle { get; private set; } = [];

        internal TestLada Lada { get; } = new();

        internal LadaClient Child { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            var kids = new TestArchive(Directory.CreateDirectory(Lada.Folder["kids"]).FullName);
            await FillDefaultLibrariesAsync(Lada.Archive);
            await FillChildrensAsync(kids);
            await AddDvdsAsync(Lada.Archive);
            await Lada.StartAsync();

            var libraries = new List<string>();
            foreach (var kind in new[] { "movies", "series", "lectures", "dvd" })
            {
                var path = Directory.CreateDirectory(kids[kind]).FullName;
                var library = new { kind, name = $"Kids {kind}", path };
                libraries.Add((await Lada.Admin.CallAsync("POST", "/api/libraries", library)).Text("id")!);
            }

            await Lada.Admin.ScanAsync();
            Child = await Lada.SignedInAsync("child");
            await Lada.Admin.CallAsync("PATCH", "/api/accounts/child", new { libraries });
        }

        public async ValueTask DisposeAsync()
        {
            Child?.Dispose();
            await Lada.DisposeAsync();
        }

        private static async Task FillDefaultLibrariesAsync(TestArchive archive)
        {
            const string Movie = "video/movies/grp-scmd-1080";
            await archive.AddDistinctAsync(
                $"{Movie}/grp-scmd.mkv", $"{Movie}/Extras/Secret Reel.mkv",
                "video/movies/Secret shelf/Open Field (2019).mkv",
                "video/series/Ship/Season 2/S02E01 - Secret Storm.mkv", "video/series/Secret Show/S01E01.mkv",
                "video/lectures/Secret Course/1.mkv");
            archive.Write(
                $"{Movie}/movie.nfo",
                """
                <movie>
                  <title>Secret Meadow</title><originaltitle>Die Wiese</originaltitle><year>2017</year>
                  <plot>Stones move.</plot>
                  <mpaa>Rated PG</mpaa><rating>7.5</rating><genre>Secret Genre</genre><set>Fields</set>
                  <id>tt0000012</id>
                  <actor><name>Secret Lead</name></actor>
                </movie>
                """);
            archive.Write($"{Movie}/fanart.jpg", Picture);
            archive.Write($"{Movie}/Subs/2_French.srt", "1\n00:00:00,100 --> 00:00:01,900\nBonjour\n");
            archive.Write(
                $"{Movie}/grp-scmd.idx",
                "# VobSub index file, v7\nid: en, index: 0\ntimestamp: 00:00:00:200, filepos: 000000000\n");
            archive.Write($"{Movie}/grp-scmd.sub", new byte[2048]);
            archive.Write("video/series/Ship/Season 2/poster.jpg", Picture);
            archive.Write("video/series/Secret Show/tvshow.nfo", "<tvshow><genre>Secret Genre</genre></tvshow>");
        }

        private static async Task FillChildrensAsync(TestArchive archive)
        {
            await archive.AddDistinctAsync("movies/Open Field (2019).mkv", "series/Ship/Season 1/S01E01.mkv");
            await archive.AddMediaAsync("series/Ship/Featurettes/Ropes.mkv", seconds: 120);
            archive.Write(
                "movies/Open Field (2019).nfo", "<movie><genre>Drama</genre><set><name>Fields</name></set></movie>");
            archive.Write(
                "series/Ship/tvshow.nfo",
                """
                <tvshow>
                  <title>The Ship</title><originaltitle>Das Schiff</originaltitle><premiered>2020-05-01</premiered>
                  <plot>All at sea.</plot>
                  <genre>Nautical</genre>
                </tvshow>
                """);
            archive.Write("series/Ship/season01-poster.jpg", Picture);
            archive.Write(
                "series/Ship/Season 1/season.nfo",
                "<season><title>Maiden Voyage</title><plot>Setting out.</plot></season>");
            archive.Write(
                "series/Ship/Season 1/S01E01.nfo",
                "<episodedetails><title>Calm</title><plot>No wind.</plot></episodedetails>");
        }

        private async Task AddDvdsAsync(TestArchive archive)
        {
            var disc = Directory.CreateDirectory(archive["video/movies/Secret Folder (2001)"]).FullName;
            var title = archive[".title.mpg"];
            await Shell.RunAsync(
                "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "color", "-f", "lavfi", "-i", "sine", "-t", "1",
                "-target", "pal-dvd", title);
            await Shell.RunAsync("env", "VIDEO_FORMAT=PAL", "dvdauthor", "-o", disc, "-t", title);
            await Shell.RunAsync("env", "VIDEO_FORMAT=PAL", "dvdauthor", "-o", disc, "-T");
            await Shell.RunAsync(
                "genisoimage", "-quiet", "-dvd-video", "-o", archive["video/movies/Secret Image (2002).iso"], disc);
            archive.Write(
                "video/dvd/Secret Disc.iso",
                await File.ReadAllBytesAsync(archive["video/movies/Secret Image (2002).iso"]));
            DvdTitle = await File.ReadAllBytesAsync($"{disc}/VIDEO_TS/VTS_01_1.VOB");
        }
    }
}
