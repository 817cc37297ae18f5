using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Lada.Tests.Features.Wiki;
using Microsoft.Playwright;

namespace Lada.Tests.Browser;

/// <summary>The demo, and the machine's own Chromium to look at it.</summary>
public sealed class DemoInChromium : IAsyncLifetime
{
    private readonly Chromium chromium = new();

    internal TestLada Lada { get; } = new TestLada { IsDemo = true }.WithKiwix();

    /// <summary>Proxied under /dewa.</summary>
    internal LoopbackSite Application { get; } = new();

    public async ValueTask InitializeAsync()
    {
        Lada.Settings["LADA_PROXY__DEWA"] = Application.Address;
        (Lada.Settings["LADA_DEWA__PASSWORD"], Lada.Settings["LADA_DEWA__BUTTON_SELECTOR"]) = ("s\"ecret", "#go");
        await Lada.StartAsync();
        await chromium.InitializeAsync();
    }

    /// <returns>A page, and the errors and outside requests that it has made so far.</returns>
    public Task<(IPage Page, ConcurrentQueue<string> Faults)> OpenAsync(
        int width = 1440,
        ColorScheme scheme = ColorScheme.Dark,
        bool scripts = true) => chromium.OpenAsync(Lada.Address, width, scheme, scripts);

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        await Lada.DisposeAsync();
        await Application.DisposeAsync();
    }
}

[CollectionDefinition(nameof(DemoInChromium))]
public sealed class SharingOneDemo : ICollectionFixture<DemoInChromium>;

internal static class PageParts
{
    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    /// <summary>The library's own runner opens a second page and copies every passed check, which takes several times as long.</summary>
    public static async Task<string[]> AxeViolationsAsync(this IPage page)
    {
        await page.EvaluateAsync(Axe);
        return await page.EvaluateAsync<string[]>(
            "axe.run({ resultTypes: ['violations'] }).then(found => found.violations.map(one => `${one.id} at ${one.nodes[0].html}`))");
    }

    public static async Task SignInAsync(this IPage page)
    {
        await page.GotoAsync("/admin");
        await page.GetByLabel("Password").FillAsync(LadaClient.Password);
        await page.Keyboard.PressAsync("Enter");
        await page.WaitForURLAsync("**/admin");
    }

    public static ILocator Link(this IPage page, string name) => page.GetByRole(AriaRole.Link, new() { Name = name }).First;

    public static ILocator Button(this IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name }).First;
}
