using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Reading an archive against its checksums: the speed beside openssl, the memory, and what a visitor notices.</summary>
internal static class VerifyBenchmark
{
    private const int Rounds = 5;
    private const int Films = 4;
    private const int FilmMegabytes = 500;
    private const int Clips = 250;
    private const int ClipMegabytes = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Watch = TimeSpan.FromSeconds(6);

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        var archive = work["archive"];
        var channels = await ArchiveGenerator.WriteAsync(Path.Join(archive, "youtube"), Films + Clips, channelCount: 5, isRealSized: false);
        var files = Directory.GetFiles(archive, "*.mkv", SearchOption.AllDirectories);
        for (var number = 0; number < files.Length; number++)
        {
            Lengthen(files[number], number < Films ? FilmMegabytes : ClipMegabytes);
        }

        await Shell.RunAsync("sync", "-f", archive);
        await using var lada = await Subject.StartAsync(work["data"], archive);
        await MeasureMemoryAsync(report, lada);
        await RaceAsync(report, lada, files);
        await BrowseAsync(report, lada, files, channels);
    }

    // The generated videos are hard links to one file, so each is replaced by a file of its own.
    private static void Lengthen(string file, int megabytes)
    {
        var beginning = File.ReadAllBytes(file);
        File.Delete(file);
        using var output = File.Create(file);
        output.Write(beginning);
        var block = new byte[1_000_000];
        for (var written = 0; written < megabytes; written++)
        {
            Random.Shared.NextBytes(block);
            output.Write(block);
        }
    }

    // The reading that follows the first scan is made to rest, so that the memory before is that of a Lada which has read nothing.
    private static async Task MeasureMemoryAsync(Report report, Subject lada)
    {
        await lada.Admin.CallAsync("PATCH", "/api/verify", new { rate = "100 kB/s" });
        await lada.Admin.ScanAsync();
        var before = lada.Megabytes;
        var most = before;
        var verifying = VerifyAsync(lada);
        while (!verifying.IsCompleted)
        {
            most = Math.Max(most, lada.Megabytes);
            await Task.Delay(20);
        }

        await verifying;
        await lada.Admin.CallAsync("PATCH", "/api/verify", new { rate = "80 MB/s" });
        report.Add("Lada's memory (RSS) while it verifies", $"{most - before:0} MB more", "50 MB", most - before < 50);
    }

    private static async Task RaceAsync(Report report, Subject lada, string[] files)
    {
        List<double> own = [], fromDisk = [], fromMemory = [];
        for (var round = 0; round < Rounds; round++)
        {
            await DropFromCacheAsync(files);
            own.Add(await Report.SecondsAsync(() => VerifyAsync(lada)));
            await DropFromCacheAsync(files);
            fromDisk.Add(await Report.SecondsAsync(() => Shell.RunAsync(["openssl", "dgst", "-sha256", .. files])));
            fromMemory.Add(await Report.SecondsAsync(() => Shell.RunAsync(["openssl", "dgst", "-sha256", .. files])));
        }

        var megabytes = files.Sum(file => new FileInfo(file).Length) / 1e6;
        var seconds = Report.Median(own);
        report.Add(
            $"Verifying {files.Length} files of {megabytes:N0} MB, to `openssl dgst -sha256`",
            Describe(Report.Median(fromDisk)),
            "0.9x",
            Report.Median(fromDisk) / seconds >= 0.9);
        Report.Note("The same, when openssl finds the files in the page cache, which Lada bypasses", Describe(Report.Median(fromMemory)));

        string Describe(double theirs) => $"{theirs / seconds:0.00}x ({megabytes / seconds:N0} against {megabytes / theirs:N0} MB/s)";
    }

    private static async Task BrowseAsync(Report report, Subject lada, string[] files, List<GeneratedChannel> channels)
    {
        var visitor = new Visitor(lada, channels);
        await visitor.BrowseAsync(Task.Delay(2 * Watch));
        List<double> idle = [], paced = [], unlimited = [];
        for (var round = 0; round < Rounds; round++)
        {
            idle.AddRange(await visitor.BrowseAsync(Task.Delay(Watch)));

            // Files with a new time are read as a scrub reads them, and at once.
            await Shell.RunAsync(["touch", "--date", $"{round + 1} hours ago", .. files]);
            await lada.Admin.ScanAsync();
            paced.AddRange(await visitor.BrowseAsync(Task.Delay(Watch)));
            if ((await lada.Admin.JsonAsync("/api/verify")).GetProperty("waiting").GetInt32() == 0)
            {
                throw new InvalidOperationException("The reading has ended before the visit.");
            }

            unlimited.AddRange(await visitor.BrowseAsync(VerifyAsync(lada)));
        }

        Visitor.Compare(report, "Pages during a scrub", paced, idle, target: 1.5);
        Visitor.Compare(report, "Pages during `lada verify`, which has no rate limit", unlimited, idle, target: null);
    }

    private static async Task VerifyAsync(Subject lada)
    {
        var summary = await lada.Admin.SummaryOfAsync(await lada.Admin.StartAsync("/api/verify"), Patience);
        var hasReadAll = summary.StartsWith($"Read {Films + Clips} files", StringComparison.Ordinal);
        if (!hasReadAll || !summary.EndsWith("no damage is known", StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"Verifying has ended with: {summary}");
        }
    }

    private static Task<string> DropFromCacheAsync(string[] files) =>
        Shell.RunAsync(["sh", "-c", """for file; do dd if="$file" iflag=nocache count=0 status=none; done""", "sh", .. files]);
}
