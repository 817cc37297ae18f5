using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>How long one visitor waits for pages while Lada does its heaviest work.</summary>
internal static class BusyBenchmark
{
    private const int NewVideos = 40_000;
    private const double Target = 3;

    private static readonly TimeSpan Watch = TimeSpan.FromSeconds(10);

    public static async Task RunAsync(Report report, LargeArchive large, TempFolder work)
    {
        var lada = large.Lada;
        var visitor = new Visitor(lada, large.Channels);
        await ArchiveGenerator.WriteAsync(work["more"], NewVideos, channelCount: 200, isRealSized: false);
        await Shell.RunAsync("sync", "-f", work.Path);
        var idle = await visitor.BrowseAsync(Task.Delay(Watch));

        Directory.Move(work["more"], work["archive/youtube/more"]);
        var duringScan = await visitor.BrowseAsync(lada.Admin.ScanAsync());
        Visitor.Compare(report, $"Pages while a scan adopts {NewVideos:N0} more", duringScan, idle, Target);
        await lada.WaitForChecksumsAsync();
        if (await MapBenchmark.ImportAsync(lada))
        {
            Visitor.Compare(report, "Pages during a bulk render", await visitor.BrowseAsync(RenderAsync()), idle, Target);
        }

        async Task RenderAsync()
        {
            foreach (var layer in new[] { "osm", "dark" })
            {
                await lada.Admin.WaitForTaskAsync(await lada.Admin.StartAsync("/api/maps/prerender", new { layer, zoom = 13 }));
            }
        }
    }
}
