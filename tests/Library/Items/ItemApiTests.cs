using System.Net;
using System.Text;
using System.Text.Json;
using Lada.Tests.Features.Series;
using Lada.Tests.Library.Checksums;
using SkiaSharp;

namespace Lada.Tests.Library.Items;

/// <summary>One Lada with an item of each kind. Tests that change state use an account of their own.</summary>
public class ItemApiTests(ItemApiTests.Everything fixture) : IClassFixture<ItemApiTests.Everything>
{
    private const string Film = "video/movies/Dust (1952)";

    private TestLada Lada => fixture.Lada;

    private LadaClient Admin => Lada.Admin;

    [Fact]
    public async Task Every_sections_answers_name_an_item_that_no_other_has()
    {
        var podcast = (await Lada.IdsAsync("/api/podcasts"))[0];
        string[] items =
        [
            await FirstItemAsync("/api/videos?sort=title"),
            (await Admin.EpisodesAsync("harbour"))[0].Text("item")!,
            (await Admin.EpisodesAsync("optics"))[0].Text("item")!,
            await FirstItemAsync("/api/movies"),
            await FirstItemAsync("/api/discs"),
            await FirstItemAsync($"/api/podcasts/{podcast}/episodes"),
            await FirstItemAsync("/api/tracks"),
            await FirstItemAsync("/api/photos"),
        ];

        var answers = await Task.WhenAll(items.Select(item => Admin.JsonAsync($"/api/items/{item}")));

        Assert.Equal(items, answers.Select(answer => answer.Text("item")).Distinct());
        Assert.Equal(
            [
                "video Grey herons", "episode Fog", "lecture Lenses", "movie Dust", "disc Spurs", "podcastEpisode Hinges", "track Song",
                "photo a.jpg",
            ],
            answers.Select(answer => $"{answer.Text("kind")} {answer.Text("title")}"));
        Assert.All(answers, answer => Assert.All(answer.GetProperty("files").EnumerateArray(), file =>
            Assert.Equal(new FileInfo(Lada.Archive[file.Text("path")!]).Length, file.GetProperty("size").GetInt64())));
        Assert.Equal(2, answers[4].GetProperty("files").GetArrayLength());
    }

    [Fact]
    public async Task A_file_has_its_streams_and_is_the_users()
    {
        await Admin.VerifyAsync();
        var file = (await Admin.JsonAsync($"/api/items/{await FirstItemAsync("/api/movies")}")).GetProperty("files")[0];

        Assert.Equal(["video", "audio", "subtitle"], file.Each("kind", "streams"));
        Assert.Equal(["h264", "ac3", "subrip"], file.Each("codec", "streams"));
        var sound = file.GetProperty("streams")[1];
        Assert.Equal(("fre", "6"), (sound.Text("language"), sound.Text("channels")));
        Assert.Equal((false, Keeping.Sha256(Lada.Archive[file.Text("path")!])), (file.Flag("madeByLada"), file.Text("sha256")));
    }

    [Fact]
    public async Task Subtitles_beside_a_file_and_inside_it_come_as_webvtt()
    {
        var film = await Admin.JsonAsync($"/api/items/{await FirstItemAsync("/api/movies")}");

        Assert.Equal(["de", "en", "fr", "ita"], film.Each("language", "subtitles"));
        Assert.Equal(["True", "False", "False", "True"], film.Each("forced", "subtitles"));
        var texts = await Task.WhenAll(film.Each("url", "subtitles").Select(url => Lada.Viewer.GetStringAsync(url)));
        Assert.All(texts, text => Assert.StartsWith("WEBVTT", text));
        Assert.Equal(["Grüße", "Café", "Café", "Ciao"], texts.Select(text => text.TrimEnd().Split('\n')[^1]));
        Assert.Equal(HttpStatusCode.NotFound, await Lada.Viewer.StatusAsync($"/api/items/{film.Text("item")}/subtitles/1.vtt"));
    }

    [Fact]
    public async Task Progress_is_the_callers_own_and_the_latest_comes_first()
    {
        using var ann = await SignedInAsync("ann");
        var (video, track) = (await FirstItemAsync("/api/videos?sort=title"), await FirstItemAsync("/api/tracks"));
        await ChangeAsync(ann, "PUT", $"{video}/progress", new { position = 61.5 });
        await ChangeAsync(ann, "PUT", $"{track}/progress", new { position = 1 });
        await ChangeAsync(ann, "PUT", $"{video}/favorite");

        var mine = await ann.JsonAsync($"/api/items/{video}");
        Assert.Equal(("61.5", false, true), (mine.Text("position"), mine.Flag("watched"), mine.Flag("favorite")));
        Assert.Equal([track, video], (await ann.JsonAsync("/api/continue")).Each("item"));
        var theirs = await Lada.Viewer.JsonAsync($"/api/items/{video}");
        Assert.Equal(("0", false), (theirs.Text("position"), theirs.Flag("favorite")));
        Assert.Equal(0, await Lada.Viewer.TotalAsync("/api/continue"));

        await ChangeAsync(ann, "PUT", $"{video}/progress", new { position = 590 });
        Assert.Equal([track], (await ann.JsonAsync("/api/continue")).Each("item"));
        Assert.Equal([video, track], (await ann.JsonAsync("/api/history")).Each("item"));
        Assert.Equal(["1", "0"], (await ann.JsonAsync("/api/history")).Each("playCount"));
        Assert.True((await ann.JsonAsync("/api/videos/herons")).Flag("watched"));
    }

    [Fact]
    public async Task A_tick_is_the_same_by_its_item_and_by_its_section()
    {
        using var ben = await SignedInAsync("ben");
        var episodes = await ben.EpisodesAsync("harbour");
        await ChangeAsync(ben, "PUT", $"{episodes[0].Text("item")}/watched");
        Assert.Equal(episodes[1].Text("id"), (await ben.JsonAsync("/api/series/harbour")).Text("next"));
        Assert.Equal(0, await ben.TotalAsync("/api/history"));

        // VLC is given the file and reports nothing, so the episode has been started and not finished.
        await ben.FollowAsync("next=harbour");
        var started = await ben.JsonAsync($"/api/items/{episodes[1].Text("item")}");
        Assert.Equal((true, JsonValueKind.Null), (started.Flag("watched"), started.GetProperty("finishedAt").ValueKind));
        Assert.Equal([episodes[1].Text("item")!], (await ben.JsonAsync("/api/history")).Each("item"));

        await ChangeAsync(ben, "DELETE", $"{episodes[0].Text("item")}/watched");
        Assert.Equal("S01E02 - Thaw", await ben.WatchedAsync("harbour"));
    }

    [Fact]
    public async Task A_tick_changes_no_revision_that_other_people_depend_on()
    {
        const string Revisions = "SELECT (SELECT sum(revision) FROM card_revisions) || ' ' || (SELECT sum(revision) FROM parent_revisions)";
        using var cat = await SignedInAsync("cat");
        var before = await SharedPostgres.ExecuteAsync(Lada.Database, Revisions);
        await cat.JsonAsync("/api/videos");

        await ChangeAsync(cat, "PUT", $"{await FirstItemAsync("/api/videos?sort=title")}/watched");

        Assert.Equal(["True", "False"], (await cat.JsonAsync("/api/videos?sort=title")).Each("watched"));
        Assert.Equal(before, await SharedPostgres.ExecuteAsync(Lada.Database, Revisions));
    }

    [Theory]
    [InlineData("""{"position":-1}""", "0 or more")]
    [InlineData("{}", "0 or more")]
    [InlineData("""{"position":61500}""", "in seconds")]
    [InlineData("""{"position":1e999}""", "position")]
    [InlineData("""{"position":"1:30"}""", "position")]
    public async Task A_wrong_position_is_refused_with_the_reason(string body, string reason)
    {
        var video = await FirstItemAsync("/api/videos?sort=title");
        using var answer = await Admin.PutAsync($"/api/items/{video}/progress", new StringContent(body, Encoding.UTF8, "application/json"));
        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Contains(reason, await answer.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("GET", "nothing")]
    [InlineData("PUT", "nothing/watched")]
    [InlineData("DELETE", "no%20such/favorite")]
    [InlineData("PUT", "nothing/progress")]
    public async Task An_unknown_item_is_not_found(string method, string path) =>
        Assert.Equal(404, (await Admin.TryAsync(method, $"/api/items/{path}", method == "GET" ? null : new { position = 1 })).Status);

    [Theory]
    [InlineData("fog", "episode Fog")]
    [InlineData("harbour tha", "episode Thaw")]
    [InlineData("harbour", "series Harbour")]
    [InlineData("lenses", "lecture Lenses")]
    [InlineData("western", "movie Dust (1952)")]
    [InlineData("https://www.youtube.com/watch?v=herons&t=5", "video Grey herons")]
    [InlineData("youtu.be/herons", "video Grey herons")]
    [InlineData("herons patient", "moment Grey herons")]
    [InlineData("wolves patient", "")]
    public async Task The_search_finds(string text, string expected)
    {
        await Admin.PutAsync($"/api/movies/{await FirstItemAsync("/api/movies")}/tags/Western", null);
        var query = $"search?q={Uri.EscapeDataString(text)}";

        var hits = await Lada.Viewer.JsonAsync($"/api/{query}");

        Assert.Equal(expected, string.Join("; ", hits.Each("kind").Zip(hits.Each("title"), (kind, title) => $"{kind} {title}")));
        var links = (await Lada.Viewer.GetStringAsync($"/{query}")).Links().Select(link => link.Href);
        Assert.Empty(hits.Each("url").Except(links));
    }

    [Fact]
    public async Task The_search_shows_all_places_in_a_video()
    {
        var page = await Lada.Viewer.GetStringAsync("/search?q=patient");
        Assert.Equal(100, page.Split("class=\"time\"").Length - 1);

        var all = await Lada.Viewer.GetStringAsync(page.Links().Single(link => link.Text == "All places in this video").Href);
        Assert.Contains("120 places", all);
        Assert.Equal(120, await Lada.Viewer.TotalAsync("/api/moments?q=patient&video=herons"));
    }

    private static async Task ChangeAsync(LadaClient client, string method, string path, object? body = null) =>
        Assert.Equal(204, (await client.TryAsync(method, $"/api/items/{path}", body)).Status);

    // A page's script sends the page's form token with each call.
    private async Task<LadaClient> SignedInAsync(string name)
    {
        var client = await Lada.SignedInAsync(name);
        client.DefaultRequestHeaders.Add("RequestVerificationToken", (await client.GetStringAsync("/movies")).FormTokenIn());
        return client;
    }

    private async Task<string> FirstItemAsync(string list) => (await Admin.JsonAsync(list)).Each("item")[0];

    public sealed class Everything : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            var video = await archive.AddVideoAsync("herons", new { title = "Grey herons" });
            var cues = Enumerable.Range(0, 120)
                .Select(i => $"00:{i / 60:00}:{i % 60:00},000 --> 00:59:00,000\nA patient bird, number {i}\n");
            archive.Write(Path.ChangeExtension(video, ".en.srt"), string.Join('\n', cues));
            await archive.AddVideoAsync("wolves", new { title = "Wolves" });
            await archive.AddDistinctAsync(
                "video/series/Harbour/S01E01 - Fog.mkv", "video/series/Harbour/S01E02 - Thaw.mkv", "video/lectures/Optics/01 Lenses.mkv",
                "audio/podcasts/Shed/2024-03-04 Hinges.mp3", "audio/music/Band/Album/01 Song.mp3");
            archive.Write("video/dvd/Spurs/VIDEO_TS/VTS_01_1.VOB", "one");
            archive.Write("video/dvd/Spurs/VIDEO_TS/VTS_01_2.VOB", "two");
            archive.Write("photos/Trip/a.jpg", TestArchive.Picture(16, 16, SKColors.Red, SKEncodedImageFormat.Jpeg));

            archive.Write(".inside.srt", "1\n00:00:00,100 --> 00:00:01,900\nCiao\n");
            archive.Write($"{Film}.de.forced.srt", "1\n00:00:00,100 --> 00:00:01,900\nGrüße\n");
            const string Styled = "[Script Info]\r\nScriptType: v4.00+\r\n\r\n[Events]\r\n"
                + "Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\r\n"
                + "Dialogue: 0,0:00:00.10,0:00:01.90,Default,,0,0,0,,{\\pos(1,1)}Café\r\n";
            archive.Write($"{Film}.en.ass", Encoding.Latin1.GetBytes(Styled));
            archive.Write($"{Film}.fr.ass", Styled.Replace("\r\n", "\r"));
            await Shell.RunAsync(
                "ffmpeg", "-v", "error", "-i", archive[video], "-i", archive[".inside.srt"], "-map", "0:v", "-map", "0:a", "-map", "1",
                "-c", "copy", "-c:a", "ac3", "-ac", "6", "-metadata:s:a", "language=fre", "-metadata:s:s", "language=ita",
                "-disposition:s", "forced", archive[$"{Film}.mkv"]);
        }
    }
}
