using Lada.Benchmarks;

switch (args)
{
    case ["generate", var archive]:
        await ArchiveGenerator.WriteAsync(
            Path.Join(archive, "youtube"),
            LargeArchiveBenchmark.Videos,
            LargeArchiveBenchmark.Channels,
            isRealSized: false);
        return 0;

    case [] or ["scan" or "large"]:
        var report = new Report();
        if (args is not ["large"])
        {
            await ScanBenchmark.RunAsync(report);
        }

        if (args is not ["scan"])
        {
            await LargeArchiveBenchmark.RunAsync(report);
        }

        return report.AllMet ? 0 : 1;

    default:
        Console.Error.WriteLine("Usage: tests/Benchmarks/run.sh [scan | large | generate DIR]");
        return 2;
}
