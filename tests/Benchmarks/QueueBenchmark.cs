using System.Text;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>/admin and the start, with a short queue and with a long one that a real sync has filled.</summary>
internal static class QueueBenchmark
{
    private const int Short = 10;
    private const int Long = 10_000;
    private const int Rounds = 5;
    private const int PagesPerRound = 200;

    // Runs of the same build differ by about this much.
    private const double Noise = 1.25;

    public static async Task RunAsync(Report report)
    {
        await using var folder = new TempFolder();
        await using var site = new LoopbackSite();
        int[] lengths = [Short, Long];
        foreach (var length in lengths)
        {
            await FillAsync(folder, site, length);
        }

        var (starts, pages) = (
            lengths.ToDictionary(length => length, _ => new List<double>()),
            lengths.ToDictionary(length => length, _ => new List<double>()));
        foreach (var length in Enumerable.Repeat(lengths, Rounds).SelectMany(both => both))
        {
            Subject lada = null!;
            starts[length].Add(await Report.SecondsAsync(async () => lada = await StartAsync(folder, length)));
            await using (lada)
            {
                for (var i = 0; i < PagesPerRound; i++)
                {
                    pages[length].Add(1000 * await Report.SecondsAsync(() => lada.Admin.GetStringAsync("/admin")));
                }
            }
        }

        Compare("The start", starts, "s");
        Compare("/admin", pages, "ms");

        void Compare(string work, Dictionary<int, List<double>> times, string unit)
        {
            var (few, many) = (Report.Median(times[Short]), Report.Median(times[Long]));
            var measured = $"{many / few:0.00}x the time with {Short} ({many:0.0} against {few:0.0} {unit})";
            report.Add($"{work} with {Long:N0} queued downloads", measured, $"at most {Noise}x", many / few <= Noise);
        }
    }

    private static Task<Subject> StartAsync(TempFolder folder, int length) =>
        Subject.StartAsync(folder[$"data{length}"], Directory.CreateDirectory(folder[$"archive{length}"]).FullName);

    // yt-dlp reads a feed as a list. Its first video asks for an hour's pause, so the rest stay queued in a queue that runs.
    private static async Task FillAsync(TempFolder folder, LoopbackSite site, int length)
    {
        var items = Enumerable
            .Range(0, length)
            .Select(i => $"<item><title>Part {i}</title><link>{site.Address}/video?v={length}-{i}</link></item>");
        var feed = Encoding.UTF8.GetBytes(
            $"<?xml version=\"1.0\"?><rss><channel><title>Long</title>{string.Concat(items)}</channel></rss>");
        site.Serve("/video", LoopbackSite.Status(429, ("Retry-After", "3600")));
        await using var lada = await StartAsync(folder, length);
        var url = site.Serve($"/feed{length}", LoopbackSite.File(feed, type: "application/rss+xml"));
        await lada.Admin.CallAsync("POST", "/api/sources", new { kind = "youtube", url });
        await Wait.UntilAsync(
            async () => await lada.Admin.TotalAsync("/api/downloads?state=queued") == length
                && (await lada.Admin.GetStringAsync("/admin")).Contains("asked for a pause", StringComparison.Ordinal),
            "all are queued");
    }
}
