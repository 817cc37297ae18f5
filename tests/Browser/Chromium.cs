using System.Collections.Concurrent;
using Microsoft.Playwright;
using Xunit.Sdk;

namespace Lada.Tests.Browser;

/// <summary>The machine's own Chromium. Each page has cookies and storage of its own, like another device.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;
    private ITest? lastTest;

    public async ValueTask InitializeAsync()
    {
        playwright = await Playwright.CreateAsync();
        var program = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? (await Shell.RunAsync("sh", "-c", "command -v chromium-headless-shell || command -v chromium")).Trim();
        browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = program, Args = ["--disable-quic", "--disable-gpu", "--mute-audio"] });
        Assertions.SetDefaultExpectTimeout((float)Wait.Patience.TotalMilliseconds);
    }

    /// <returns>A page, and the errors and outside requests that it has made so far.</returns>
    public async Task<(IPage Page, ConcurrentQueue<string> Faults)> OpenAsync(
        string address, int width = 1440, ColorScheme scheme = ColorScheme.Dark, bool scripts = true, bool hasTouch = false)
    {
        // An earlier test's page would go on playing or polling.
        if (lastTest != TestContext.Current.Test)
        {
            lastTest = TestContext.Current.Test;
            await Task.WhenAll(browser.Contexts.ToList().Select(context => context.CloseAsync()));
        }

        var page = await browser.NewPageAsync(new()
        {
            BaseURL = address,
            ViewportSize = new() { Width = width, Height = 900 },
            ColorScheme = scheme,
            JavaScriptEnabled = scripts,
            HasTouch = hasTouch,
        });
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        var faults = new ConcurrentQueue<string>();
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error", $"{message.Text} at {message.Location}");
        page.Request += (_, request) => Note(IsOutside(request.Url), request.Url);
        return (page, faults);

        bool IsOutside(string url) =>
            url.StartsWith("http", StringComparison.Ordinal) && !url.StartsWith(address, StringComparison.Ordinal);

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
    }
}
