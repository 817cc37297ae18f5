using Lada.Tests.Library.Playback;
using Lada.Tests.Library.UserState;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser.Playing;

public sealed class HandOverTests(Household home, Chromium chromium, Firefox firefox)
    : IClassFixture<Household>, IClassFixture<Chromium>, IClassFixture<Firefox>
{
    private readonly string name = Household.NewName();

    [Fact]
    public async Task A_film_goes_from_chromium_to_firefox_to_vlc_and_back()
    {
        using var viewer = await home.NewViewerAsync(name);
        var film = await home.ItemAsync("Voyage");
        var page = await OpenAsync($"/movies/movie/{film}");
        var laptop = PlayerTab.Of(page);
        var vlcLink = (await page.Link("VLC").GetAttributeAsync("href"))!;
        await laptop.PlayAsync();
        await laptop.SeekAsync(10);
        await laptop.PauseAsync();
        var first = await StoredAsync(viewer, film, await laptop.TimeAsync());

        var desktop = PlayerTab.Of(firefox);
        await firefox.SignInAsync(home.Lada.Address, name);
        await desktop.OpenAsync($"{home.Lada.Address}/movies/movie/{film}");
        await desktop.PlayAsync();
        Assert.Equal(first, await desktop.StartAsync(), tolerance: 0.1);
        await desktop.SeekAsync(20);
        await desktop.UntilPastAsync(20.5);
        await desktop.LeaveAsync();
        await Wait.UntilAsync(async () => (await viewer.StateAsync(film)).Position > 20.2, "leaving has stored the position");

        // The link is older than the position.
        var third = await WatchInAsync("vlc", vlcLink, viewer, film);

        // This tab has been open all along.
        await laptop.PlayAsync();
        await Expect(page.Locator(".toast")).ToContainTextAsync("where you stopped elsewhere");
        await laptop.PauseAsync();
        Assert.InRange(await laptop.TimeAsync(), third, third + 10);
    }

    [Theory]
    [InlineData("mpv", "Voyage")]
    [InlineData("mpv", "Sails")]
    [InlineData("vlc", "Sails")]
    public async Task A_player_starts_at_the_position_and_reports_the_time_in_the_file(string player, string title)
    {
        using var viewer = await home.NewViewerAsync(name);
        var item = await home.ItemAsync(title);
        await viewer.StopAtAsync(item, 20);
        var link = (await viewer.GetStringAsync($"/play/{item}")).Links().Find(link => link.Text == "Play in VLC").Href;
        await WatchInAsync(player, link, viewer, item);
    }

    [Fact]
    public async Task A_tab_that_plays_on_does_not_overwrite_a_newer_position_and_says_so()
    {
        using var viewer = await home.NewViewerAsync(name);
        var film = await home.ItemAsync("Voyage");
        var page = await OpenAsync($"/play/{film}?t=6");
        await PlayerTab.Of(page).PlayAsync();
        await Wait.UntilAsync(async () => (await viewer.StateAsync(film)).Position >= 6, "the tab reports");

        await viewer.StopAtAsync(film, 45);
        await Expect(page.Locator(".toast")).ToContainTextAsync("your place here is not saved");
        await page.GotoAsync("/continue");
        Assert.Equal((45, false), await viewer.StateAsync(film));
        await Expect(page.Locator(".card progress")).ToHaveAttributeAsync("value", new System.Text.RegularExpressions.Regex("7[45]"));
    }

    [Fact]
    public async Task The_next_season_follows_in_full_screen_and_only_what_was_finished_is_ticked()
    {
        using var viewer = await home.NewViewerAsync(name);
        var finale = await home.ItemAsync("Finale");
        var page = await OpenAsync($"/videos/episode/{finale}?t=21.5");
        await page.Button("Full screen").ClickAsync();
        await page.Button("Start playing").ClickAsync();
        await Expect(page.Locator(".up-next")).ToContainTextAsync("Return");
        await Expect(page.Locator("h1")).ToHaveTextAsync("S2 E1 · Return");
        await page.Locator("video").UntilItPlaysAsync();
        await page.Keyboard.PressAsync("k");

        Assert.True(await page.EvaluateAsync<bool>("document.fullscreenElement !== null"));
        Assert.Equal((0, true), await viewer.StateAsync(finale));
        Assert.False((await viewer.StateAsync(await home.ItemAsync("Return"))).IsWatched);
    }

    [Fact]
    public async Task A_channel_plays_in_order_and_a_skipped_sponsor_can_be_taken_back()
    {
        using var viewer = await home.NewViewerAsync(name);
        var page = await OpenAsync($"/youtube/channel/{TestArchive.Channel}?sort=oldest");
        await page.Link("Play all").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("Knots");
        await page.Locator("video").UntilItPlaysAsync();
        await page.Keyboard.PressAsync("n");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Sails");
        await Expect(page.Locator(".seek .sponsored")).ToBeVisibleAsync();

        await page.Button("Undo").ClickAsync();
        await page.Locator("video").UntilAsync("video => video.currentTime > 3 && video.currentTime < 19");
    }

    [Fact]
    public async Task A_folder_plays_from_one_file_to_the_next()
    {
        using var viewer = await home.NewViewerAsync(name);
        var page = await OpenAsync("/play?path=video/series/Coast/Season 1/S01E01 - Pilot.mkv&t=20.5");
        await page.Button("Start playing").ClickAsync();
        await page.Button("Play now").ClickAsync();
        await Expect(page.Locator("h1")).ToContainTextAsync("Finale");
        await page.Locator("video").UntilItPlaysAsync();
    }

    private static async Task<double> StoredAsync(LadaClient viewer, string item, double time)
    {
        await Wait.UntilAsync(
            async () => Math.Abs((await viewer.StateAsync(item)).Position - time) < 0.01, "pausing has stored the position");
        return time;
    }

    /// <returns>Where it was closed. A player that had begun at the start would have reported an earlier time on its way there.</returns>
    private static async Task<double> WatchInAsync(string player, string link, LadaClient viewer, string item)
    {
        var start = (await viewer.StateAsync(item)).Position;
        await using var handler = await new LinkHandler().InstallAsync(viewer);
        var playing = handler.PlayAsync(player, link);
        await Wait.UntilAsync(
            async () =>
            {
                var position = (await viewer.StateAsync(item)).Position;
                Assert.True(position >= start - 3, $"{player} has reported {position}, after starting at {start}.");
                return position >= start + 2 || playing.IsCompleted;
            },
            $"{player} reports");
        await handler.ClosePlayerAsync();
        await playing;

        var (end, isWatched) = await viewer.StateAsync(item);
        Assert.False(isWatched);
        Assert.InRange(end, start + 2, start + 25);
        return end;
    }

    private async Task<IPage> OpenAsync(string path)
    {
        var (page, _) = await chromium.OpenAsync(home.Lada.Address);
        await page.SignInAsAsync(name);
        await page.GotoAsync(path);
        return page;
    }
}
