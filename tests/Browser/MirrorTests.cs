using System.Text;
using Lada.Grains.Features.Apod;
using Lada.Tests.Features.Apod;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

[Collection(nameof(DemoInChromium))]
public class MirrorTests(DemoInChromium demo)
{
    [Fact]
    public async Task Every_real_page_of_apod_is_mirrored_and_shown_with_no_outside_request()
    {
        await using var site = new SkySite();
        var (video, days) = (await TestArchive.MediaAsync(".mp4"), new List<DateOnly>());
        foreach (var file in Directory.GetFiles(Checkout.SharedData("apod")))
        {
            var (name, text) = (Path.GetFileName(file), await File.ReadAllTextAsync(file));
            var code = string.Concat(name.Where(char.IsAsciiDigit));
            text = text.Replace("https://assets.science.nasa.gov", site.Address)
                .Replace("https://www.youtube.com/embed", $"{site.Address}/embed");
            var path = name.EndsWith("json", StringComparison.Ordinal) ? $"/wp-json/wp/v2/apod-basic/{code}" : $"/apod/{name}";
            site.Serve(path, Encoding.UTF8.GetBytes(text));
            days.Add(Days.OfPage($"ap{code}.html")!.Value);
        }

        site.Serve("/apod/image/2606/sdo_cme.mp4", video);
        site.Serve("/embed/M6-iC_aYcug", LoopbackSite.File(
            "<title>Dancing</title><video src='/dance.mp4'></video>"u8.ToArray(), type: "text/html"));
        site.Serve("/dance.mp4", LoopbackSite.File(video, type: "video/mp4"));
        var start = Days.Today(TimeProvider.System).AddDays(-1);
        site.Publish(start, "", [.. days]);
        var (source, task) = await demo.Lada.Admin.AddAsync(site.Url, rules: new { since = start.Iso(), depth = 1 }, kind: "apod");
        Assert.Equal("9 new days; 10 downloaded", await demo.Lada.Admin.SuccessOfAsync(task));
        await demo.Lada.Admin.CallAsync("DELETE", $"/api/sources/{source}");

        var (page, faults) = await demo.OpenAsync();
        foreach (var path in days.SelectMany(day => new[] { $"/apod/{day.PageName()}", $"/data/apod/{day.PageName()}" }))
        {
            await page.GotoAsync(path);
            await Wait.UntilAsync(
                () => page.Locator("figure :is(img, video), body:not(:has(main)) :is(img, video)").First
                    .EvaluateAsync<bool>("media => (media.naturalWidth ?? media.videoWidth) > 0"),
                $"{path} shows its picture");
        }

        await page.GotoAsync("/data/apod/ap020510.html");
        await Expect(page.Locator(".over")).ToBeHiddenAsync();
        await page.Locator("a:has(.over)").HoverAsync(new() { Force = true });
        await Expect(page.Locator(".over")).ToBeVisibleAsync();

        await page.GotoAsync("/apod");
        await page.GetByLabel("Find a day").FillAsync("maricopa");
        await page.Keyboard.PressAsync("Enter");
        await page.Link("Trailing Planets").ClickAsync();
        await page.Mouse.MoveAsync(0, 0);
        await Expect(page.Locator(".over")).ToHaveCSSAsync("opacity", "0");
        await page.Locator(".frame").HoverAsync();
        await Expect(page.Locator(".over")).ToHaveCSSAsync("opacity", "1");
        Assert.Empty(faults);
    }

    [Fact]
    public async Task A_link_in_a_readme_leads_to_a_highlighted_line()
    {
        var (page, faults) = await demo.OpenAsync(360, ColorScheme.Light);
        await page.GotoAsync("/git/harbour/tide-tables");
        await page.Link("tides.py").ClickAsync();
        await Expect(page.Locator(":target")).ToHaveTextAsync("8");
        await Expect(page.Locator(".hljs-title").First).ToHaveTextAsync("height");
        Assert.Empty(await page.AxeViolationsAsync());
        Assert.Empty(faults);
    }
}
