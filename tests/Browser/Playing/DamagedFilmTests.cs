using Lada.Tests.Library.Playback.Streaming;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser.Playing;

/// <summary>Films that say that they are 40 seconds long, and end after about 20.</summary>
public sealed class DamagedFilms : LadaFixture
{
    internal override Task FillAsync(TestArchive archive)
    {
        Lada.Settings["LADA_TRANSCODES"] = "20";
        return OddFilms.AddDamagedAsync(archive);
    }
}

public sealed class DamagedFilmTests(DamagedFilms films, Chromium chromium) : IClassFixture<DamagedFilms>, IClassFixture<Chromium>
{
    private const string Reason = "incomplete or damaged";

    // The browser gets no sound until the test calls `heldSound.release()`.
    private const string HoldSound =
        """
        const add = MediaSource.prototype.addSourceBuffer;
        MediaSource.prototype.addSourceBuffer = function (type) {
          const buffer = add.call(this, type);
          if (type.startsWith("audio")) {
            buffer.appendBuffer = (bytes) => {
              delete buffer.appendBuffer;
              window.heldSound = { source: this, release: () => buffer.appendBuffer(bytes) };
            };
          }
          return buffer;
        };
        """;

    [Theory]
    [InlineData("Cut")]
    [InlineData("Torn")]
    public async Task A_film_that_is_cut_short_says_so_and_does_not_count_as_watched(string film)
    {
        var page = await OpenAsync(film);
        await page.Locator("video").EvaluateAsync("video => (video.defaultPlaybackRate = video.playbackRate = 8)");
        await page.Button("Start playing").ClickAsync();
        await Expect(WarningOf(page)).ToContainTextAsync(Reason);
        Assert.False((await films.Lada.Viewer.JsonAsync($"/api/items/{await films.Lada.Viewer.ItemAsync(film)}")).Flag("watched"));
    }

    [Fact]
    public async Task The_warning_stays_when_sound_is_buffered_after_the_picture_has_failed()
    {
        var page = await OpenAsync("Cut");
        await page.EvaluateAsync($"() => {{ {HoldSound} }}");
        await page.RouteAsync("**/video-*/*/*.m4s?*", RefuseOnlyWhileSoundIsHeldAsync);
        await page.Button("Start playing").ClickAsync();
        await Expect(WarningOf(page)).ToContainTextAsync(Reason);

        await page.EvaluateAsync("heldSound.release()");
        await page.Locator("video").UntilAsync("video => video.currentTime > 0.5");
        Assert.True(await WarningOf(page).IsVisibleAsync());

        async Task RefuseOnlyWhileSoundIsHeldAsync(IRoute route)
        {
            var answer = await route.FetchAsync();
            if (answer.Status == 422)
            {
                await page.Locator("video").UntilAsync("() => window.heldSound?.source.readyState === 'open'");
            }

            await route.FulfillAsync(new() { Response = answer });
        }
    }

    [Fact]
    public async Task A_seek_away_from_the_damage_plays_what_is_whole()
    {
        var page = await OpenAsync("Cut", start: 35);
        await page.Button("Start playing").ClickAsync();
        await Expect(WarningOf(page)).ToContainTextAsync(Reason);
        await page.Keyboard.PressAsync("0");
        await page.Locator("video").UntilAsync("video => video.played.length > 0 && video.currentTime > 0.5 && video.currentTime < 30");
    }

    private static ILocator WarningOf(IPage page) => page.Locator("lada-player").GetByRole(AriaRole.Alert);

    private async Task<IPage> OpenAsync(string film, int start = 0)
    {
        var (page, _) = await chromium.OpenAsync(films.Lada.Address);
        await PlayerTab.Of(page).OpenAsync($"/play/{await films.Lada.Viewer.ItemAsync(film)}?t={start}");
        return page;
    }
}
