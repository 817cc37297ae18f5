using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Lada.Tests.Features.Wiki;
using Microsoft.Playwright;
using Xunit.Sdk;

namespace Lada.Tests.Browser;

/// <summary>The demo, and the machine's own Chromium to look at it.</summary>
public sealed class DemoInChromium : IAsyncLifetime
{
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;
    private ITest? lastTest;

    internal TestLada Lada { get; } = new TestLada { IsDemo = true }.WithKiwix();

    /// <summary>Proxied under /dewa.</summary>
    internal LoopbackSite Application { get; } = new();

    public async ValueTask InitializeAsync()
    {
        Lada.Settings["LADA_PROXY__DEWA"] = Application.Address;
        (Lada.Settings["LADA_DEWA__PASSWORD"], Lada.Settings["LADA_DEWA__BUTTON_SELECTOR"]) = ("s\"ecret", "#go");
        await Lada.StartAsync();
        playwright = await Playwright.CreateAsync();
        var chromium = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? (await Shell.RunAsync("sh", "-c", "command -v chromium-headless-shell || command -v chromium")).Trim();
        browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-quic", "--disable-gpu", "--mute-audio"] });
        Assertions.SetDefaultExpectTimeout((float)Wait.Patience.TotalMilliseconds);
    }

    /// <returns>A page, and the errors and outside requests that it has made so far.</returns>
    public async Task<(IPage Page, ConcurrentQueue<string> Faults)> OpenAsync(
        int width = 1440,
        ColorScheme scheme = ColorScheme.Dark,
        bool scripts = true)
    {
        // An earlier test's page would go on playing or polling.
        if (lastTest != TestContext.Current.Test)
        {
            lastTest = TestContext.Current.Test;
            await Task.WhenAll(browser.Contexts.ToList().Select(context => context.CloseAsync()));
        }

        var page = await browser.NewPageAsync(new()
        {
            BaseURL = Lada.Address,
            ViewportSize = new() { Width = width, Height = 900 },
            ColorScheme = scheme,
            JavaScriptEnabled = scripts,
        });
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        var faults = new ConcurrentQueue<string>();
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error", $"{message.Text} at {message.Location}");
        page.Request += (_, request) =>
            Note(
                request.Url.StartsWith("http", StringComparison.Ordinal)
                    && !request.Url.StartsWith(Lada.Address, StringComparison.Ordinal),
                request.Url);
        return (page, faults);

        void Note(bool isFault, string fault)
        {
            if (isFault)
            {
                faults.Enqueue(fault);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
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
