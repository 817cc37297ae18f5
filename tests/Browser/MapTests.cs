using System.Text.RegularExpressions;
using Lada.Grains.Features.Photos;
using Lada.Tests.Features.Maps;
using Lada.Web.Features.Photos;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

[Collection(nameof(DemoInChromium))]
public class MapTests(DemoInChromium demo)
{
    [Theory]
    [InlineData(360, ColorScheme.Dark)]
    [InlineData(1440, ColorScheme.Light)]
    public async Task A_visitor_searches_clicks_and_reloads(int width, ColorScheme scheme)
    {
        await Wait.UntilAsync(async () => await demo.Lada.Viewer.FindAsync("Port Lada") is [_, ..], "the demo's town is imported");
        var (page, faults) = await demo.OpenAsync(width, scheme);
        await page.GotoAsync("/");
        await page.Link("Map").ClickAsync();
        await page.GetByLabel("Find an address").FillAsync("12 hihg st");
        await Expect(page.Locator(".found li").First).ToContainTextAsync("12 High Street");
        Assert.Empty(await page.AxeViolationsAsync());
        await page.Button("12 High Street").ClickAsync();
        await Expect(page.Locator("path.outline")).ToBeVisibleAsync();
        await Expect(page).ToHaveURLAsync(
            new Regex(@"lat=43\.999\d+&lon=-20\.00\d+&zoom=18&layer=osm&place=12.hihg.st&osm=way%2F\d+$"));

        var spot = (await page.Locator("path.spot").BoundingBoxAsync())!;
        await page.Mouse.ClickAsync(spot.X + (spot.Width / 2), spot.Y + (spot.Height / 2));
        await Expect(page.Locator(".bubble"))
            .ToContainTextAsync(new Regex(@"12, High Street, Port Lada43\.999\d+, -20\.00\d+Tile 18/116506/95321"));
        Assert.Empty(await page.AxeViolationsAsync());

        await page.Locator(".leaflet-control-layers").HoverAsync();
        await page.GetByLabel("Dark").CheckAsync();
        await page.GetByLabel("Tile numbers").CheckAsync();
        await Expect(page).ToHaveURLAsync(new Regex("layer=dark&overlayer=grid&place="));
        var address = page.Url;
        await page.ReloadAsync();
        await Expect(page.GetByText("18/116506/95321")).ToBeVisibleAsync();
        await Expect(page.Locator("img.leaflet-tile-loaded[src^='/maps/dark/18/116506/95321.png?v=']"))
            .ToBeVisibleAsync();
        await Expect(page.Locator("path.outline")).ToBeVisibleAsync();
        await Expect(page.GetByLabel("Find an address")).ToHaveValueAsync("12 hihg st");
        await Expect(page.Link("OpenStreetMap")).ToBeVisibleAsync();
        Assert.Equal(
            address[address.IndexOf("&zoom", StringComparison.Ordinal)..], page.Url[page.Url.IndexOf("&zoom", StringComparison.Ordinal)..]);

        await page.GotoAsync("/leaflet.html?tile_coords=1/1/0");
        await Expect(page).ToHaveURLAsync(new Regex(@"lat=66\.51\d+&lon=90\.0+&zoom=1&layer=osm$"));
        Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(faults);
    }

    [Fact]
    public async Task A_marked_place_outside_the_region_is_shown_from_afar_and_outlasts_a_reload()
    {
        var (page, faults) = await demo.OpenAsync(width: 360);
        var photo = new Photo { Latitude = 48.85, Longitude = 2.35 };
        await page.GotoAsync(PhotoUrls.Map(photo)!);
        await Expect(page).ToHaveURLAsync(new Regex(@"zoom=5&layer=osm&mlat=48\.85&mlon=2\.35$"));
        await page.ReloadAsync();
        await Expect(page.Locator("path.spot")).ToBeVisibleAsync();
        Assert.Empty(faults);
    }
}
