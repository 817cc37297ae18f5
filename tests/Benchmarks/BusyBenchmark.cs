using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>How long one visitor waits for pages while Lada does its heaviest work.</summary>
internal static class BusyBenchmark
{
    private const int NewVideos = 40_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Watch = TimeSpan.FromSeconds(10);

    public static async Task RunAsync(Report report, LargeArchive large, TempFolder work)
    {
        var (lada, random) = (large.Lada, new Random(2));
        await ArchiveGenerator.WriteAsync(work["more"], NewVideos, channelCount: 200, isRealSized: false);
        await Shell.RunAsync("sync", "-f", work.Path);
        var idle = await BrowseAsync(Task.Delay(Watch));

        Directory.Move(work["more"], work["archive/youtube/more"]);
        Compare($"Pages while a scan adopts {NewVideos:N0} more", await BrowseAsync(lada.Admin.ScanAsync()));
        if (await MapBenchmark.ImportAsync(lada))
        {
            Compare("Pages during a bulk render", await BrowseAsync(RenderAsync()));
        }

        async Task RenderAsync()
        {
            foreach (var layer in new[] { "osm", "dark" })
            {
                await lada.Admin.WaitForTaskAsync(await lada.Admin.StartAsync("/api/maps/prerender", new { layer, zoom = 13 }));
            }
        }

        async Task<List<double>> BrowseAsync(Task until)
        {
            var times = new List<double>();
            while (!until.IsCompleted)
            {
                var page = random.Next(4) switch
                {
                    0 => large.ChannelPage(random),
                    1 => large.VideoPage(random),
                    2 => $"/youtube?q={LargeArchive.SearchText(random)}",
                    _ => "/youtube",
                };
                times.Add(await lada.MillisecondsAsync(page));
                await Task.Delay(Pause);
            }

            await until;
            return times;
        }

        void Compare(string name, List<double> busy)
        {
            var (median, slow) = (Report.Median(busy) / Report.Median(idle), Report.P95(busy) / Report.P95(idle));
            report.Add(
                name,
                $"median {median:0.0}x idle ({Report.Median(busy):0.0} against {Report.Median(idle):0.0} ms), "
                + $"p95 {slow:0.0}x ({Report.P95(busy):0} against {Report.P95(idle):0.0} ms), of {busy.Count} pages",
                "3x",
                median <= 3 && slow <= 3);
        }
    }
}
