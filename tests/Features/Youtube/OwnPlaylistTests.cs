using System.Net;

namespace Lada.Tests.Features.Youtube;

public class OwnPlaylistTests(OwnPlaylistTests.Library fixture) : IClassFixture<OwnPlaylistTests.Library>
{
    private const string New = "/youtube/playlists/new";

    private LadaClient Viewer => fixture.Lada.Viewer;

    [Theory]
    [InlineData("", "d c b a")]
    [InlineData("channel=UCother", "c")]
    [InlineData("channel=UCother&channel=UCaaaaaaaaaaaaaaaaaaaaaa&site=youtube", "c b a")]
    [InlineData("site=not:youtube", "d")]
    [InlineData("text=CAFE", "b a")]
    [InlineData("text='; DROP TABLE videos; --", "")]
    [InlineData("site=' OR ''='", "")]
    [InlineData("from=2021-01-01&until=2022-01-01", "c b")]
    [InlineData("shortest=1,5&longest=5", "c a")]
    [InlineData("smallest=1080", "c b")]
    [InlineData("largest=1080&text=café", "b a")]
    public async Task A_filter_is_typed_data(string fields, string videos)
    {
        var conditions = fields.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(field => field.Split('=', 2))
            .Select(field => (field[0], field[1]));
        var id = await CreateAsync("filter", [.. conditions]);
        Assert.Equal(videos, await VideosAsync(id));
        Assert.Equal(HttpStatusCode.OK, await Viewer.StatusAsync($"/youtube/playlist/{id}/edit"));
    }

    [Theory]
    [InlineData("from", "31/12/2020", "is no date")]
    [InlineData("shortest", "long", "is no length")]
    [InlineData("longest", "1", "begins above where it ends")]
    [InlineData("text", "?!", "need a letter")]
    public async Task A_wrong_field_is_named_and_what_was_typed_stays(string field, string value, string reason)
    {
        using var answer = await Viewer.SubmitAsync(New, $"{New}?kind=filter", ("title", "Kept title"), (field, value), ("shortest", "2"));
        var page = await answer.Content.ReadAsStringAsync();
        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Contains(reason, page);
        Assert.Contains("value=\"Kept title\"", page);
    }

    [Fact]
    public async Task A_filter_on_watched_follows_what_is_played_and_marked()
    {
        var id = await CreateAsync("filter", ("watched", "no"));
        await Viewer.GetAsync($"/data/youtube/{TestArchive.Channel}/b.mkv");
        await Viewer.AskAsync($"/data/youtube/{TestArchive.Channel}/c.mkv", ("User-Agent", "VLC/3.0"), ("Range", "bytes=100-"));
        await Viewer.AskAsync($"/data/youtube/{TestArchive.Channel}/a.mkv", ("User-Agent", "VLC/3.0"), ("Range", "bytes=0-"));
        await Wait.UntilAsync(async () => await VideosAsync(id) == "d c b", "only the played one is gone");

        await Viewer.SubmitAsync(New, "/youtube/video/a/watched", ("watched", "false"));
        await Viewer.SubmitAsync(New, "/youtube/video/d/watched", ("watched", "true"));
        Assert.Equal("c b a", await VideosAsync(id));
    }

    [Fact]
    public async Task A_hand_made_playlist_keeps_its_order_through_edits()
    {
        var id = await CreateAsync("picked", ("title", "Évening mix"));
        await MoveAsync(id, "add", $"c\r\nyoutu.be/a?t=5, {fixture.Lada.Address}/youtube/video/d?t=1 notHereYet1 c");
        await MoveAsync(id, "up", "d");
        await MoveAsync(id, "up", "c");
        await Viewer.SubmitAsync(New, $"/youtube/playlist/{id}/edit", ("title", "Évening mixture"));
        Assert.Equal("c d a", await VideosAsync(id));
        Assert.Contains("1 more not in the archive", await Viewer.GetStringAsync($"/youtube/playlist/{id}"));
        Assert.Equal(["Évening mixture"], (await Viewer.GetStringAsync("/search?q=evening+mix")).CardTitles());

        Assert.Equal(HttpStatusCode.BadRequest, await MoveAsync(id, "add", "b https://example.org/x"));
        await Task.WhenAll(MoveAsync(id, "remove", "d"), MoveAsync(id, "add", "b"));
        Assert.Equal("c a b", await VideosAsync(id));

        await Viewer.SubmitAsync(New, $"/youtube/playlist/{id}/delete");
        Assert.Equal(HttpStatusCode.NotFound, await Viewer.StatusAsync($"/youtube/playlist/{id}"));
        Assert.DoesNotContain(id, await fixture.Lada.IdsAsync("/api/playlists"));
    }

    [Theory]
    [InlineData("a watch this", "watch")]
    [InlineData("Interesting", "Interesting")]
    public async Task Words_are_not_taken_for_videos_and_stay_in_their_box(string typed, string word)
    {
        var id = await CreateAsync("picked");
        using var answer = await Viewer.SubmitAsync(New, $"/youtube/playlist/{id}/edit", ("title", "Made"), ("add", typed));
        var page = await answer.Content.ReadAsStringAsync();
        Assert.Contains($"“{word}” is neither", page);
        Assert.Contains($">{typed}</textarea>", page);
        Assert.Equal("", await VideosAsync(id));
    }

    [Fact]
    public async Task A_video_that_is_not_in_the_archive_is_shown_passed_over_and_can_be_removed()
    {
        var id = await CreateAsync("picked");
        await MoveAsync(id, "add", "a youtu.be/absent b");
        Assert.Contains("aria-label=\"Remove absent\"", await Viewer.GetStringAsync($"/youtube/playlist/{id}/edit"));

        await MoveAsync(id, "up", "b");
        Assert.Equal("b a", await VideosAsync(id));

        await MoveAsync(id, "remove", "absent");
        Assert.DoesNotContain("not in the archive", await Viewer.GetStringAsync($"/youtube/playlist/{id}"));
    }

    [Fact]
    public async Task Parents_nest_play_each_video_once_and_refuse_a_cycle()
    {
        var inner = await CreateAsync("parent", ("child", "PLimported"));
        var outer = await CreateAsync(
            "parent", ("title", "Outer"), ("child", "PL-tv"), ("child", inner), ("child", await CreateAsync("filter")));
        Assert.Equal("d b a c", await VideosAsync(outer));

        using var cycle = await AdoptAsync(inner, outer);
        Assert.Contains("“Outer” already holds this playlist", await cycle.Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.BadRequest, (await AdoptAsync(inner, inner)).StatusCode);
        Assert.Equal("b a", await VideosAsync(inner));

        var (one, other) = (await CreateAsync("parent"), await CreateAsync("parent"));
        var racing = await Task.WhenAll(AdoptAsync(one, other), AdoptAsync(other, one));
        Assert.Equal([HttpStatusCode.Found, HttpStatusCode.BadRequest], racing.Select(answer => answer.StatusCode).Order());

        await Viewer.SubmitAsync(New, $"/youtube/playlist/{inner}/delete");
        Assert.Equal("d c b a", await VideosAsync(outer));

        Task<HttpResponseMessage> AdoptAsync(string parent, string child) =>
            Viewer.SubmitAsync(New, $"/youtube/playlist/{parent}/edit", ("title", "Parent"), ("child", child));
    }

    [Theory]
    [InlineData("PL-tv")]
    [InlineData("PLimported")]
    public async Task The_built_in_and_imported_playlists_cannot_be_changed(string id)
    {
        Assert.Equal(HttpStatusCode.NotFound, (await Viewer.SubmitAsync(New, $"/youtube/playlist/{id}/delete")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, await MoveAsync(id, "add", "c"));
        Assert.Contains(id, await fixture.Lada.IdsAsync("/api/playlists"));
    }

    [Fact]
    public async Task A_playlist_or_channel_plays_whole_in_any_order()
    {
        var id = await CreateAsync("picked");
        await MoveAsync(id, "add", "b d a");
        foreach (var (list, listed) in new[] { ($"playlist/{id}", "b d a"), ($"channel/{TestArchive.Channel}", "a b d") })
        {
            foreach (var (sort, expected) in new[] { ("listed", listed), ("newest", "d b a"), ("oldest", "a b d"), ("length", "d a b"),
                ("longest", "b a d") })
            {
                Assert.Equal((list, sort, expected), (list, sort, await PlayedAsync(sort)));
            }

            var shuffles = await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => PlayedAsync("shuffle")));
            Assert.All(shuffles, order => Assert.Equal(["a", "b", "d"], order.Split(' ').Order()));
            Assert.True(shuffles.Distinct().Count() > 1);

            async Task<string> PlayedAsync(string sort) =>
                string.Join(' ', (await Viewer.GetStringAsync($"/youtube/{list}.m3u?sort={sort}")).Entries());
        }
    }

    private async Task<string> CreateAsync(string kind, params (string, string)[] fields)
    {
        using var answer = await Viewer.SubmitAsync(New, $"{New}?kind={kind}", [.. fields, ("title", "Made")]);
        return answer.Headers.Location!.OriginalString.Split('/')[^1];
    }

    private async Task<HttpStatusCode> MoveAsync(string id, string move, string videos) =>
        (await Viewer.SubmitAsync(New, $"/youtube/playlist/{id}/videos", (move, videos))).StatusCode;

    private async Task<string> VideosAsync(string id) => string.Join(' ', await fixture.Lada.IdsAsync($"/api/playlists/{id}/videos"));

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            await archive.AddVideoAsync("a", new { title = "Café one", duration = 90, upload_date = "20201231" });
            await archive.AddVideoAsync(
                "b", new { description = "At the café", duration = 900, upload_date = "20210101", width = 1920, height = 800 });
            await archive.AddVideoAsync("c", new
            {
                channel_id = "UCother",
                duration = 300,
                upload_date = "20220101",
                timestamp = 1641067200,
                width = 2160,
                height = 3840
            });
            await archive.AddVideoAsync("d", new { extractor = "vimeo", duration = 10, upload_date = "20230101" });
            archive.Write(
                "youtube/list.info.json",
                """{"_type":"playlist","id":"PLimported","title":"Imported","extractor":"youtube:tab","entries":[{"id":"b"},{"id":"a"}]}""");
        }
    }
}
