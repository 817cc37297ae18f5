using System.Diagnostics;
using System.Globalization;
using System.Text;
using Lada.Grains.Features.Podcasts;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Reading real feeds against feedparser, and serving a long one that a real sync has filled.</summary>
internal static class FeedBenchmark
{
    private const int Rounds = 5;
    private const int WarmUpRounds = 40;
    private const int Episodes = 2_000;
    private const int Paragraphs = 20;
    private const int Requests = 200;

    // From bytes in memory, as Lada's side is. Cleaning the notes is work of its own in Lada, and so is timed both ways.
    private const string Feedparser =
        """
        import statistics, sys, time, feedparser
        rounds, feeds = int(sys.argv[1]), [open(path, 'rb').read() for path in sys.argv[2:]]
        def seconds(cleans):
            began = time.perf_counter()
            for feed in feeds:
                feedparser.parse(feed, sanitize_html=cleans, resolve_relative_uris=cleans)
            return time.perf_counter() - began
        print(*(statistics.median(seconds(cleans) for _ in range(rounds)) for cleans in (False, True)))
        """;

    public static async Task RunAsync(Report report)
    {
        await ReadAsync(report);
        await ServeAsync(report);
    }

    private static async Task ReadAsync(Report report)
    {
        var folder = Path.GetFullPath(Path.Join(AppContext.BaseDirectory, "../../../../../shared/data/podcasts"));
        if (!Directory.Exists(folder))
        {
            Report.Note("Reading real feeds", "skipped, as ../shared/data/podcasts is absent");
            return;
        }

        var paths = Directory.GetFiles(folder, "*.xml");
        var (feeds, address) = (Array.ConvertAll(paths, File.ReadAllBytes), new Uri("http://pod.example/"));
        var theirs = (await Shell.RunAsync(["/usr/bin/python3", "-c", Feedparser, $"{Rounds}", .. paths])).Split(' ');
        var (bare, cleaning) = (
            double.Parse(theirs[0], CultureInfo.InvariantCulture), double.Parse(theirs[1], CultureInfo.InvariantCulture));

        // As in a server that has been running: the first rounds are the compiler's.
        _ = Enumerable.Range(0, WarmUpRounds).Sum(round => Seconds(cleans: round % 4 == 0));
        var own = Report.Median(Enumerable.Range(0, Rounds).Select(_ => Seconds(cleans: false)));
        report.Add($"Parsing {feeds.Length} real feeds", Compare(own, bare), "at least 10x", bare / own >= 10);
        Report.Note(
            "The same, with the notes cleaned",
            Compare(Report.Median(Enumerable.Range(0, Rounds).Select(_ => Seconds(cleans: true))), cleaning));

        static string Compare(double lada, double other) => $"{other / lada:0.0}x feedparser ({lada * 1000:0} against {other * 1000:0} ms)";

        double Seconds(bool cleans)
        {
            var clock = Stopwatch.StartNew();
            foreach (var item in feeds.SelectMany(feed => FeedReader.Read(FeedEncoding.Decode(feed, charset: null), address)!.Items))
            {
                ShowNotes.Clean(cleans ? new PodcastRules(null).NotesOf(item) : null, address);
            }

            return clock.Elapsed.TotalSeconds;
        }
    }

    private static async Task ServeAsync(Report report)
    {
        await using var folder = new TempFolder();
        await using var site = new LoopbackSite();
        await Shell.RunAsync("ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine", "-t", "1", folder["sound.mp3"]);
        const string Paragraph = """<p>We talk about <a href="http://a.example/">hinges</a>, and what to oil them with.</p>""";
        var notes = string.Concat(Enumerable.Repeat(Paragraph, Paragraphs));
        var items = Enumerable.Range(0, Episodes).Select(i =>
            $"""
            <item><title>Part {i}</title><guid>{i}</guid><pubDate>{DateTimeOffset.UnixEpoch.AddDays(15_000 + i):r}</pubDate>
            <description><![CDATA[{notes}]]></description><enclosure url="/{i}.mp3"/></item>
            """);
        var url = site.Serve("/feed", Encoding.UTF8.GetBytes($"<rss><channel><title>Long</title>{string.Concat(items)}</channel></rss>"));

        // The files are there already, so the sync adopts them.
        var home = Directory.CreateDirectory(folder["archive/audio/podcasts/Long"]).FullName;
        await using var lada = await Subject.StartAsync(folder["data"], folder["archive"]);
        await lada.Admin.ScanAsync();
        Enumerable.Range(0, Episodes).ToList().ForEach(i => File.Copy(folder["sound.mp3"], Path.Join(home, $"{i}.mp3")));
        var source = await lada.Admin.CallAsync("POST", "/api/sources", new { kind = "podcast", url });
        var (feed, task) = ($"/feeds?id={source.GetProperty("id")}", source.GetProperty("lastSync").GetProperty("id").GetString()!);
        var adopting = await Report.SecondsAsync(() => lada.Admin.WaitForTaskAsync(task, TimeSpan.FromMinutes(20)));
        Report.Note($"Adopting {Episodes:N0} episodes", $"{adopting:0} s");

        var text = await lada.Admin.GetStringAsync(feed);
        if (text.AsSpan().Count("hinges") != Episodes * Paragraphs)
        {
            throw new InvalidOperationException("The feed does not list every episode with its notes.");
        }

        var times = await MillisecondsAsync(Requests, () => { });
        var slow = times.Order().ElementAt((Requests * 99 / 100) - 1);
        var measured = $"p99 {slow:0} ms, median {Report.Median(times):0} ms";
        report.Add($"Their feed of {text.Length / 1e6:0.0} MB", measured, "under 50 ms", slow < 50);
        var afresh = await MillisecondsAsync(Requests / 10, () => Directory.SetLastWriteTimeUtc(home, DateTime.UtcNow));
        Report.Note("The first request after a change", $"median {Report.Median(afresh):0} ms");

        async Task<List<double>> MillisecondsAsync(int count, Action before)
        {
            var taken = new List<double>();
            while (taken.Count < count)
            {
                before();
                taken.Add(1000 * await Report.SecondsAsync(async () =>
                {
                    await using var body = await lada.Admin.GetStreamAsync(feed);
                    await body.CopyToAsync(Stream.Null);
                }));
            }

            return taken;
        }
    }
}
