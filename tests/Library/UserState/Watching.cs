namespace Lada.Tests.Library.UserState;

internal static class Watching
{
    /// <summary>Calls the API as a page's script does.</summary>
    public static async Task<LadaClient> WithFormTokenAsync(this LadaClient browser)
    {
        browser.DefaultRequestHeaders.Add("RequestVerificationToken", await browser.GetStringAsync("/form-token"));
        return browser;
    }

    public static async Task<long> BeginAsync(this LadaClient browser, string item) =>
        (await browser.CallAsync("POST", $"/api/items/{item}/turns")).GetProperty("turn").GetInt64();

    public static async Task<int> ReportAsync(this LadaClient browser, string item, double position, long turn) =>
        (await browser.TryAsync("PUT", $"/api/items/{item}/progress", new { position, turn })).Status;

    public static async Task StopAtAsync(this LadaClient browser, string item, double position) =>
        Assert.Equal(204, await browser.ReportAsync(item, position, await browser.BeginAsync(item)));

    public static async Task<(double Position, bool IsWatched)> StateAsync(this LadaClient browser, string item)
    {
        var state = await browser.JsonAsync($"/api/items/{item}");
        return (state.GetProperty("position").GetDouble(), state.Flag("watched"));
    }
}
