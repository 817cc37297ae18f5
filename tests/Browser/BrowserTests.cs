using Lada.Grains.Platform.Database;
using Lada.Tests.Browser.Playing;
using Lada.Tests.Jobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

[Collection(nameof(DemoInChromium))]
public class BrowserTests(DemoInChromium demo)
{
    private const string Title = "Crossing the ridge before sunrise";

    [Fact]
    public async Task With_no_javascript_a_visitor_walks_from_the_start_page_to_a_play_link()
    {
        var (page, faults) = await demo.OpenAsync(scripts: false);
        await page.GotoAsync("/");
        await page.Link("YouTube").ClickAsync();
        await page.Link("Channels").ClickAsync();
        await page.Link("High Passes").ClickAsync();
        await page.Link(Title).ClickAsync();
        await page.Link("A closer look").ClickAsync();

        var link = await page.Link("VLC").GetAttributeAsync("href");
        Assert.Matches(@"^vlc://127\.0\.0\.1:\d+/data/youtube/.*\.1080p\.mkv\?title=Crossing.*&t=29&resume=v-\w+&start=29$", link);
        using var video = await demo.Lada.Viewer.GetAsync(link!.Replace("vlc://", "http://", StringComparison.Ordinal));
        Assert.Equal("video/x-matroska", video.Content.Headers.ContentType?.MediaType);
        Assert.Empty(faults);
    }

    [Fact]
    public async Task A_search_leads_to_a_video_that_plays_in_the_browser_and_seeks_in_place()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync("/");
        await page.GetByRole(AriaRole.Searchbox).FillAsync("zuri tram");
        await page.Keyboard.PressAsync("Enter");
        await page.Link("The last tram through Zürich").ClickAsync();
        await page.WaitForURLAsync("**/youtube/video/*");
        await page.NoteBeginningsAsync();
        await page.GotoAsync(page.Url + "?t=20&rate=1.5");

        await page.Link("Play from 0:20").ClickAsync();
        await Wait.UntilAsync(
            () => page.Locator("video").EvaluateAsync<bool>("video => video.currentTime > 20.2 && video.videoWidth > 0"),
            "it plays");
        Assert.Equal(1.5, await page.Locator("video").EvaluateAsync<double>("video => video.playbackRate"));
        Assert.InRange(await page.BeganAtAsync(), 19.9, 25);

        await page.Link("What comes next").ClickAsync();
        Assert.True(await page.Locator("video").EvaluateAsync<bool>("video => video.currentTime >= 174 && !video.paused"));
        Assert.Empty(faults);
    }

    [Fact]
    public async Task An_admin_pastes_an_address_and_watches_it_arrive_without_reloading()
    {
        await using var site = new LoopbackSite();
        var (content, cue) = (LoopbackSite.Noise(400_000), new TaskCompletionSource());

        // The first request only finds out what the address is.
        site.First("/atlas.bin", LoopbackSite.File(content), LoopbackSite.Half(content, cue.Task));
        var (page, faults) = await demo.OpenAsync();
        await page.SignInAsync();
        await page.GetByLabel("Address").FillAsync(site.Serve("/atlas.bin", content));
        await page.Button("Archive").ClickAsync();
        await Expect(page.Locator(".offer")).ToContainTextAsync("File.");
        await page.Button("Download").ClickAsync();

        await Expect(page.Locator(".download")).ToContainTextAsync("200 kB of 400 kB");
        cue.SetResult();
        await Expect(page.Locator(".download .state")).ToHaveTextAsync("done");
        await Expect(page.Locator(".log")).ToContainTextAsync("Resuming at byte 200,000.");
        Assert.Empty(faults);
    }

    [Fact]
    public async Task A_live_page_shows_no_speed_while_lada_does_not_answer()
    {
        await using var site = new LoopbackSite();
        var content = LoopbackSite.Noise(400_000);
        var cue = new TaskCompletionSource();
        site.First("/slow.bin", LoopbackSite.Half(content, cue.Task));
        var download = await demo.Lada.Admin.FetchAsync(site.Serve("/slow.bin", content));
        var (page, _) = await demo.OpenAsync();
        await page.SignInAsync();
        await page.GotoAsync($"/admin/downloads/{download}");
        var progress = page.Locator(".download").GetByText("200 kB of 400 kB");
        await Expect(progress).ToBeVisibleAsync();

        await page.Context.SetOfflineAsync(true);
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Lada is not answering");
        await Expect(progress).ToBeHiddenAsync();

        await page.Context.SetOfflineAsync(false);
        await Expect(progress).ToBeVisibleAsync();
        await Expect(page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
        cue.SetResult();
        await demo.Lada.Admin.SuccessOfAsync(download);
    }

    [Fact]
    public async Task An_admin_starts_a_scan_and_sees_it_end_without_reloading()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.SignInAsync();
        var newest = page.Locator(".task .state").First;
        await using (
            await DatabaseLock.TakeAsync(demo.Lada.Services.GetRequiredService<DatabaseAddress>(), "scan", CancellationToken.None))
        {
            await page.Button("Scan now").ClickAsync();
            await Expect(newest).ToHaveTextAsync("queued");
        }

        await Expect(newest).ToHaveTextAsync("done");
        await Expect(page.Locator("#problems .state")).ToHaveTextAsync("none");
        Assert.Empty(faults);

        await page.Link("Orleans Dashboard").ClickAsync();
        await Expect(page.GetByText("Active Silos")).ToBeVisibleAsync();
        Assert.DoesNotContain(faults, fault => fault.StartsWith("http", StringComparison.Ordinal));
    }

    [Fact]
    public async Task No_link_of_the_demo_is_broken_and_no_page_loads_anything_from_elsewhere()
    {
        var crawl = await new Crawler(demo.Lada.Admin, mostAlike: 4).RunAsync("/admin/orleans", "/kiwix/", "/dewa");
        Assert.Equal("", string.Join('\n', crawl.Faults));
        Assert.InRange(crawl.Pages.Count, 100, 1_000);
    }

    [Theory]
    [InlineData(360, ColorScheme.Light)]
    [InlineData(1440, ColorScheme.Dark)]
    public async Task Every_kind_of_page_fits_loads_its_pictures_and_passes_axe(int width, ColorScheme scheme)
    {
        var video = (await demo.Lada.Viewer.JsonAsync("/api/videos?q=sunrise")).GetProperty("items")[0];
        var playlist = (await demo.Lada.IdsAsync("/api/playlists"))[0];
        var series = (await demo.Lada.Viewer.JsonAsync("/api/series?q=lighthouse")).GetProperty("items")[0];
        await demo.Lada.Admin.CallAsync("PUT", $"/api/items/v-{video.Text("id")}/progress", new { position = 10 });
        await demo.Lada.Admin.CallAsync("PUT", $"/api/items/v-{video.Text("id")}/favorite");
        await using var site = new LoopbackSite();
        var source = await demo.Lada.Admin.CallAsync("POST", "/api/sources", new { kind = "youtube", url = site.Address, paused = true });
        var failed = await demo.Lada.Admin.FetchAsync($"{site.Address}/gone.zim");
        await demo.Lada.Admin.FailureOfAsync(failed);
        string[] paths =
        [
            "/",
            "/youtube",
            "/youtube/channels",
            "/youtube/playlists",
            $"/youtube/channel/{video.Text("channelId")}",
            $"/youtube/playlist/{playlist}",
            $"/youtube/video/{video.Text("id")}?t=20&rate=2",
            "/search?q=s",
            "/search?q=zzz",
            $"/data/youtube/{video.Text("channelId")}/",
            "/youtube/playlists/new?kind=filter",
            "/youtube/playlists/new?kind=parent",
            $"/youtube/video/{video.Text("id")}/save",
            $"/youtube/video/{(await demo.Lada.IdsAsync("/api/videos?q=three+huts"))[0]}",
            "/videos",
            $"/videos/series/{series.Text("id")}",
            $"/videos/episode/{series.Text("next")}",
            "/movies",
            "/movies/tags",
            $"/movies/movie/{(await demo.Lada.IdsAsync("/api/movies"))[0]}",
            "/dvd",
            $"/play/{series.Text("next")}",
            "/continue",
            "/history",
            "/favorites",
            "/playlists",
            "/dialogue?q=line",
            "/lectures",
            "/lectures/series/orbital-mechanics",
            $"/lectures/episode/{(await demo.Lada.Viewer.JsonAsync("/api/series/orbital-mechanics")).Each("id", "episodes")[0]}",
            $"/feeds?id={(await demo.Lada.IdsAsync("/api/podcasts?q=shed"))[0]}&show",
            "/apod",
            "/apod/ap240609.html",
            "/git",
            "/git/harbour/tide-tables",
            "/git/harbour/tide-tables/commit/main",
            "/mirrors",
            "/kiwix",
            "/wikilangs.php?title=lighthouse",
            "/typing",
            "/photos",
            "/stats/bandwidth.php?mode=monthly",
            "/ram.php",
            "/setuplinks.php",
            "/login",
            "/youtube/said?q=welcome",
            "/admin",
            "/feeds",
            "/admin/add",
            "/admin/add?kind=file",
            "/admin/accounts",
            "/account",
            "/admin/sources",
            $"/admin/sources/{source.Text("id")}",
            "/admin/downloads",
            "/admin/downloads?state=failed",
            $"/admin/downloads/{failed}",
            $"/youtube/channel/{video.Text("channelId")}",
        ];
        var (page, faults) = await demo.OpenAsync(width, scheme);
        foreach (var path in paths)
        {
            await (path == "/admin" ? page.SignInAsync() : page.GotoAsync(path));
            await page.EvaluateAsync(
                "Promise.all([...document.querySelectorAll('img[src]')].map(one => { one.loading = 'eager'; return one.decode(); }))");
            Assert.Equal((path, width), (path, await page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
            Assert.Empty((await page.AxeViolationsAsync()).Select(violation => $"{path}: {violation}"));
        }

        Assert.Empty(faults);
    }
}
