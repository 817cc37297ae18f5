using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Rescans, pages, memory and the start, with 100,000 videos.</summary>
internal static class LargeArchiveBenchmark
{
    private const int Rounds = 5;
    private const int PathsPerLoad = 50_000;
    private const int SavedPages = 3_000;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        var large = await LargeArchive.StartAsync(work);
        await using (large)
        {
            var lada = large.Lada;
            Report.Note("First scan of 100,000 videos in 500 channels, short info.json", $"{large.ScanSeconds:0} s");
            Report.Note("Their first checksums, in the background", $"{large.ChecksumSeconds:0} s");
            await RescanAsync(report, lada, work["archive"]);
            await RaceAsync(report, lada, "Channel pages", large.ChannelPage);
            await RaceAsync(report, lada, "Video pages", large.VideoPage);
            await SearchAsync(report, lada);
            report.Add("Lada's peak memory (RSS) through all of that", $"{lada.PeakMegabytes:0} MB", "400 MB", lada.PeakMegabytes < 400);
            Report.Note("PostgreSQL's memory (PSS) after it", $"{lada.PostgresMegabytes:0} MB");
            await ProgressBenchmark.RunAsync(report, large);
            await BackUpAsync(lada, work, large.Videos);
            await BusyBenchmark.RunAsync(report, large, work);
        }

        await StartAsync(report, work["data"], work["archive"]);
    }

    private static async Task BackUpAsync(Subject lada, TempFolder work, string[] videos)
    {
        await lada.PsqlAsync(
            "INSERT INTO user_state (profile, item_id, kind, watched) SELECT 'default', id, kind, true FROM items ON CONFLICT DO NOTHING");
        var seconds = await Report.SecondsAsync(() => Shell.RunAsync(
            "env", $"LADA_ADMIN_TOKEN={LadaClient.Token}", LadaProcess.Program, "backup", work["backup.zip"], "--data", work["data"]));
        Report.Note(
            $"A backup of it with {videos.Length:N0} ticks",
            $"{new FileInfo(work["backup.zip"]).Length / 1e6:0.0} MB in {seconds:0.0} s; the database has {lada.DatabaseMegabytes:0} MB");
    }

    private static async Task RescanAsync(Report report, Subject lada, string archive)
    {
        List<double> find = [], rescan = [];
        for (var round = 0; round < Rounds; round++)
        {
            find.Add(
                await Report.SecondsAsync(() => Shell.RunAsync("sh", "-c", "find \"$0\" -printf '%s %T@' >/dev/null", archive)));
            rescan.Add(await Report.SecondsAsync(() => lada.Admin.ScanAsync()));
        }

        var ratio = Report.Median(rescan) / Report.Median(find);
        report.Add(
            "Rescan with nothing changed",
            $"{ratio:0.0}x the time of `find` ({Report.Median(rescan):0.0} s against {Report.Median(find):0.0} s)",
            "5x",
            ratio <= 5);
    }

    private static async Task RaceAsync(Report report, Subject lada, string pages, Func<Random, string> path)
    {
        await using var nginx = new Nginx();
        var random = new Random(1);
        var saved = Draw(random, path).Take(SavedPages).ToList();
        var size = await nginx.SaveAsync(lada, saved);
        var (own, theirs) = await nginx.RaceAsync(lada, () => Draw(random, path), saved);
        var ratio = own.Rate / theirs.Rate;
        report.Add(
            $"{pages} of {size / 1e3:0} kB",
            $"{ratio:0.00}x nginx ({own.Rate:N0} against {theirs.Rate:N0} a second)",
            "0.2x",
            ratio >= 0.2);
        report.Add("Their times", $"p99 {own.P99:0} ms, median {own.Median:0} ms", "p99 25 ms", own.P99 < 25);
    }

    private static async Task SearchAsync(Report report, Subject lada)
    {
        var searches = Draw(new Random(1), random => $"/youtube?q={LargeArchive.SearchText(random)}");
        await Load.RunAsync(lada.Address, searches, seconds: 6);
        var load = await Load.RunAsync(lada.Address, searches, seconds: 12);
        report.Add("Search pages", $"p99 {load.P99:0} ms, median {load.Median:0} ms, {load.Rate:N0} a second", "p99 50 ms", load.P99 < 50);
    }

    // Other ones each time that it is read.
    private static IEnumerable<string> Draw(Random random, Func<Random, string> path) =>
        Enumerable.Range(0, PathsPerLoad).Select(_ => path(random));

    private static async Task StartAsync(Report report, string data, string archive)
    {
        var starts = new List<double>();
        for (var round = 0; round < Rounds; round++)
        {
            Subject? lada = null;
            starts.Add(await Report.SecondsAsync(async () =>
            {
                lada = await Subject.StartAsync(data, archive);
                await lada.Admin.GetStringAsync("/youtube");
            }));
            await lada!.DisposeAsync();
        }

        report.Add(
            "Warm start to the first page, PostgreSQL included",
            $"{Report.Median(starts):0.0} s",
            "3 s",
            Report.Median(starts) < 3);
    }
}
