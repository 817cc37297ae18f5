using System.Text.RegularExpressions;
using Lada.Tests.Browser.Playing;
using Microsoft.Playwright;
using SkiaSharp;

using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

[Collection(nameof(DemoInChromium))]
public class HouseTests(DemoInChromium demo)
{
    [Fact]
    public async Task A_plot_zooms_and_exports_and_the_live_one_grows()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync("/stats");
        await Expect(page.Locator("#plot .scatterlayer .trace")).ToHaveCountAsync(2);
        const string Start = "document.getElementById('plot').layout.xaxis.range[0]";
        var before = await page.EvaluateAsync<string>(Start);
        await page.Locator("[data-title='Zoom in']").ClickAsync();
        await Wait.UntilAsync(async () => await page.EvaluateAsync<string>(Start) != before, "it has zoomed");
        var picture = await page.RunAndWaitForDownloadAsync(() => page.Locator("[data-title*='png' i]").ClickAsync());
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(await picture.PathAsync()))[1..4]);

        await page.Link("Live").ClickAsync();
        await Expect(page.Locator("#plot .scatterlayer .trace")).ToHaveCountAsync(2);
        const string Latest = "document.getElementById('plot').data[0].x.at(-1)";
        var shown = await page.EvaluateAsync<string>(Latest);
        await Wait.UntilAsync(async () => await page.EvaluateAsync<string>(Latest) != shown, "a new point is drawn");
        faults.AssertNone();
    }

    [Fact]
    public async Task A_file_is_uploaded_by_dropping_it_and_with_no_script()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync("/ram.php");
        await Expect(page.Locator("#invitation")).ToContainTextAsync("Drop files");
        await page.EvaluateAsync(
            """
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File(['dropped'], 'žltý.txt'));
            document.dispatchEvent(new DragEvent('drop', { dataTransfer }));
            """);
        await page.Button("Delete žltý.txt").WaitForAsync();
        Assert.Equal("dropped", await demo.Lada.Viewer.GetStringAsync("/data/ram/žltý.txt"));
        faults.AssertNone();

        var (plain, _) = await demo.OpenAsync(scripts: false);
        await plain.GotoAsync("/ram.php");
        await plain.GetByLabel("Files to upload")
            .SetInputFilesAsync(new FilePayload { Name = "žltý.txt", MimeType = "text/plain", Buffer = [1] });
        await plain.Locator("#upload button").ClickAsync();
        await plain.Button("Delete žltý (2).txt").ClickAsync();
        await Expect(plain.Locator("#dropped h2")).ToHaveTextAsync("1 file");
    }

    [Fact]
    public async Task Many_dropped_files_load_the_list_only_before_and_after()
    {
        var (page, _) = await demo.OpenAsync();
        await page.GotoAsync("/ram.php");
        await Expect(page.Locator("#invitation")).ToContainTextAsync("Drop files");
        var loads = 0;
        page.Request += (_, request) => loads += request.Url.EndsWith("/ram.php", StringComparison.Ordinal) ? 1 : 0;
        string[] names = ["one", "two", "three", "four"];
        await page.GetByLabel("Files to upload")
            .SetInputFilesAsync(names.Select(name => new FilePayload { Name = name, MimeType = "text/plain", Buffer = [1] }));

        await page.Button("Delete four").WaitForAsync();
        Assert.Equal(2, loads);
        await Task.WhenAll(names.Select(name => demo.Lada.Viewer.DeleteAsync($"/data/ram/{name}")));
    }

    [Fact]
    public async Task The_viewer_turns_by_keys_and_swipes()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync("/photos/albums");
        await page.Link("Evenings in town").ClickAsync();
        await page.Link("IMG_20240921_101500.jpg").ClickAsync();
        await page.WaitForURLAsync("**/view/*");
        await page.Keyboard.PressAsync("ArrowRight");
        await Expect(page.Locator("h1")).ToHaveTextAsync("IMG_20240921_111500.jpg");
        Assert.Equal(960, await page.Locator(".stage img").EvaluateAsync<int>("image => image.decode().then(() => image.naturalHeight)"));
        await page.Mouse.MoveAsync(500, 400);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(800, 410);
        await page.Mouse.UpAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("IMG_20240921_101500.jpg");
        Assert.Empty(await page.AxeViolationsAsync());
        await page.Keyboard.PressAsync("Escape");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Evenings in town");
        faults.AssertNone();
    }

    [Fact]
    public async Task An_album_plays_on_through_its_queue_while_one_browses()
    {
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync("/music");
        await page.Link("Slow Orbits").ClickAsync();
        await page.Button("Play").ClickAsync();
        var audio = page.Locator("audio");
        await Wait.UntilAsync(() => audio.EvaluateAsync<bool>("audio => audio.currentTime > 0.1"), "it plays");
        await page.Link("Music").ClickAsync();
        await page.Link("Night Lines").ClickAsync();
        await page.Button("Add Depot to the queue").ClickAsync();
        await audio.EvaluateAsync("audio => { audio.currentTime = audio.duration - 0.2; }");
        await Expect(page.Locator("#title")).ToHaveTextAsync("Far Side");
        await page.Button("Queue and more").ClickAsync();
        await Expect(page.Locator("#queue .name")).ToHaveTextAsync(["Transfer", "Far Side", "Depot"]);
        await page.Button("Next").ClickAsync();
        await Expect(audio).ToHaveAttributeAsync("src", new Regex(@"Depot\.ogg\?"));
        Assert.Empty(await page.AxeViolationsAsync());
        faults.AssertNone();
    }

    [Fact]
    public async Task An_album_of_several_pages_is_played_whole()
    {
        var files = Enumerable.Range(1, 201).Select(number => $"Long Book/Part {number}.mp3");
        var sound = await TestArchive.MediaAsync(".mp3", seconds: 60, "-b:a", "8k");
        await using var added = await AddAsync("audio/music/Reader", files, sound);
        var album = (await demo.Lada.Viewer.JsonAsync("/api/albums?q=long+book")).Each("id").Single();
        var (page, faults) = await demo.OpenAsync();
        await page.GotoAsync($"/music/album/{album}?page=2");
        await page.Link("Part 201").ClickAsync();
        await Expect(page.Locator("#title")).ToHaveTextAsync("Part 201");
        await page.Button("Play").ClickAsync();
        await Expect(page.Locator("#title")).ToHaveTextAsync("Part 1");
        await page.Button("Queue and more").ClickAsync();
        await Expect(page.Locator("#queue li")).ToHaveCountAsync(201);
        faults.AssertNone();
    }

    [Fact]
    public async Task Every_year_of_photos_is_on_the_screen()
    {
        var files = Enumerable.Range(1990, 12).Select(year => $"{year}-06-01.jpg");
        var picture = TestArchive.Picture(8, 8, SKColors.Teal, SKEncodedImageFormat.Jpeg);
        await using var added = await AddAsync("photos/Old", files, picture);
        var (page, _) = await demo.OpenAsync(360);
        await page.GotoAsync("/photos?year=2001");
        await Expect(page.Locator("[aria-label=Years] a").Last).ToBeInViewportAsync();
    }

    [Fact]
    public async Task The_wrapper_signs_an_admin_in_to_its_application()
    {
        demo.Application.Serve("/", http =>
        {
            http.Response.Headers.XFrameOptions = "DENY";
            return LoopbackSite.File(
                """<input type=password id=key><b id=go onclick="document.body.textContent = 'In with ' + key.value">Go</b>"""u8.ToArray(),
                type: "text/html")(http);
        });
        Assert.Equal(System.Net.HttpStatusCode.Redirect, await demo.Lada.Viewer.StatusAsync("/dewa.html"));
        var (page, faults) = await demo.OpenAsync();
        await page.SignInAsync();
        await page.GotoAsync("/dewa.html");
        await Expect(page.FrameLocator("iframe").Locator("body")).ToHaveTextAsync("In with s\"ecret");
        faults.AssertNone();
    }

    private async Task<AddedFolder> AddAsync(string folder, IEnumerable<string> files, byte[] content)
    {
        var archive = new TestArchive(demo.Lada.Folder["data/demo/archive"]);
        foreach (var file in files)
        {
            archive.Write($"{folder}/{file}", content);
        }

        await demo.Lada.Admin.ScanAsync();
        return new AddedFolder(demo.Lada, archive[folder]);
    }

    /// <summary>Disposing of it leaves the demo as the other tests expect it.</summary>
    private sealed class AddedFolder(TestLada lada, string path) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync()
        {
            Directory.Delete(path, recursive: true);
            await lada.Admin.ScanAsync();
        }
    }
}
