using System.Globalization;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Rescans, pages, memory and the start, with 100,000 videos.</summary>
internal static class LargeArchiveBenchmark
{
    public const int Videos = 100_000;
    public const int Channels = 500;

    private const int Rounds = 5;
    private const int PathsPerLoad = 20_000;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        var (data, archive) = (work["data"], Directory.CreateDirectory(work["archive"]).FullName);
        var channels = await ArchiveGenerator.WriteAsync(work["prepared"], Videos, Channels, isRealSized: false);
        await Shell.RunAsync("sync", "-f", archive);

        await using (var lada = await Subject.StartAsync(data, archive))
        {
            Report.Note(
                $"First scan of {Videos:N0} videos in {Channels} channels, short info.json",
                $"{await lada.AdoptAsync(work["prepared"], archive, Videos):0} s");
            await RescanAsync(report, lada, archive);

            var videos = channels.SelectMany(channel => channel.Videos).ToArray();
            await AddSponsorsAsync(lada, work, videos);
            await LoadAsync(report, lada, work, "Channel pages", random =>
                $"/youtube/channel/{channels[random.Next(Channels)].Id}");
            await LoadAsync(report, lada, work, "Video pages", random => $"/youtube/video/{videos[random.Next(Videos)]}");
            await LoadAsync(report, lada, work, "Search pages", random => $"/youtube?q={Uri.EscapeDataString(SearchText(random))}");
            report.Add(
                "Lada's peak memory (RSS) through all of that",
                $"{lada.PeakMegabytes:0} MB",
                "400 MB",
                lada.PeakMegabytes < 400);
            Report.Note("PostgreSQL's memory (PSS) after it", $"{lada.PostgresMegabytes:0} MB");
        }

        await StartAsync(report, data, archive);
    }

    // Pages look up the segments of each video that they show.
    private static async Task AddSponsorsAsync(Subject lada, TempFolder work, string[] videos)
    {
        var rows = videos.Where((_, i) => i % 4 == 0).SelectMany(id => new[] { $"{id},10,25", $"{id},11,27" });
        await File.WriteAllLinesAsync(work["segments.csv"], rows.Prepend("videoID,startTime,endTime"));
        await lada.Admin.ImportAsync("sponsorblock", work["segments.csv"]);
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

    // Words as often as they stand in the texts, so most searches are for common ones, which cost the most.
    private static string SearchText(Random random) => random.Next(4) switch
    {
        0 => Language.Text(random, 2),
        1 when Language.Word(random) is { Length: > 4 } word => word[..4],
        _ => Language.Word(random),
    };

    private static async Task LoadAsync(Report report, Subject lada, TempFolder work, string pages, Func<Random, string> path)
    {
        var random = new Random(1);
        await WrkAsync(seconds: 10);
        var (rate, median, slowest) = await WrkAsync(seconds: 20);
        report.Add(
            $"{pages}, 16 connections",
            $"p99 {slowest:0} ms, median {median:0} ms, {rate:N0} a second",
            "p99 50 ms",
            slowest < 50);

        async Task<(double, double, double)> WrkAsync(int seconds)
        {
            await File.WriteAllLinesAsync(work["paths"], Enumerable.Range(0, PathsPerLoad).Select(_ => path(random)));
            var script = Path.Join(AppContext.BaseDirectory, "spread.lua");
            var output = await Shell.RunAsync(
                "wrk",
                "-t1",
                "-c16",
                $"-d{seconds}s",
                "-s",
                script,
                lada.Address,
                "--",
                work["paths"]);
            var figures = output
                .Split("figures ")[1]
                .Split(' ')
                .Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))
                .ToArray();
            return figures[3] == 0
                ? (figures[0], figures[1], figures[2])
                : throw new InvalidOperationException($"Requests failed:\n{output}");
        }
    }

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
            "5 s",
            Report.Median(starts) < 5);
    }
}
