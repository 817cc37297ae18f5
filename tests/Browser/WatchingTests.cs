using Lada.Tests.Browser.Playing;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

[Collection(nameof(DemoInChromium))]
public class WatchingTests(DemoInChromium demo)
{
    [Fact]
    public async Task With_no_javascript_a_viewer_ticks_episodes_tags_movies_and_chooses_a_player()
    {
        var (page, faults) = await demo.OpenAsync(scripts: false);
        await page.GotoAsync("/videos");
        await page.Link("The Lighthouse Keepers").ClickAsync();
        await page.GetByLabel("More for The Supply Boat").ClickAsync();
        await page.Button("Watched up to here").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Watched" })).ToHaveCountAsync(2);

        await page.Link("Movies").ClickAsync();
        await page.Link("Edit tags").ClickAsync();
        await page.GetByLabel("Tag", new() { Exact = true }).FillAsync("Rainy day");
        await page.GetByLabel("Spirals").CheckAsync();
        await page.Button("Save").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Saved");
        await page.Link("Movies").ClickAsync();
        await page.GetByLabel("Tags of Salt and Sail").ClickAsync();
        await page.Button("Rainy day").ClickAsync();
        await page.Link("Rainy day 2").ClickAsync();
        await Expect(page.Locator(".card .name")).ToHaveTextAsync(["Salt and Sail", "Spirals"]);

        await page.Link("Players").ClickAsync();
        await page.Button("A playlist file").ClickAsync();
        await Expect(page.Link("Play the test")).ToHaveAttributeAsync("href", "/setuplinks/test.m3u");
        await page.Link("Home").ClickAsync();
        Assert.Matches(@"^/videos/episode/\w+\.m3u\?resume=1$", await page.Link("S1 E3 · Fog").GetAttributeAsync("href"));
        Assert.Empty(faults);
    }

    [Fact]
    public async Task The_browsers_player_skips_the_sponsor()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync($"/youtube/video/{(await demo.Lada.IdsAsync("/api/videos?q=three+huts"))[0]}?t=4");
        await page.Button("Start playing").ClickAsync();
        await Wait.UntilAsync(
            () => page.Locator("video").EvaluateAsync<bool>("video => video.currentTime > 20.3"), "it is past the sponsor");

        var played = await page.Locator("video").EvaluateAsync<double[]>(
            "({ played }) => [played.end(played.length - 2), played.start(played.length - 1)]");
        Assert.InRange(played[0], 4.9, 15);
        Assert.InRange(played[1], 19.9, 20.1);
        Assert.Empty(faults);
    }

    [Fact]
    public async Task A_videos_list_of_chapters_marks_the_one_that_is_playing()
    {
        var (page, faults) = await demo.OpenAsync();
        var marked = page.Locator(".chapters [aria-current]");
        await page.GotoAsync($"/youtube/video/{(await demo.Lada.IdsAsync("/api/videos?q=three+huts"))[0]}");
        await page.Locator(".chapters a", new() { HasText = "A closer look" }).ClickAsync();
        await page.Locator("video").UntilItPlaysAsync();
        await page.Keyboard.PressAsync("k");
        await page.Keyboard.PressAsync("0");
        await Expect(marked).ToContainTextAsync("Opening");
        await page.Keyboard.PressAsync("8");
        await Expect(marked).ToContainTextAsync("What comes next");
        Assert.Empty(faults);
    }

    [Fact]
    public async Task In_the_browser_an_episode_is_ticked_when_it_is_finished_and_the_next_one_follows()
    {
        var (page, faults) = await demo.OpenAsync();
        var first = (await demo.Lada.Viewer.JsonAsync("/api/series/outer-moons")).Text("next");
        await page.GotoAsync($"/videos/episode/{first}?t=29");
        Assert.Equal("0", await WatchedAsync());

        await page.Button("Start playing").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Heading)).ToHaveTextAsync("E2 · Slingshot");
        await page.Locator("video").UntilItPlaysAsync();
        Assert.Equal("1", await WatchedAsync());
        Assert.Empty(faults);

        async Task<string?> WatchedAsync() => (await demo.Lada.Viewer.JsonAsync("/api/series/outer-moons")).Text("watchedCount");
    }

    [Fact]
    public async Task A_click_on_a_playlist_link_saves_the_file()
    {
        var (page, _) = await demo.OpenAsync();
        await page.GotoAsync("/setuplinks.php");
        await page.Button("A playlist file").ClickAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.Link("Play the test").ClickAsync());
        Assert.Equal("It works.m3u", download.SuggestedFilename);
        Assert.Equal(["test"], (await File.ReadAllTextAsync(await download.PathAsync())).Entries());
    }

    [Fact]
    public async Task Another_sites_image_ticks_no_episode()
    {
        const string Course = "/api/series/orbital-mechanics";
        var before = (await demo.Lada.Viewer.JsonAsync(Course)).Text("watchedCount");
        var html = $"""<img src="{demo.Lada.Address}/videos?next=orbital-mechanics">""";
        var site = demo.Application.Serve("/trap", LoopbackSite.File(System.Text.Encoding.UTF8.GetBytes(html), type: "text/html"));

        // To a browser, localhost is another site than 127.0.0.1.
        var (page, _) = await demo.OpenAsync();
        await page.RunAndWaitForResponseAsync(() => page.GotoAsync(site.Replace("127.0.0.1", "localhost")), "**/videos?next=*");
        Assert.Equal(before, (await demo.Lada.Viewer.JsonAsync(Course)).Text("watchedCount"));
    }

    [Fact]
    public async Task Moving_a_video_keeps_the_title_that_was_typed()
    {
        var videos = await demo.Lada.IdsAsync("/api/videos?limit=2");
        var (page, faults) = await demo.OpenAsync(scripts: false);
        await page.GotoAsync("/youtube/playlists/new");
        await page.GetByLabel("Title").FillAsync("Draft");
        await page.Button("Save").ClickAsync();
        await page.Link("Edit").ClickAsync();
        await page.GetByLabel("Add videos").FillAsync(string.Join(' ', videos));
        await page.Button("Add").ClickAsync();

        await page.GetByLabel("Title").FillAsync("For the weekend");
        await page.Locator($"#v-{videos[1]} [name=up]").ClickAsync();
        await Expect(page.Locator("ol.rows > li").First).ToHaveIdAsync($"v-{videos[1]}");
        await Expect(page.GetByLabel("Title")).ToHaveValueAsync("For the weekend");
        Assert.Empty(faults);
    }
}
