using Microsoft.Playwright;

namespace Lada.Benchmarks;

/// <summary>Lada's player in Chromium. A time ends when a frame is on the screen while the film plays.</summary>
internal sealed class TimedViewer(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private const string UntilPlaying =
        """
        async start => {
          const video = document.querySelector("lada-player video");
          let frame;
          do {
            frame = await new Promise(show => video.requestVideoFrameCallback((_, shown) => show(shown)));
          } while (frame.mediaTime < start + 0.05 || frame.mediaTime > start + 10);
        }
        """;

    public static async Task<TimedViewer> StartAsync()
    {
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = "/usr/bin/chromium-headless-shell",
                Args = ["--mute-audio", "--autoplay-policy=no-user-gesture-required"],
            });
        return new TimedViewer(playwright, browser, await browser.NewPageAsync());
    }

    /// <summary>From pressing Play on the film's page.</summary>
    /// <param name="method">How the film must come.</param>
    public async Task<double> PlayAsync(string address, string method)
    {
        await page.GotoAsync(address);
        var used = await page.Locator("lada-player[data-method]").GetAttributeAsync("data-method");
        if (used != method)
        {
            throw new InvalidOperationException($"The film comes as {used}, and not as {method}.");
        }

        return await Report.SecondsAsync(async () =>
        {
            await page.EvaluateAsync("document.querySelector('lada-player .start').click()");
            await page.EvaluateAsync(UntilPlaying, 0);
        });
    }

    /// <summary>From a link that opens the page and plays at once. That includes probing the file.</summary>
    public Task<double> FollowLinkAsync(string address) => Report.SecondsAsync(async () =>
    {
        await page.GotoAsync($"{address}#play", new() { WaitUntil = WaitUntilState.DOMContentLoaded });
        await page.EvaluateAsync(UntilPlaying, 0);
    });

    public Task<double> SeekAsync(double time) => Report.SecondsAsync(async () =>
    {
        await page.EvaluateAsync("time => document.querySelector('lada-player').loader.seek(time)", time);
        await page.EvaluateAsync(UntilPlaying, time);
    });

    public Task LeaveAsync() => page.GotoAsync("about:blank");

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
