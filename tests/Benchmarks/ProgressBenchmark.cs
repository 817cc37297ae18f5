namespace Lada.Benchmarks;

/// <summary>Pages while players report their progress. All are one account's, which is the worst case for its ticks in memory.</summary>
internal static class ProgressBenchmark
{
    private const int Players = 50;
    private const int Rounds = 5;
    private const int Seconds = 5;

    private static readonly TimeSpan ReportPeriod = TimeSpan.FromSeconds(1);

    public static async Task RunAsync(Report report, LargeArchive large)
    {
        var random = new Random(3);
        var pages = Enumerable.Range(0, 10_000).Select(_ => large.ChannelPage(random)).ToList();
        var videos = await large.Lada.Admin.JsonAsync($"/api/videos?sort=longest&limit={Players}");
        var items = videos.GetProperty("items").EnumerateArray().Select(video => video.GetProperty("item").GetString()!).ToList();
        List<Load> quiet = [], busy = [];
        var times = new List<double>();
        await Load.RunAsync(large.Lada.Address, pages, Seconds);
        for (var round = 0; round < Rounds; round++)
        {
            quiet.Add(await Load.RunAsync(large.Lada.Address, pages, Seconds));
            var load = Load.RunAsync(large.Lada.Address, pages, Seconds);
            var reports = await Task.WhenAll(items.Select((item, i) => PlayAsync(large.Lada, item, ReportPeriod * i / Players, load)));
            times.AddRange(reports.SelectMany(own => own));
            busy.Add(await load);
        }

        var (without, with) = (Load.MedianOf(quiet).Rate, Load.MedianOf(busy).Rate);
        report.Add(
            $"Channel pages while {Players} players report each second",
            $"{with / without:0.00}x the throughput without them ({with:N0} against {without:N0} a second)",
            "0.8x",
            with / without >= 0.8);
        Report.Note("Those reports", $"median {Report.Median(times):0} ms, p95 {Report.P95(times):0} ms, of {times.Count:N0}");
    }

    private static async Task<List<double>> PlayAsync(Subject lada, string item, TimeSpan delay, Task until)
    {
        var times = new List<double>();
        await Task.Delay(delay);
        using var timer = new PeriodicTimer(ReportPeriod);
        while (!until.IsCompleted)
        {
            var body = new { position = times.Count + 5 };
            times.Add(1_000 * await Report.SecondsAsync(() => lada.Admin.CallAsync("PUT", $"/api/items/{item}/progress", body)));
            await timer.WaitForNextTickAsync();
        }

        return times;
    }
}
