using Lada.Tests.Browser;
using Lada.Tests.Browser.Playing;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Features.Music;

[Collection(nameof(MusicAndPhotos))]
public sealed class MusicAndPhotoPlayingTests(MusicAndPhotos home, Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task The_bar_plays_the_tracks_of_a_cue_sheet_one_by_one()
    {
        var (page, faults) = await chromium.OpenAsync(home.Lada.Address);
        await page.GotoAsync("/music?q=tape");
        await page.Link("Tape").ClickAsync();
        await page.Link("Track 2").ClickAsync();

        await Expect(page.Locator("#deck #title")).ToHaveTextAsync("Track 3");
        await page.Locator("#deck audio").UntilAsync("audio => audio.ended && audio.duration === 1");
        faults.AssertNone();
    }

    [Fact]
    public async Task The_viewer_plays_a_live_photos_motion()
    {
        var photos = await home.Lada.Viewer.JsonAsync("/api/photos?album=Kinds");
        var live = photos.Each("id")[Array.IndexOf(photos.Each("motion"), "photos/Kinds/live.mp4")];
        var (page, faults) = await chromium.OpenAsync(home.Lada.Address);
        await page.GotoAsync($"/photos/view/{live}");
        await page.EvaluateAsync("() => addEventListener('ended', () => (document.title = 'Played'), true)");
        await page.Link("Live").ClickAsync();

        await Expect(page).ToHaveTitleAsync("Played");
        await Expect(page.Locator("video")).ToHaveCountAsync(0);
        faults.AssertNone();
    }
}
