using Lada.Tests.Browser.Playing;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

[Collection(nameof(DemoInChromium))]
public class ListeningTests(DemoInChromium demo)
{
    [Fact]
    public async Task A_listener_copies_an_address_jumps_to_a_chapter_and_later_goes_on_from_there()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await page.NoteBeginningsAsync();
        await page.GotoAsync("/feeds");
        await page.Link("Shed Radio").ClickAsync();
        await page.WaitForURLAsync("**/*show");
        await page.Button("Copy").ClickAsync();
        await Wait.UntilAsync(() => page.EvaluateAsync<bool>("navigator.clipboard.readText().then(Boolean)"), "it is copied");
        Assert.Contains(
            "<title>Shed Radio", await demo.Lada.Viewer.GetStringAsync(await page.EvaluateAsync<string>("navigator.clipboard.readText()")));

        var player = page.Locator("#deck audio");
        await page.GetByText("3 chapters").First.ClickAsync();
        await page.Locator("a[data-start]").Nth(1).ClickAsync();
        await player.UntilAsync("audio => audio.currentTime > 13.5");
        Assert.InRange(await page.BeganAtAsync(), 11.9, 30);
        await page.Button("Queue and more").ClickAsync();
        await page.GetByLabel("Speed").SelectOptionAsync("0.75");

        await page.ReloadAsync();
        await page.Locator("#deck").GetByLabel("Play", new() { Exact = true }).ClickAsync();
        await player.UntilItPlaysAsync();
        Assert.InRange(await page.BeganAtAsync(), 11.9, 60);
        await Expect(player).ToHaveJSPropertyAsync("playbackRate", 0.75);
        Assert.Empty(faults);
    }

    [Fact]
    public async Task A_lectures_speed_changes_in_place_and_holds_for_the_course()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync(
            $"/lectures/episode/{(await demo.Lada.Viewer.JsonAsync("/api/series/urban-transport")).Each("id", "episodes")[0]}");
        await page.Button("1.5×").ClickAsync();
        Assert.Equal(1.5, await page.Locator("video").EvaluateAsync<double>("video => video.playbackRate"));
        await Wait.UntilAsync(
            async () => (await demo.Lada.Viewer.JsonAsync("/api/series/urban-transport")).Text("rate") == "1.5", "it is kept");

        await page.Link("Next:").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Heading)).ToHaveTextAsync("2024-09-25");
        await Expect(page.Locator("video")).ToHaveJSPropertyAsync("playbackRate", 1.5);
        Assert.Empty(faults);
    }
}
