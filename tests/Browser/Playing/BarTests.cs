using System.Collections.Concurrent;
using Lada.Tests.Library.UserState;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser.Playing;

[Collection(nameof(Household))]
public sealed class BarTests(Household home, Chromium chromium) : IClassFixture<Chromium>
{
    private IPage page = null!;
    private ConcurrentQueue<string> faults = null!;

    private ILocator Audio => page.Locator("#deck audio");

    private ILocator Title => page.Locator("#deck #title");

    [Fact]
    public async Task An_album_plays_through_although_no_browser_knows_three_of_its_formats()
    {
        await OpenAlbumAsync();
        await page.Button("Play").ClickAsync();
        foreach (var title in new[] { "Dawn", "Noon", "Dusk", "Night" })
        {
            await Expect(Title).ToHaveTextAsync(title);
            await Audio.UntilItPlaysAsync();
            Assert.True(await Audio.EvaluateAsync<bool>("audio => audio.webkitAudioDecodedByteCount > 0"));
            await SeekAsync(99.5);
        }

        await Audio.UntilAsync("audio => audio.ended");
        await page.Button("Add Noon to the queue").ClickAsync();
        await Expect(page.Locator("#deck").GetByRole(AriaRole.Status)).ToHaveTextAsync("Added “Noon” to the queue");
        await Expect(Title).ToHaveTextAsync("Noon");
        await Audio.UntilItPlaysAsync();
        faults.AssertNone();
    }

    [Fact]
    public async Task It_plays_on_through_every_section_a_search_a_form_and_the_way_back()
    {
        await OpenAlbumAsync();
        await page.Button("Play").ClickAsync();
        await Audio.UntilItPlaysAsync();
        await Audio.EvaluateAsync("audio => { audio.loop = true; window.pauses = 0; audio.onpause = () => window.pauses++; }");
        var menu = page.Locator(".rail a");
        foreach (var address in await menu.EvaluateAllAsync<string[]>("links => links.map(link => link.getAttribute('href'))"))
        {
            await menu.And(page.Locator($"[href='{address}']")).ClickAsync();
            await Expect(menu.And(page.Locator("[aria-current]"))).ToHaveAttributeAsync("href", address);
        }

        await page.GetByRole(AriaRole.Searchbox).FillAsync("voyage");
        await page.Keyboard.PressAsync("Enter");
        await page.Link("Voyage").ClickAsync();
        await page.Button("Favourite").ClickAsync();
        await Expect(page.Locator("main").GetByRole(AriaRole.Button, new() { Name = "Favourite", Pressed = true })).ToBeVisibleAsync();
        await page.GoBackAsync();
        await Expect(page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToContainTextAsync("Results for");
        await Audio.UntilItPlaysAsync();
        Assert.Equal(0, await page.EvaluateAsync<int?>("window.pauses"));

        await page.GoForwardAsync();
        await page.Button("Start playing").ClickAsync();
        await page.Locator("video").UntilItPlaysAsync();
        await Expect(Audio).ToHaveJSPropertyAsync("paused", true);
        faults.AssertNone();
    }

    [Theory]
    [InlineData("Dawn")]
    [InlineData("Noon")]
    public async Task After_a_network_cut_it_goes_on_with_the_same_track(string track)
    {
        await OpenAlbumAsync();

        // Any route turns the browser's cache off, from which the track would go on playing.
        await page.RouteAsync("**/never", route => route.AbortAsync());
        await page.Link(track).ClickAsync();
        await Audio.UntilItPlaysAsync();
        await SeekAsync(20);
        await page.ReloadAsync();
        await Expect(page.Locator("#deck .clock")).ToHaveTextAsync(new System.Text.RegularExpressions.Regex("^0:[2-5]"));

        await page.Context.SetOfflineAsync(true);
        await page.Locator("#deck").GetByLabel("Play", new() { Exact = true }).ClickAsync();
        await Expect(page.Locator("#deck").GetByRole(AriaRole.Alert)).ToContainTextAsync("keeps trying");
        for (var tries = 0; tries < 2; tries++)
        {
            await page.WaitForRequestAsync(request => request.Url.Contains("/playback", StringComparison.Ordinal));
        }

        await page.Context.SetOfflineAsync(false);
        await Audio.UntilItPlaysAsync();
        await Expect(Title).ToHaveTextAsync(track);
        Assert.InRange(await page.BeganAtAsync(), 19.9, 60);
        await Expect(page.Locator("#deck").GetByRole(AriaRole.Alert)).ToBeHiddenAsync();
    }

    [Fact]
    public async Task The_sleep_timer_stops_it_after_its_time_or_at_the_end_of_the_track()
    {
        await OpenAlbumAsync();
        await page.Button("Play").ClickAsync();
        await Audio.UntilItPlaysAsync();
        await page.Button("Sleep timer").ClickAsync();
        await page.GetByLabel("Stop playing").SelectOptionAsync("15");
        await Expect(page.Button("Sleep timer")).ToHaveTextAsync("15 min");
        await page.EvaluateAsync("() => { const now = Date.now; Date.now = () => now() + 15 * 60_000 - 1_000; }");
        await Audio.UntilAsync("audio => audio.paused && audio.volume === 1");

        await page.GetByLabel("Stop playing").SelectOptionAsync("end");
        await SeekAsync(99.5);
        await page.Locator("#deck").GetByLabel("Play", new() { Exact = true }).ClickAsync();
        await Expect(Title).ToHaveTextAsync("Noon");
        await Expect(page.Locator("#deck").GetByLabel("Play", new() { Exact = true })).ToBeVisibleAsync();
        faults.AssertNone();
    }

    [Fact]
    public async Task A_podcast_resumes_from_the_start_page_of_another_device()
    {
        var name = Household.NewName();
        using var viewer = await home.NewViewerAsync(name);
        var episode = await home.ItemAsync("Tides");
        await OpenAsync(name);
        await page.GotoAsync("/feeds");
        await page.Link("Talk").ClickAsync();
        await page.Locator("[data-sound] [data-queue=play]").ClickAsync();
        await Audio.UntilItPlaysAsync();
        await SeekAsync(10);
        await Wait.UntilAsync(async () => (await viewer.StateAsync(episode)).Position >= 10, "it reports");
        await SeekAsync(40);
        await page.GotoAsync("about:blank");
        await Wait.UntilAsync(async () => (await viewer.StateAsync(episode)).Position >= 40, "its position is stored");

        await OpenAsync(name);
        await page.Link("Tides").ClickAsync();
        await Audio.UntilItPlaysAsync();
        Assert.InRange(await page.BeganAtAsync(), 39.9, 80);
        faults.AssertNone();
    }

    private Task SeekAsync(double time) => page.Locator("#deck .seek input").FillAsync($"{time}");

    private async Task OpenAsync(string name)
    {
        (page, faults) = await chromium.OpenAsync(home.Lada.Address);
        await page.NoteBeginningsAsync();
        await page.SignInAsAsync(name);
    }

    private async Task OpenAlbumAsync()
    {
        var name = Household.NewName();
        using var viewer = await home.NewViewerAsync(name);
        await OpenAsync(name);
        await page.GotoAsync("/music");
        await page.Link("Day").ClickAsync();
        await page.WaitForURLAsync("**/album/*");
    }
}
