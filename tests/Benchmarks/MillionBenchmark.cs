using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Each kind of page at 100,000 videos, and again at a million.</summary>
internal static class MillionBenchmark
{
    private const int Visits = 400;
    private const int PageSize = 48;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        await using var large = await LargeArchive.StartAsync(work);
        var lada = large.Lada;
        await TimeAsync(large, copies: 1, seed: 0);
        var before = await TimeAsync(large, copies: 1, seed: 1);
        await Tenfold.SeedAsync(lada);
        foreach (var (one, ten) in before.Zip(await TimeAsync(large, Tenfold.Copies, seed: 1)))
        {
            report.Add(
                $"At 1,000,000 videos: {one.Name}",
                $"{ten.Median / one.Median:0.0}x ({ten.Median:0.0} against {one.Median:0.0} ms); "
                + $"p95 {ten.P95:0.0} against {one.P95:0.0} ms; "
                + $"the very first {ten.First:0} ms",
                "2x",
                ten.Median <= 2 * one.Median);
        }

        Report.Note(
            "At 1,000,000 videos: sizes",
            $"the database {lada.DatabaseMegabytes:N0} MB; Lada's peak RSS {lada.PeakMegabytes:0} MB; "
            + $"PostgreSQL's PSS {lada.PostgresMegabytes:0} MB");
    }

    private static async Task<List<Timing>> TimeAsync(LargeArchive large, int copies, int seed)
    {
        var (lada, random, common) = (large.Lada, new Random(seed), Uri.EscapeDataString(Language.Commonest));
        var lastPage = PagesFor(copies * LargeArchive.VideoCount);
        var lastFound = PagesFor(await lada.Admin.TotalAsync($"/api/videos?limit=0&q={common}"));
        (string Name, Func<string> Path)[] kinds =
        [
            ("the start page", () => "/"),
            ("the list's first page", () => "/youtube"),
            ("any page of it", () => $"/youtube?page={1 + random.Next(lastPage)}"),
            ("its last page, by title", () => $"/youtube?sort=title&page={lastPage}"),
            ("the channels", () => "/youtube/channels?sort=largest"),
            ("a channel", () => large.ChannelPage(random) + Tenfold.Suffix(random.Next(copies))),
            ("a video", () => large.VideoPage(random) + Tenfold.Suffix(random.Next(copies))),
            ("a search of videos", () => $"/youtube?q={LargeArchive.SearchText(random)}"),
            ("a search of everything", () => $"/search?q={LargeArchive.SearchText(random)}"),
            ("the commonest word's last page", () => $"/youtube?q={common}&page={lastFound}"),
            ("/admin", () => "/admin"),
        ];
        var timings = new List<Timing>();
        foreach (var (name, path) in kinds)
        {
            var times = new List<double>();
            while (times.Count < 2 * Visits)
            {
                times.Add(await lada.MillisecondsAsync(path()));
            }

            timings.Add(new Timing(name, times[0], Report.Median(times.Skip(Visits)), Report.P95(times.Skip(Visits))));
        }

        return timings;
    }

    private static int PagesFor(int videos) => (videos + PageSize - 1) / PageSize;

    private sealed record Timing(string Name, double First, double Median, double P95);
}
