using System.Text.Json;
using Lada.Grains.Admin.Demo;
using Lada.Tests.Support;
using SkiaSharp;

namespace Lada.Benchmarks;

/// <summary>Large and small uploads, a long album, thumbnails against libvips', and a long timeline.</summary>
internal static class HouseBenchmark
{
    private const int Pictures = 30;
    private const int Rounds = 3;
    private const int Photos = 100_000;
    private const int TinyFiles = 1_000;
    private const int Tracks = 5_000;

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        var folder = Directory.CreateDirectory(work["archive/photos"]).FullName;
        WritePhoto(work["camera.jpg"]);
        var files = Enumerable.Range(0, Pictures).Select(i => Path.Join(folder, $"{i}.jpg")).ToList();
        files.ForEach(file => File.Copy(work["camera.jpg"], file));
        await using var lada = await Subject.StartAsync(work["data"], work["archive"]);
        await lada.Admin.ScanAsync();
        await UploadAsync(report, lada, work["large"]);
        await UploadTinyFilesAsync(lada);
        await ShowLongAlbumAsync(lada, work["archive/audio/music/Reader/Long Book"]);

        var listed = (await lada.Admin.JsonAsync("/api/photos")).GetProperty("items").EnumerateArray().ToList();
        List<double> own = [], vips = [];
        for (var round = 0; round < Rounds; round++)
        {
            own.Add(await Report.SecondsAsync(() => FetchAsync(lada, listed)));
            Directory.Delete(work["data/cache/thumbnails"], recursive: true);
            vips.Add(await Report.SecondsAsync(
                () => Shell.RunAsync(["vipsthumbnail", "--size", "480", "-o", work["%s-small.jpg[Q=82]"], .. files])));
        }

        var (each, theirs) = (Report.Median(own) / Pictures * 1_000, Report.Median(vips) / Pictures * 1_000);
        report.Add(
            $"A thumbnail of a 12-megapixel JPEG of {new FileInfo(files[0]).Length / 1e6:0.0} MB",
            $"{theirs / each:0.00}x as fast as `vipsthumbnail` ({each:0} against {theirs:0} ms)",
            "1x",
            each <= theirs);

        await lada.PsqlAsync(
            $"""
            INSERT INTO photos SELECT left(md5(i::text), 16), 'photos/' || i / 5000 || '/' || i / 200, i || '.jpg', md5(i::text), 4000000,
                timestamp '2005-01-01' + i * interval '100 minutes', true, NULL, 'Camera', 1, 4000, 3000, NULL, NULL, NULL, 'img ' || md5(i::text)
            FROM generate_series(1, {Photos - Pictures}) AS i
            """,
            "VACUUM ANALYZE photos");
        foreach (var (name, address) in new[] { ("first page", "/photos"), ("last page", $"/photos?page={Photos / 200}"),
            ("albums", "/photos/albums") })
        {
            List<double> times = [];
            for (var i = 0; i < 50; i++)
            {
                times.Add(1_000 * await Report.SecondsAsync(() => lada.Admin.GetByteArrayAsync(address)));
            }

            var slowest = times.Skip(1).Max();
            report.Add($"A timeline of 100,000 photos: its {name}",
                $"median {Report.Median(times):0} ms, slowest {slowest:0} ms, the very first {times[0]:0} ms", "100 ms", slowest < 100);
        }
    }

    private static async Task UploadAsync(Report report, Subject lada, string file)
    {
        await Shell.RunAsync("truncate", "--size", "1000000000", file);
        var (before, most) = (lada.Megabytes, 0.0);
        var sending = Shell.RunAsync(
            "curl", "--silent", "--fail", "--noproxy", "*", "-F", $"file=@{file}", $"{lada.Address}/ramupload.php");
        while (await Task.WhenAny(sending, Task.Delay(20)) != sending)
        {
            most = Math.Max(most, lada.Megabytes);
        }

        (await lada.Admin.DeleteAsync((await sending).Trim())).EnsureSuccessStatusCode();
        report.Add("Lada's memory (RSS) during an upload of 1 GB", $"{most - before:0} MB more", "50 MB", most - before < 50);
    }

    private static async Task UploadTinyFilesAsync(Subject lada)
    {
        var addresses = new List<Uri>();
        var before = Subject.CpuSeconds(lada.Id);
        for (var i = 0; i < TinyFiles; i++)
        {
            using var form = new MultipartFormDataContent { { new StringContent("tiny"), "file", $"{i}.txt" } };
            using var stored = await lada.Viewer.PostAsync("/ramupload.php", form);
            addresses.Add(stored.EnsureSuccessStatusCode().Headers.Location!);
        }

        Report.Note(
            $"{TinyFiles:N0} tiny files into the drop, one a request",
            $"{Subject.CpuSeconds(lada.Id) - before:0.0} s of CPU");
        foreach (var address in addresses)
        {
            (await lada.Viewer.DeleteAsync(address)).EnsureSuccessStatusCode();
        }
    }

    private static async Task ShowLongAlbumAsync(Subject lada, string folder)
    {
        var first = Path.Join(Directory.CreateDirectory(folder).FullName, "Part 1.ogg");
        await DemoMedia.WriteSoundAsync(first, 0, 1, CancellationToken.None);
        for (var i = 2; i <= Tracks; i++)
        {
            File.Copy(first, Path.Join(folder, $"Part {i}.ogg"));
        }

        await lada.Admin.ScanAsync();
        var album = (await lada.Admin.JsonAsync("/api/albums")).GetProperty("items")[0];
        var address = $"/music/album/{album.GetProperty("id")}";
        var size = (await lada.Admin.GetByteArrayAsync(address)).Length;
        List<double> times = [];
        for (var i = 0; i < 20; i++)
        {
            times.Add(await lada.MillisecondsAsync(address));
        }

        Report.Note(
            $"The page of an album of {Tracks:N0} tracks",
            $"{size / 1e3:N0} kB, median {Report.Median(times):0} ms");
    }

    private static async Task FetchAsync(Subject lada, List<JsonElement> photos)
    {
        foreach (var photo in photos)
        {
            await lada.Admin.GetByteArrayAsync(photo.GetProperty("thumbnail").GetString());
        }
    }

    // With grain, as a smooth picture would be a tenth of a camera's size, and quicker to read.
    private static void WritePhoto(string path)
    {
        DemoMedia.WritePicture(path, Scene.Mountains, 1, new SKSizeI(4_000, 3_000));
        using var picture = SKBitmap.Decode(path);
        var random = new Random(1);
        picture.Pixels = Array.ConvertAll(picture.Pixels, pixel => random.Next(-9, 10) is var grain
            ? new SKColor(byte.CreateSaturating(
                pixel.Red + grain), byte.CreateSaturating(pixel.Green + grain), byte.CreateSaturating(pixel.Blue + grain))
            : pixel);
        using var jpeg = picture.Encode(SKEncodedImageFormat.Jpeg, 92);
        File.WriteAllBytes(path, jpeg.ToArray());
    }
}
