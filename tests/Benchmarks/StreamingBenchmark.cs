using System.Globalization;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Streams a 1080p film of two hours. Its first sound track is AC3 5.1, and its second AAC.</summary>
internal sealed class StreamingBenchmark(Report report, Subject lada, string film, string item, TempFolder folder)
{
    private const int ClipSeconds = 60;
    private const int Clips = 120;
    private const int Places = 7;
    private const int Rounds = 3;
    private const int SegmentsWatched = 20;

    private static readonly string[] Encoding =
        ["-c:v", "libx264", "-preset", "veryfast", "-crf", "22", "-maxrate", "8M", "-bufsize", "16M"];

    private readonly Random random = new(5);

    public static async Task RunAsync(Report report)
    {
        await using var folder = new TempFolder();
        var film = Path.Join(Directory.CreateDirectory(folder["archive/video/movies"]).FullName, "Long.mkv");
        await MakeFilmAsync(film, folder["clip.mkv"]);
        await using var lada = await Subject.StartAsync(folder["data"], folder["archive"]);
        await lada.Admin.ScanAsync();
        await lada.WaitForChecksumsAsync();
        var item = (await lada.Admin.JsonAsync("/api/movies")).GetProperty("items")[0].GetProperty("item").GetString()!;

        var benchmark = new StreamingBenchmark(report, lada, film, item, folder);
        await benchmark.InBrowserAsync("converted sound", language: "eng", method: "convertSound");
        await benchmark.InBrowserAsync("a remux", language: "ger", method: "remux");
        await benchmark.ColdSegmentsAsync("copied picture", "video-copy-mp4", ["-map", "0:v", "-c:v", "copy"]);
        await benchmark.ColdSegmentsAsync("converted sound", "audio0-stereo-mp4", ["-map", "0:a:0", "-c:a", "aac", "-ac", "2"]);
        await benchmark.ColdSegmentsAsync("converted picture", "video-1080p-mp4", ["-map", "0:v", .. Encoding]);
        await benchmark.ViewersAsync();
    }

    // The grain makes the picture about as hard to decode and to encode as a real one.
    private static async Task MakeFilmAsync(string film, string clip)
    {
        await Shell.RunAsync(
            "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc2=size=1920x1080:rate=24,noise=alls=6:allf=t",
            "-f", "lavfi", "-i", "anoisesrc=color=pink", "-t", $"{ClipSeconds}", "-map", "0", "-map", "1", "-map", "1",
            "-c:v", "libx264", "-preset", "veryfast", "-b:v", "3M", "-g", "120",
            "-c:a:0", "ac3", "-ac:a:0", "6", "-b:a:0", "384k", "-c:a:1", "aac", "-ac:a:1", "2", clip);
        await Shell.RunAsync(
            "ffmpeg", "-v", "error", "-stream_loop", $"{Clips - 1}", "-i", clip, "-map", "0", "-c", "copy",
            "-metadata:s:a:0", "language=eng", "-metadata:s:a:1", "language=ger", film);
    }

    private async Task InBrowserAsync(string way, string language, string method)
    {
        await using var viewer = await TimedViewer.StartAsync();
        List<double> firstFrames = [];
        List<double> seeks = [];
        List<double> links = [];
        var address = $"{lada.Address}/play/{item}?t=0&audiolanguage={language}";
        for (var place = 0; place < Places; place++)
        {
            await ForgetAsync();
            firstFrames.Add(await viewer.PlayAsync(address, method));
            seeks.Add(await viewer.SeekAsync(random.Next(600, 7_000) + 0.5));
            await viewer.LeaveAsync();
            await ForgetAsync();
            links.Add(await viewer.FollowLinkAsync(address));
            await viewer.LeaveAsync();
        }

        Add($"From Play to the first frame, {way}", firstFrames);
        Add("The same from a link on another page", links);
        Add($"A far seek, {way}", seeks);

        void Add(string work, List<double> seconds) =>
            report.Add(work, $"median {Report.Median(seconds):0.00} s, slowest {seconds.Max():0.00} s", "1.5 s", seconds.Max() < 1.5);
    }

    private async Task ColdSegmentsAsync(string work, string rendition, string[] options)
    {
        List<(double Lada, double Bare)> places = [];
        for (var place = 0; place < Places; place++)
        {
            var share = random.NextDouble();
            List<double> ours = [];
            List<double> bare = [];
            for (var round = 0; round < Rounds; round++)
            {
                await ForgetAsync();
                var segments = await ListSegmentsAsync(rendition);
                var segment = segments[(int)(share * segments.Count)];
                ours.Add(await Report.SecondsAsync(() => lada.Admin.GetByteArrayAsync(segment.Address)));
                await ReleaseAsync(rendition);
                bare.Add(await Report.SecondsAsync(() => Shell.RunAsync(
                [
                    "ffmpeg", "-v", "error", "-y", "-ss", $"{segment.Start:0.000}", "-i", film, "-t", $"{segment.Length:0.000}", .. options,
                    "-movflags", "empty_moov", folder["bare.mp4"],
                ])));
            }

            places.Add((Report.Median(ours), Report.Median(bare)));
        }

        var ratios = places.ConvertAll(place => place.Lada / place.Bare);
        var ourTime = Report.Median(places.Select(place => place.Lada));
        var bareTime = Report.Median(places.Select(place => place.Bare));
        var times = $"{ourTime:0.00} against {bareTime:0.00} s";
        report.Add(
            $"A cold segment, {work}", $"median {Report.Median(ratios):0.00}x bare ffmpeg ({times}), worst {ratios.Max():0.00}x",
            "1.5x", ratios.Max() <= 1.5);
    }

    private async Task ViewersAsync()
    {
        List<double> alone = [];
        List<double> together = [];
        for (var round = 0; round < Rounds; round++)
        {
            alone.Add(await CpuSecondsAsync(viewers: 1));
            together.Add(await CpuSecondsAsync(viewers: 10));
        }

        var one = Report.Median(alone);
        var ten = Report.Median(together);
        report.Add(
            "Ten viewers of one transcode", $"{ten / one:0.00}x the CPU of one ({ten:0.0} against {one:0.0} s)", "1.2x", ten / one <= 1.2);
    }

    // Each viewer begins half a second after the one before. All watch the film's last minute, so no work ahead is left over.
    private async Task<double> CpuSecondsAsync(int viewers)
    {
        const string Picture = "video-1080p-mp4";
        const string Sound = "audio0-stereo-mp4";
        await ForgetAsync();
        var segments = (await ListSegmentsAsync(Picture))[^SegmentsWatched..].Zip((await ListSegmentsAsync(Sound))[^SegmentsWatched..]);
        var before = Subject.CpuSeconds(lada.Id) + lada.PostgresCpuSeconds;
        await Task.WhenAll(Enumerable.Range(0, viewers).Select(async viewer =>
        {
            await Task.Delay(500 * viewer);
            foreach (var (picture, sound) in segments)
            {
                await Task.WhenAll(lada.Admin.GetByteArrayAsync(picture.Address), lada.Admin.GetByteArrayAsync(sound.Address));
            }
        }));
        await Wait.UntilAsync(() => !HasEncoders(), "ffmpeg has ended");
        return Subject.CpuSeconds(lada.Id) + lada.PostgresCpuSeconds - before;
    }

    private async Task<List<Segment>> ListSegmentsAsync(string rendition)
    {
        var stream = $"/play/{item}/{item}/{rendition}";
        var lines = (await lada.Admin.GetStringAsync($"{stream}/index.m3u8")).Split('\n');
        var segments = new List<Segment>();
        double start = 0;
        foreach (var (line, next) in lines.Zip(lines.Skip(1)).Where(pair => pair.First.StartsWith("#EXTINF:", StringComparison.Ordinal)))
        {
            var length = double.Parse(line["#EXTINF:".Length..^1], CultureInfo.InvariantCulture);
            segments.Add(new Segment($"{stream}/{next}", start, length));
            start += length;
        }

        return segments;
    }

    private async Task ReleaseAsync(string rendition)
    {
        await lada.Admin.CallAsync("DELETE", $"/play/{item}/{item}/{rendition}");
        await Wait.UntilAsync(() => !HasEncoders(), "ffmpeg has ended");
    }

    // With a new time the file counts as another one, so nothing that is cached of it applies.
    private async Task ForgetAsync()
    {
        foreach (var rendition in new[] { "video-copy-mp4", "audio0-stereo-mp4", "audio1-copy-mp4" })
        {
            await lada.Admin.CallAsync("DELETE", $"/play/{item}/{item}/{rendition}");
        }

        await Wait.UntilAsync(() => !HasEncoders(), "ffmpeg has ended");
        File.SetLastWriteTimeUtc(film, File.GetLastWriteTimeUtc(film).AddSeconds(-10));
    }

    private bool HasEncoders() => lada.ChildNames.Contains("ffmpeg");

    private sealed record Segment(string Address, double Start, double Length);
}
