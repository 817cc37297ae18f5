using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>A whole first scan, into the database and its indexes, against a loop that only parses the same files.</summary>
internal static class ScanBenchmark
{
    // 100,000 files of real size would take 20 GB.
    private const int Videos = 10_000;
    private const int Rounds = 3;

    private const string PythonLoop =
        """
        import glob, json, sys
        for path in glob.glob(sys.argv[1] + "/*/*.info.json"):
            with open(path, encoding="utf-8") as file:
                json.load(file)
        """;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        var (prepared, archive) = (work["prepared"], Directory.CreateDirectory(work["archive"]).FullName);
        await ArchiveGenerator.WriteAsync(prepared, Videos, channelCount: 50, isRealSized: true);
        await Shell.RunAsync("sync", "-f", prepared);
        var bytes = new DirectoryInfo(prepared).EnumerateFiles("*.info.json", SearchOption.AllDirectories).Sum(file => file.Length);

        List<double> python = [], lada = [];
        for (var round = 0; round < Rounds; round++)
        {
            await WarmCacheAsync(prepared);
            python.Add(await Report.SecondsAsync(() => Shell.RunAsync("python3", "-c", PythonLoop, prepared)));
            await using (var subject = await Subject.StartAsync(work[$"data-{round}"], archive))
            {
                await WarmCacheAsync(prepared);
                lada.Add(await subject.AdoptAsync(prepared, archive, Videos));
            }

            Directory.Move(Path.Join(archive, "youtube"), prepared);
        }

        var ratio = Report.Median(python) / Report.Median(lada);
        report.Add(
            $"First scan of {Videos:N0} videos, info.json of {bytes / Videos / 1000} kB on average",
            $"{ratio:0.0}x as fast as Python's `json.load` ({Report.Median(lada):0.0} s against {Report.Median(python):0.0} s)",
            "2x",
            ratio >= 2);
    }

    // Neither side is to be timed waiting for the disk.
    private static Task<string> WarmCacheAsync(string folder) =>
        Shell.RunAsync("sh", "-c", "find \"$0\" -type f -exec cat {} + >/dev/null", folder);
}
