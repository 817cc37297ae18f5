using Lada.Tests.Library.Playback.Streaming;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser.Playing;

public sealed class PlayerTests(OddFilms films, Chromium chromium) : IClassFixture<OddFilms>, IClassFixture<Chromium>
{
    [Fact]
    public async Task Another_language_goes_on_from_the_same_place()
    {
        var (page, tab) = await OpenAsync("Linguist");
        await tab.ListenAsync();
        await tab.PlayAsync();
        await tab.PauseAsync();
        await tab.SeekAsync(9.54);
        await ChooseAsync(page, "Sound", "Deutsch");
        await tab.UntilItShowsAsync(9.54, tolerance: 0.041);
        await tab.PlayAsync();

        // The beeps of the German track are seven seconds ahead.
        await Wait.UntilAsync(async () => (await tab.HeardAsync()).Any(second => second >= 17), "the German track is heard");
    }

    [Theory]
    [InlineData("English", "The lighthouse keeper waves.")]
    [InlineData("Dansk", "Fyrmesteren vinker.")]
    public async Task Text_subtitles_show_at_their_time_and_the_choice_outlasts_a_reload(string language, string words)
    {
        var (page, tab) = await OpenAsync("Linguist");
        await ChooseAsync(page, "Subtitles", language);
        await tab.OpenAsync(page.Url);
        await tab.PlayAsync();
        await tab.PauseAsync();
        await tab.SeekAsync(6);
        await page.Locator("video").UntilAsync($"video => video.textTracks[0]?.activeCues?.[0]?.text === '{words}'");
        await tab.SeekAsync(9);
        await page.Locator("video").UntilAsync("video => video.textTracks[0].activeCues.length === 0");
    }

    [Theory]
    [InlineData("Deutsch", 255, 0)]
    [InlineData("Svenska", 255, 0)]
    [InlineData("Français", 255, 255)]
    [InlineData("Italiano", 255, 255)]
    public async Task Styled_and_picture_subtitles_are_seen_in_their_colour(string language, int red, int green)
    {
        var (page, tab) = await OpenAsync("Linguist");
        await tab.PlayAsync();
        await tab.PauseAsync();
        await tab.SeekAsync(6);
        var inControls = await CountAsync();

        // A paused film is drawn only once, and that must wait for fonts that come late.
        await page.Context.RouteAsync(
            url => url.Contains("/fonts/", StringComparison.Ordinal) || url.Contains("jassub-default", StringComparison.Ordinal),
            async route =>
            {
                await Task.Delay(1_000);
                await route.ContinueAsync();
            });
        await ChooseAsync(page, "Subtitles", language);
        await Wait.UntilAsync(async () => await CountAsync() > inControls + 5_000, "they are seen");
        await ChooseAsync(page, "Subtitles", "Off");
        await Wait.UntilAsync(async () => await CountAsync() < inControls + 1_000, "they are gone");

        // The lower half of the picture is otherwise grey.
        async Task<int> CountAsync()
        {
            using var picture = SkiaSharp.SKBitmap.Decode(await page.Locator(".view").ScreenshotAsync());
            var lowerHalf = picture.Pixels.Skip(picture.Width * picture.Height * 6 / 10);
            return lowerHalf.Count(pixel => Math.Abs(pixel.Red - red) < 90 && Math.Abs(pixel.Green - green) < 90);
        }
    }

    [Fact]
    public async Task A_film_in_two_files_plays_as_one_with_the_subtitles_of_both()
    {
        var (page, tab) = await OpenAsync("Epic");
        await ChooseAsync(page, "Subtitles", "English");
        await tab.PlayAsync();
        await tab.SeekAsync(6.5);
        await tab.UntilPastAsync(7.5);
        await tab.PauseAsync();
        await tab.SeekAsync(9.02);
        await tab.UntilItShowsAsync(9.02, tolerance: 0.09);
        await page.Locator("video").UntilAsync(
            "video => [...video.textTracks].some(track => track.activeCues?.[0]?.text === 'Second reel')");
    }

    [Fact]
    public async Task The_keys_seek_step_through_chapters_and_change_speed_and_screen()
    {
        var (page, tab) = await OpenAsync("Linguist");
        var video = page.Locator("video");
        await page.Keyboard.PressAsync("Space");
        await video.UntilItPlaysAsync();
        Assert.Equal("Linguist", await page.EvaluateAsync<string>("navigator.mediaSession.metadata.title"));
        await page.Keyboard.PressAsync("k");
        foreach (var (key, time) in new[] { ("0", 0), ("]", 6), ("ArrowRight", 11), ("j", 1), ("l", 11), ("[", 6) })
        {
            await page.Keyboard.PressAsync(key);
            Assert.Equal((key, time), (key, (int)Math.Round(await tab.TimeAsync())));
        }

        await Expect(page.Locator(".chapter")).ToHaveTextAsync("Harbour");
        await page.Keyboard.PressAsync(">");
        await Expect(video).ToHaveJSPropertyAsync("playbackRate", 1.25);
        await page.Keyboard.PressAsync("f");
        await video.UntilAsync("video => document.fullscreenElement?.contains(video)");
        await page.Locator(".seek input").HoverAsync();
        await page.Locator(".preview img").UntilAsync("picture => picture.naturalWidth > 0 && picture.checkVisibility()");
    }

    [Fact]
    public async Task On_a_touch_screen_a_tap_starts_it_and_two_taps_on_a_side_skip()
    {
        var (page, tab) = await OpenAsync("Linguist", width: 360, hasTouch: true);
        await page.Button("Start playing").TapAsync();
        await tab.UntilPastAsync(0.1);
        await tab.PauseAsync();
        await tab.SeekAsync(1);

        // Both are sent at once, so that a busy machine cannot part them.
        var corner = (await page.Locator("video").BoundingBoxAsync())!;
        await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => page.Touchscreen.TapAsync(corner.X + corner.Width - 20, corner.Y + 20)));
        await tab.UntilPastAsync(10.9);
    }

    [Fact]
    public async Task A_lower_quality_is_converted_and_keeps_the_place()
    {
        var (page, tab) = await OpenAsync("Large");
        await tab.PlayAsync();
        await tab.PauseAsync();
        await tab.SeekAsync(2.02);
        await ChooseAsync(page, "Quality", "360p");
        await page.Locator("video").UntilAsync("video => video.videoHeight === 360");
        await tab.UntilItShowsAsync(2.02, tolerance: 0.041);
    }

    [Fact]
    public async Task A_choice_holds_if_play_is_pressed_before_its_plan_has_come()
    {
        var (page, tab) = await OpenAsync("Large");
        var heldPlan = new TaskCompletionSource<IRoute>(TaskCreationOptions.RunContinuationsAsynchronously);
        await page.RouteAsync("**/playback?*", heldPlan.SetResult, new() { Times = 1 });
        await ChooseAsync(page, "Quality", "360p");
        await page.Button("Start playing").ClickAsync();
        await (await heldPlan.Task.WaitAsync(Wait.Patience)).ContinueAsync();
        await tab.UntilPastAsync(0.1);
        Assert.Equal(360, await page.Locator("video").EvaluateAsync<int>("video => video.videoHeight"));
    }

    [Theory]
    [InlineData("Rubbish", "The file is damaged")]
    [InlineData("Mute", "no sound")]
    public async Task What_is_wrong_with_a_file_is_said_above_the_player(string film, string reason)
    {
        var (page, _) = await chromium.OpenAsync(films.Lada.Address);
        await page.GotoAsync($"/play/{await films.Lada.Viewer.ItemAsync(film)}");
        var warning = page.Locator("lada-player").GetByRole(AriaRole.Alert);
        await Expect(warning).ToContainTextAsync(reason);
        await Expect(page.Locator("[data-do=subtitles]")).ToBeHiddenAsync();
        Assert.True((await warning.BoundingBoxAsync())!.Y < (await page.Locator("video").BoundingBoxAsync())!.Y);
    }

    [Fact]
    public async Task A_browser_finds_all_that_it_needs_to_install_lada()
    {
        var (page, faults) = await chromium.OpenAsync(films.Lada.Address, width: 360);
        await page.GotoAsync("/");
        var sizes = await page.EvaluateAsync<string[]>(
            """
            async () => {
              const manifest = await (await fetch(document.querySelector("link[rel=manifest]").href)).json();
              const pictures = manifest.icons.map(icon => Object.assign(new Image(), { src: icon.src }));
              await Promise.all(pictures.map(picture => picture.decode()));
              return [manifest.display, ...pictures.map((picture, i) => `${manifest.icons[i].sizes} is ${picture.naturalWidth}`)];
            }
            """);
        Assert.Equal(["standalone", "192x192 is 192", "512x512 is 512", "512x512 is 512"], sizes);
        var parsed = await (await page.Context.NewCDPSessionAsync(page)).SendAsync("Page.getAppManifest");
        Assert.Empty(parsed!.Value.GetProperty("errors").EnumerateArray());
        faults.AssertNone();
    }

    private static async Task ChooseAsync(IPage page, string setting, string choice)
    {
        await page.Button("Settings").ClickAsync();
        var list = page.Locator(".settings").GetByLabel(setting);
        await list.SelectOptionAsync((await list.Locator("option", new() { HasText = choice }).First.GetAttributeAsync("value"))!);
        await page.Keyboard.PressAsync("Escape");
    }

    private async Task<(IPage Page, PlayerTab Tab)> OpenAsync(string film, int width = 1440, bool hasTouch = false)
    {
        var (page, _) = await chromium.OpenAsync(films.Lada.Address, width, hasTouch: hasTouch);
        var tab = PlayerTab.Of(page);
        await tab.OpenAsync($"/play/{await films.Lada.Viewer.ItemAsync(film)}?t=0");
        return (page, tab);
    }
}
