using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>The memory of a Lada that has the demo's archive and nothing to do, with its dashboard open.</summary>
internal static class IdleBenchmark
{
    private const int Minutes = 20;
    private const int Settled = 5;
    private const int LooksPerMinute = 6;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        await using (var first = await Subject.StartAsync(work["data"], archive: null))
        {
            await first.Admin.ScanAsync();
        }

        await using var lada = await Subject.StartAsync(work["data"], archive: null);
        var samples = new List<double>();
        while (samples.Count < Minutes * LooksPerMinute)
        {
            await lada.Admin.GetByteArrayAsync("/");
            await lada.Admin.GetByteArrayAsync("/admin/orleans/DashboardCounters");
            await Task.Delay(TimeSpan.FromMinutes(1) / LooksPerMinute);
            samples.Add(lada.SharedOutMegabytes + lada.PostgresMegabytes);
        }

        var parts = samples.Chunk(Settled * LooksPerMinute).Select(Report.Median).ToList();
        report.Add(
            "Idle memory (PSS), with PostgreSQL and the dashboard",
            $"at most {samples.Max():0} MB; in the end {lada.PostgresMegabytes:0} MB are PostgreSQL's, "
            + $"and Lada's RSS is {lada.Megabytes:0} MB",
            "350 MB",
            samples.Max() < 350);
        report.Add(
            $"The same in each {Settled} minutes of {Minutes}",
            $"{string.Join(", ", parts.Select(part => $"{part:0}"))} MB",
            "Flat: 3% after the first",
            parts[^1] <= 1.03 * parts[1]);
    }
}
