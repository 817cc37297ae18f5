using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Media, thumbnails and tiles, side by side with nginx.</summary>
internal static class ServingBenchmark
{
    private const int Mebibyte = 1 << 20;
    private const int FilmMebibytes = 256;
    private const int Thumbnails = 500;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        await using var nginx = new Nginx();
        var film = Path.Join(Directory.CreateDirectory(work["archive/video/movies"]).FullName, "film.mkv");
        await ArchiveGenerator.WriteAsync(work["archive/youtube"], Thumbnails, channelCount: 5, isRealSized: false);
        await using var lada = await Subject.StartAsync(work["data"], work["archive"]);
        await lada.Admin.ScanAsync();
        await lada.WaitForChecksumsAsync();

        await File.WriteAllBytesAsync(film, LoopbackSite.Noise(FilmMebibytes * Mebibyte));
        Directory.CreateSymbolicLink(Path.Join(Directory.CreateDirectory(nginx.Root).FullName, "data"), work["archive"]);
        await Shell.RunAsync("sync", "-f", film);
        var random = new Random(1);
        var starts = Enumerable.Range(0, 1_000).Select(_ => random.Next((FilmMebibytes - 1) * Mebibyte));
        await RaceAsync(
            "Media, in ranges of 1 MiB", 0.9, [.. starts.Select(start => $"/data/video/movies/film.mkv {start}-{start + Mebibyte - 1}")]);

        var stamps = await lada.PsqlAsync("SELECT '/youtube/thumbnail/' || id || '.jpg?v=' || picture_stamp FROM videos");
        List<string> thumbnails = [.. stamps.Split('\n').Select(line => line.Trim()).Where(line => line.StartsWith('/'))];
        await RaceAsync($"Cached thumbnails of {await nginx.SaveAsync(lada, thumbnails) / 1e3:0} kB", 0.7, thumbnails);

        if (await MapBenchmark.ImportAsync(lada))
        {
            List<string> tiles =
                [.. from x in Enumerable.Range(17_248, 16) from y in Enumerable.Range(11_496, 24) select $"/maps/osm/15/{x}/{y}.png"];
            await RaceAsync($"Cached tiles of {await nginx.SaveAsync(lada, tiles) / 1e3:0} kB", 0.7, tiles);
        }

        async Task RaceAsync(string name, double target, List<string> requests)
        {
            var (own, theirs) = await nginx.RaceAsync(lada, () => requests, requests);
            var ratio = own.Rate / theirs.Rate;
            report.Add(name, $"{ratio:0.00}x nginx ({own.Rate:N0} against {theirs.Rate:N0} a second)", $"{target}x", ratio >= target);
        }
    }
}
