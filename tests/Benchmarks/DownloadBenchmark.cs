using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>One large file over loopback, by Lada and by curl, in turns and onto the same disk.</summary>
internal static class DownloadBenchmark
{
    private const int Megabytes = 1_500;
    private const int Rounds = 5;

    public static async Task RunAsync(Report report)
    {
        await using var folder = new TempFolder();
        await using var site = new LoopbackSite();
        var block = LoopbackSite.Noise(1_000_000);
        var url = site.Serve("/large.bin", async http =>
        {
            http.Response.ContentLength = (long)Megabytes * block.Length;
            for (var i = 0; i < Megabytes; i++)
            {
                await http.Response.Body.WriteAsync(block);
            }
        });
        var archive = Directory.CreateDirectory(folder["archive"]).FullName;
        await using var lada = await Subject.StartAsync(folder["data"], archive);

        var (own, plain, flushed) = (new List<double>(), new List<double>(), new List<double>());
        for (var round = 0; round < Rounds; round++)
        {
            plain.Add(await Report.SecondsAsync(() => Shell.RunAsync("curl", "-sSf", "--noproxy", "*", "-o", folder["curl.bin"], url)));
            flushed.Add(plain[^1] + await Report.SecondsAsync(() => Shell.RunAsync("sync", folder["curl.bin"])));
            await DiscardAsync(folder["curl.bin"]);

            own.Add(await Report.SecondsAsync(async () =>
                await lada.Admin.WaitForTaskAsync(await lada.Admin.StartAsync("/api/downloads", new { kind = "file", url }))));
            await DiscardAsync(Path.Join(archive, "downloads/large.bin"));
        }

        var (ladaSeconds, curlSeconds, flushedSeconds) = (Report.Median(own), Report.Median(plain), Report.Median(flushed));
        report.Add($"A download of {Megabytes:N0} MB, to curl", Describe(curlSeconds), "0.8x", curlSeconds / ladaSeconds >= 0.8);
        Report.Note("The same, to curl followed by a flush to disk, which Lada always does", Describe(flushedSeconds));

        string Describe(double seconds) =>
            $"{seconds / ladaSeconds:0.00}x ({Megabytes / ladaSeconds:N0} against {Megabytes / seconds:N0} MB/s)";
    }

    private static async Task DiscardAsync(string file)
    {
        if (new FileInfo(file).Length != Megabytes * 1_000_000L)
        {
            throw new InvalidOperationException($"{file} is not whole.");
        }

        File.Delete(file);
        await Shell.RunAsync("sync", "--file-system", Path.GetDirectoryName(file)!);
    }
}
