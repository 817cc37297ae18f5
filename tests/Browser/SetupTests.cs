using Lada.Tests.Browser.Playing;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

public sealed class SetupTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task From_an_empty_lada_and_three_oddly_named_folders_to_a_playing_film_with_no_setting_typed()
    {
        await using var lada = new TestLada();
        var disks = new TestArchive(lada.Folder["my disks"]);
        await disks.AddMediaAsync("Flicks & co #1/Oak Door (1971)/oak.webm", seconds: 8);
        await disks.AddDistinctAsync(
            "Flicks & co #1/Sea Wall (2015).mp4", "telly_old/Moor/Moor S01E01.mp4", "Tönes 100%/Elm/Box/01 Air.mp3");
        var untouched = await disks.ListingAsync();
        await lada.StartAsync();

        var (page, faults) = await chromium.OpenAsync(lada.Address);
        await page.GotoAsync("/");
        await page.Link("Set up Lada").ClickAsync();
        await page.GetByLabel("Password").FillAsync(LadaClient.Password);
        await page.Keyboard.PressAsync("Enter");

        // The picker offers the archive's folder, and the disks lie beside that.
        await page.Link("Browse").ClickAsync();
        await page.Link(lada.Archive.Root).ClickAsync();
        await page.GetByLabel("Folders above").GetByText(Path.GetFileName(lada.Folder.Path)).ClickAsync();
        await page.Link("my disks").ClickAsync();
        await page.Button("Use this folder").ClickAsync();
        await Expect(page.Locator(".proposals :checked + span strong"))
            .ToHaveTextAsync(["Flicks & co #1: 2 films", "telly_old: 1 episode", "Tönes 100%: 1 track"]);
        await Expect(page.GetByRole(AriaRole.Radio, new() { Name = "They can watch and download every film" })).ToBeCheckedAsync();
        await page.GetByRole(AriaRole.Radio, new() { Name = "Everyone signs in" }).CheckAsync();
        await page.Button("Add the libraries and scan").ClickAsync();

        // The page keeps itself up to date while the scan runs.
        await Expect(page.Locator(".libraries .grow > .hint")).ToHaveTextAsync(["2 films", "1 episode", "1 track"]);
        await page.Link("Open Movies").ClickAsync();
        await page.Link("Oak Door").ClickAsync();
        var player = PlayerTab.Of(page);
        await Expect(page.Locator("lada-player")).ToHaveAttributeAsync("data-method", "file");
        await player.PlayAsync();
        await player.UntilPastAsync(0.5);

        faults.AssertNone();
        Assert.Equal(untouched, await disks.ListingAsync());
        Assert.Equal(0, await lada.Viewer.TotalAsync("/api/movies"));
        Assert.Contains("Sign in to watch", await lada.Viewer.GetStringAsync("/"));
    }
}
