using System.Net;

namespace Lada.Tests.Library.UserState;

[CollectionDefinition(nameof(Household))]
public sealed class SharingOneHousehold : ICollectionFixture<Household>;

[Collection(nameof(Household))]
public sealed class ResumeTests(Household home)
{
    [Theory]
    [InlineData(4.9, 0, false)]
    [InlineData(5, 5, false)]
    [InlineData(53.5, 53.5, false)]
    [InlineData(54.5, 0, true)]
    public async Task A_position_counts_from_5_seconds_and_an_item_is_watched_at_90_percent(double reached, double kept, bool isWatched)
    {
        using var viewer = await home.NewViewerAsync();
        var film = await home.ItemAsync("Voyage");
        await viewer.StopAtAsync(film, reached);
        Assert.Equal((kept, isWatched), await viewer.StateAsync(film));
        Assert.Equal((0, false), await home.Lada.Viewer.StateAsync(film));
    }

    [Fact]
    public async Task A_player_that_another_has_followed_or_a_tick_has_overruled_changes_nothing()
    {
        using var viewer = await home.NewViewerAsync();
        var film = await home.ItemAsync("Voyage");
        var first = await viewer.BeginAsync(film);
        var second = await viewer.BeginAsync(film);
        Assert.Equal(204, await viewer.ReportAsync(film, 30, second));
        Assert.Equal(409, await viewer.ReportAsync(film, 10, first));
        Assert.Equal(409, await viewer.ReportAsync(film, 60, first));
        Assert.Equal((30, false), await viewer.StateAsync(film));

        await viewer.CallAsync("PUT", $"/api/items/{film}/watched");
        Assert.Equal(409, await viewer.ReportAsync(film, 31, second));
        Assert.Equal((0, true), await viewer.StateAsync(film));
        Assert.Equal(400, await viewer.ReportAsync(film, -1, second));
        Assert.Equal(404, (await viewer.TryAsync("POST", "/api/items/nothing/turns")).Status);
    }

    [Fact]
    public async Task One_row_continues_every_kind_and_an_item_leaves_it_with_its_position_kept()
    {
        using var viewer = await home.NewViewerAsync();
        foreach (var title in new[] { "Voyage", "Knots", "Lenses", "Tides", "Dawn" })
        {
            await viewer.StopAtAsync(await home.ItemAsync(title), 12);
        }

        await viewer.StopAtAsync(await home.ItemAsync("Pilot"), 21);
        Assert.Equal(["S1 E2 · Finale", "Tides", "E1 · Lenses", "Knots", "Voyage"], await TitlesAsync(viewer, "/continue"));
        Assert.Contains("48 s left", await viewer.GetStringAsync("/"));
        Assert.Matches("<progress value=\"(19|20)\"", await viewer.GetStringAsync("/movies"));

        var film = await home.ItemAsync("Voyage");
        await viewer.SubmitAsync("/continue", $"/play/{film}/marks", ("continue", "false"));
        await viewer.CallAsync("DELETE", $"/api/continue/{await home.ItemAsync("Finale")}");
        Assert.Equal(["Tides", "E1 · Lenses", "Knots"], await TitlesAsync(viewer, "/continue"));
        Assert.Equal((12, false), await viewer.StateAsync(film));
        Assert.Equal(["S1 E1 · Pilot", "Dawn", "Tides", "E1 · Lenses", "Knots", "Voyage"], await TitlesAsync(viewer, "/history"));

        await viewer.StopAtAsync(film, 20);
        Assert.Equal("Voyage", (await TitlesAsync(viewer, "/continue"))[0]);
        Assert.Empty(await TitlesAsync(await home.NewViewerAsync(), "/history"));
    }

    [Theory]
    [InlineData("/movies", "Voyage")]
    [InlineData("/youtube", "Knots")]
    [InlineData($"/youtube/channel/{TestArchive.Channel}", "Knots")]
    [InlineData("/videos/series/coast", "Finale")]
    [InlineData("/lectures", "Lenses", "Optics")]
    [InlineData("/favorites", "Voyage")]
    public async Task A_list_can_leave_out_what_the_viewer_has_watched(string list, string title, string? listedAs = null)
    {
        using var viewer = await home.NewViewerAsync();
        var item = await home.ItemAsync(title);
        await viewer.CallAsync("PUT", $"/api/items/{item}/favorite");
        var filtered = list + (await viewer.GetStringAsync(list)).Links().Find(link => link.Text == "Unwatched").Href;
        Assert.Contains(listedAs ?? title, await TitlesAsync(viewer, filtered));

        await viewer.CallAsync("PUT", $"/api/items/{item}/watched");
        Assert.DoesNotContain(listedAs ?? title, await TitlesAsync(viewer, filtered));
        Assert.Contains(listedAs ?? title, await TitlesAsync(viewer, list));
        Assert.Equal(HttpStatusCode.BadRequest, await viewer.StatusAsync($"{list}?unwatched=perhaps"));
    }

    [Fact]
    public async Task A_pages_playlist_starts_at_the_position_and_ticks_an_episode_only_when_the_player_moves_on()
    {
        using var viewer = await home.NewViewerAsync();
        using var player = new LadaClient(home.Lada.Address);
        var pilot = await home.ItemAsync("Pilot");
        await viewer.StopAtAsync(pilot, 7);

        var link = (await viewer.GetStringAsync("/videos/series/coast")).Links().Find(link => link.Text == ".m3u").Href;
        var playlist = await player.GetStringAsync(link);
        var addresses = playlist.Split('\n').Where(line => line.StartsWith("http", StringComparison.Ordinal)).ToList();
        Assert.Contains("#EXTVLCOPT:start-time=7\n", playlist);
        await player.GetByteArrayAsync(addresses[0]);
        Assert.Equal((7, false), await viewer.StateAsync(pilot));

        Assert.Contains("Finale.mp4", await player.GetStringAsync(addresses[1]));
        Assert.Equal((0, true), await viewer.StateAsync(pilot));
        Assert.Equal((0, false), await viewer.StateAsync(await home.ItemAsync("Finale")));
        Assert.Equal((0, false), await player.StateAsync(pilot));

        await viewer.CallAsync("DELETE", $"/api/items/{pilot}/watched");
        await player.GetStringAsync(addresses[1]);
        Assert.Equal((0, false), await viewer.StateAsync(pilot));
    }

    [Fact]
    public async Task A_playlist_holds_any_item_and_nobody_else_sees_it_until_it_is_shared()
    {
        using var maker = await home.NewViewerAsync();
        using var other = await home.NewViewerAsync();
        var save = $"/playlists/save/{await home.ItemAsync("Dawn")}";
        await maker.SubmitAsync(save, save, ("title", "Sunday mix"));
        var page = (await maker.GetStringAsync("/playlists")).Links().Find(link => link.Text == "Sunday mix").Href;
        var id = page.Split('/')[^1];
        await maker.SubmitAsync(save, $"{page}/videos", ("add", "early"));
        var chooser = await maker.GetStringAsync($"/playlists/save/{await home.ItemAsync("Voyage")}");
        await maker.SubmitAsync(save, $"{page}/videos", ("add", chooser.Split("name=\"add\" value=\"")[1].Split('"')[0]));
        Assert.Equal(["Dawn", "Knots", "Voyage"], await TitlesAsync(maker, page));
        Assert.Equal(["Dawn", "early", "Voyage"], (await maker.GetStringAsync($"{page}.m3u")).Entries());

        foreach (var path in new[] { page, $"{page}.m3u", $"{page}/edit", $"/api/playlists/{id}", $"/play?list=playlist:{id}" })
        {
            Assert.Equal((path, HttpStatusCode.NotFound), (path, await other.StatusAsync(path)));
        }

        string[] lists = ["/", "/playlists", "/youtube/playlists", "/api/playlists", "/search?q=sunday", "/youtube/video/early"];
        foreach (var path in lists)
        {
            Assert.DoesNotContain(id, await other.GetStringAsync(path));
        }

        Assert.Equal(HttpStatusCode.NotFound, (await other.SubmitAsync(save, $"{page}/videos", ("remove", "early"))).StatusCode);
        await maker.SubmitAsync(save, $"{page}/edit", ("title", "Sunday mix"), ("visibility", "shared"));
        Assert.Equal(["Dawn", "Knots", "Voyage"], await TitlesAsync(other, page));
        using var refusal = await other.SubmitAsync(save, $"{page}/edit", ("title", "Mine"), ("visibility", "private"));
        Assert.Contains("Only the account that has made a playlist", await refusal.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_series_page_says_that_its_order_is_shared() =>
        Assert.Contains("The order is shared by all accounts.", await home.Lada.Viewer.GetStringAsync("/videos/series/coast"));

    [Fact]
    public async Task With_no_stored_choice_the_main_button_plays_in_the_browser_and_vlc_is_beside_it()
    {
        var links = (await home.Lada.Viewer.GetStringAsync("/youtube/video/early")).Links();
        var main = links.FindIndex(link => link.Class == "button primary");
        Assert.Equal(("Play", "/youtube/video/early#play"), (links[main].Text, links[main].Href));
        Assert.Equal(("VLC", "vlc:"), (links[main + 1].Text, links[main + 1].Href[..4]));
    }

    private static async Task<string[]> TitlesAsync(LadaClient viewer, string list) => (await viewer.GetStringAsync(list)).CardTitles();
}
