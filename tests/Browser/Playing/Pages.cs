using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Lada.Tests.Browser.Playing;

internal static class Pages
{
    public static void AssertNone(this ConcurrentQueue<string> faults) => Assert.True(faults.IsEmpty, string.Join('\n', faults));

    public static async Task SignInAsAsync(this IPage page, string name)
    {
        await page.GotoAsync("/login");
        await page.Locator("[name=username]").FillAsync(name);
        await page.GetByLabel("Password").FillAsync(LadaClient.Password);
        await page.Keyboard.PressAsync("Enter");
        await page.WaitForURLAsync(url => !url.Contains("/login", StringComparison.Ordinal));
    }

    /// <summary>Chromium's own list of what was played starts at 0 if Play was pressed before anything was loaded.</summary>
    public static Task NoteBeginningsAsync(this IPage page) =>
        page.AddInitScriptAsync("addEventListener('playing', event => (window.beganAt ??= event.target.currentTime), true)");

    /// <summary>The second at which something has first played on this page.</summary>
    public static Task<double> BeganAtAsync(this IPage page) => page.EvaluateAsync<double>("window.beganAt");

    /// <param name="condition">A function of the element, in JavaScript.</param>
    public static Task UntilAsync(this ILocator element, string condition) =>
        Wait.UntilAsync(() => element.EvaluateAsync<bool>($"element => Boolean(({condition})(element))"), condition);

    public static Task<double> TimeAsync(this ILocator media) => media.EvaluateAsync<double>("media => media.currentTime");

    /// <summary>Waits until it has played on from where it is.</summary>
    public static async Task UntilItPlaysAsync(this ILocator media)
    {
        await media.UntilAsync("media => media.readyState > 2 && !media.paused && !media.seeking");
        var time = await media.TimeAsync();
        await media.UntilAsync($"media => media.currentTime > {time + 0.2}");
    }
}
