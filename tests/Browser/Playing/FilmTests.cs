using Lada.Tests.Library.Playback.Streaming;

namespace Lada.Tests.Browser.Playing;

public sealed class FilmTests(Cinema cinema, Chromium chromium, Firefox firefox)
    : IClassFixture<Cinema>, IClassFixture<Chromium>, IClassFixture<Firefox>
{
    // A frame lasts 0.04 s, and the times lie in the middle of one.
    private const double Frame = 0.041;

    public static TheoryData<string> Films => [.. MarkedFilms.Kinds.Keys, Cinema.Disc];

    [Theory]
    [MemberData(nameof(Films))]
    public async Task Chromium_plays_seeks_in_and_finishes(string film)
    {
        var (page, faults) = await chromium.OpenAsync(cinema.Lada.Address);
        await WatchAsync(PlayerTab.Of(page), film);
        faults.AssertNone();
    }

    [Theory]
    [MemberData(nameof(Films))]
    public Task Firefox_plays_seeks_in_and_finishes(string film) => WatchAsync(PlayerTab.Of(firefox), film);

    private async Task WatchAsync(PlayerTab tab, string film)
    {
        var viewer = cinema.Lada.Admin;
        var item = await viewer.ItemAsync(film);
        await viewer.CallAsync("DELETE", $"/api/items/{item}/watched");
        await tab.OpenAsync($"{cinema.Lada.Address}/play/{item}");
        var method = await tab.MethodAsync();
        await tab.ListenAsync();
        await tab.PlayAsync();
        await tab.PauseAsync();
        foreach (var time in new[] { 9.54, 1.22, 7.02, 10.62 })
        {
            await tab.SeekAsync(time);
            await tab.UntilItShowsAsync(MarkedFilms.ShownAt(film, time), tolerance: Frame);
            Assert.Equal(0, await tab.ShiftAsync(), tolerance: 0.001);
        }

        // A busy machine may miss a beep, and then listens again.
        int[] heard = [];
        await Wait.UntilAsync(
            async () =>
            {
                await tab.SeekAsync(10.62);
                await tab.HeardAsync();
                await tab.PlayAsync();
                await tab.UntilEndAsync();
                heard = await tab.HeardAsync();
                return heard.Contains(11) && heard.Contains(12);
            },
            "its last two beeps are heard");
        Assert.Equal([11, 12], heard[^2..]);
        Assert.Equal(method, await tab.MethodAsync());
        await Wait.UntilAsync(async () => (await viewer.JsonAsync($"/api/items/{item}")).Flag("watched"), "it counts as watched");
        await tab.LeaveAsync();
        TestContext.Current.TestOutputHelper?.WriteLine($"It came as: {method}");
    }
}
