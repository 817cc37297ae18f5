using System.Globalization;
using System.Text.Json;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media;

/// <summary>Runs ffmpeg and ffprobe on the archive's files, for all work but streaming.</summary>
internal static class Ffmpeg
{
    /// <summary>ffmpeg holds a TIFF whole, with up to eight bytes for a pixel.</summary>
    public const int MostTiffPixels = 100_000_000;

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan LongLimit = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan WholeFilmLimit = TimeSpan.FromMinutes(45);

    private const int LargestSubtitles = 64 << 20;

    // A cover or a sticker can be transparent, and the bitmap would show whatever colour lies beneath.
    private const string OnWhite =
        "format=rgba,split[frame][copy];[copy]lutrgb=r=255:g=255:b=255:a=255[white];"
        + "[white][frame]overlay=format=rgb,format=bgr24";

    private static readonly string[] Report = ["-of", "json", "-show_format", "-show_streams", "-show_chapters"];

    public static async Task<MediaFacts> ProbeAsync(string path, CancellationToken cancel)
    {
        var json = await RunOnAsync("ffprobe", path, input => [.. Report, "-i", input], cancel);
        return MediaFacts.From(JsonElement.Parse(TextFiles.ToUtf8(json)));
    }

    /// <summary>All that ffprobe says of a recording.</summary>
    /// <param name="input">The arguments that name it.</param>
    public static async Task<JsonElement> ReportAsync(FfmpegInput files, string[] input, CancellationToken cancel)
    {
        var json = await RunWithAsync("ffprobe", files, [.. Report, .. input], Limit, cancel);
        return JsonElement.Parse(TextFiles.ToUtf8(json));
    }

    /// <summary>What ffmpeg writes to its standard output.</summary>
    public static Task<byte[]> ReadAsync(FfmpegInput files, string[] arguments, CancellationToken cancel) =>
        RunWithAsync("ffmpeg", files, ["-nostdin", .. arguments], Limit, cancel);

    /// <summary>A typical frame near the given second, or a sound file's cover, as a bitmap; empty if there is none.</summary>
    public static Task<byte[]> GrabFrameAsync(string path, double second, CancellationToken cancel) => RunOnAsync(
        "ffmpeg",
        path,
        input =>
        [
            "-nostdin", .. second > 0 ? (string[])["-ss", second.ToString("0.###", CultureInfo.InvariantCulture)] : [], "-i", input,
            "-an", "-sn", "-vf", $"scale=960:960/dar,thumbnail=12,{OnWhite}",
            "-frames:v", "1", "-c:v", "bmp", "-f", "image2pipe", "-",
        ],
        cancel);

    /// <summary>A TIFF's first page as a bitmap, not turned, with no side longer than given.</summary>
    public static async Task<byte[]> DecodeTiffAsync(string path, int longestSide, CancellationToken cancel)
    {
        using var files = new FfmpegInput();
        var scale = $"scale='min(iw,{longestSide})':'min(ih,{longestSide})':force_original_aspect_ratio=decrease";
        string[] arguments =
        [
            "-protocol_whitelist", "file", "-f", "tiff_pipe", "-max_pixels", $"{MostTiffPixels}", "-noautorotate",
            "-i", files.Open(path), "-vf", $"{scale},{OnWhite}",
            "-frames:v", "1", "-c:v", "bmp", "-f", "image2pipe", "-",
        ];
        return await ReadAsync(files, arguments, cancel);
    }

    /// <summary>Takes tracks of text out of a file, all in one reading of the whole of it.</summary>
    /// <param name="take">It is given each text in turn.</param>
    public static async Task ExtractSubtitlesAsync(
        string path, List<TextOutput> outputs, Action<TextOutput, byte[]> take, CancellationToken cancel)
    {
        var texts = outputs.ConvertAll(_ => new NamelessFile(""));
        try
        {
            var arguments = outputs.Zip(texts).SelectMany(pair => ArgumentsFor(pair.First, pair.Second.Path));
            await RunOnAsync("ffmpeg", path, input => ["-nostdin", "-y", "-i", input, .. arguments], cancel, WholeFilmLimit);
            foreach (var (output, text) in outputs.Zip(texts))
            {
                take(output, await File.ReadAllBytesAsync(text.Path, cancel));
            }
        }
        finally
        {
            texts.ForEach(text => text.Dispose());
        }

        static string[] ArgumentsFor(TextOutput output, string target)
        {
            string[] format = output.KeepsStyles ? ["-c:s", "copy", "-f", "ass"] : ["-f", "webvtt"];
            return ["-map", $"0:{output.Index}", "-fs", $"{LargestSubtitles}", .. format, target];
        }
    }

    /// <summary>A file that is attached to a Matroska file.</summary>
    public static async Task<byte[]> ExtractAttachmentAsync(string path, int index, CancellationToken cancel)
    {
        // ffmpeg wants an output, so it gets one with nothing in it.
        using var target = new NamelessFile("");
        await RunOnAsync(
            "ffmpeg",
            path,
            input => ["-nostdin", "-y", $"-dump_attachment:{index}", target.Path, "-i", input, "-t", "0", "-c", "copy", "-f", "null", "-"],
            cancel);
        return await File.ReadAllBytesAsync(target.Path, cancel);
    }

    public static async Task<byte[]> AssToVttAsync(string text, CancellationToken cancel)
    {
        // ffmpeg finds no lines in a file that ends them with a carriage return alone.
        using var file = new NamelessFile(text.ReplaceLineEndings("\n"));
        string[] arguments = ["-nostdin", "-v", "error", "-f", "ass", "-i", file.Path, "-f", "webvtt", "-"];
        return await ProgramRunner.RunAsync("ffmpeg", arguments, Limit, cancel);
    }

    /// <summary>Copies a sound file without the skips, frame by frame, so that nothing is encoded again.</summary>
    /// <param name="target">Its extension gives the format.</param>
    public static async Task CutAsync(
        string path, IReadOnlyList<TimeRange> skips, List<Chapter> chapters, double length, string target, CancellationToken cancel)
    {
        var dropped = string.Join('+', skips.Select(skip =>
            string.Create(CultureInfo.InvariantCulture, $@"between(pts*tb\,{skip.Start:0.###}\,{Math.Min(skip.End, 1e9):0.###})")));
        var marks = chapters.Select((chapter, i) =>
            $"[CHAPTER]\nTIMEBASE=1/1000\nSTART={Milliseconds(chapter.Start)}\n"
            + $"END={Milliseconds(Math.Max(chapter.Start, i + 1 < chapters.Count ? chapters[i + 1].Start : length))}\n"
            + $"title={string.Concat(chapter.Title.Select(Escaped))}\n");
        using var list = new NamelessFile($";FFMETADATA1\n{string.Concat(marks)}");
        string[] cover = Path.GetExtension(target).ToLowerInvariant() is ".mp3" or ".m4a" or ".m4b" ? ["-map", "0:v?"] : [];
        await RunOnAsync(
            "ffmpeg",
            path,
            input =>
            [
                "-nostdin", "-y", "-i", input, "-f", "ffmetadata", "-i", list.Path, "-map", "0:a:0", .. cover, "-map_chapters", "1",
                "-c", "copy", "-bsf:a", $@"noise=amount=0:drop='{dropped}',setts=ts='if(eq(N\,0)\,0\,PREV_OUTDTS+PREV_OUTDURATION)'",
                target,
            ],
            cancel,
            LongLimit);

        static string Escaped(char letter) => letter is '=' or ';' or '#' or '\\' ? $"\\{letter}" : $"{letter}";

        static long Milliseconds(double seconds) => (long)Math.Round(seconds * 1000);
    }

    /// <summary>Writes a part of a sound file as FLAC, exact to the sample, with no tags.</summary>
    public static Task ExtractFlacAsync(string path, TimeRange part, string target, CancellationToken cancel)
    {
        string[] output =
        [
            "-t", FfmpegInput.Number(part.End - part.Start), "-map", "0:a:0", "-map_metadata", "-1",
            "-map_chapters", "-1", "-c:a", "flac", "-compression_level", "1", "-f", "flac", $"file:{target}",
        ];
        var start = FfmpegInput.Number(part.Start);
        return RunOnAsync(
            "ffmpeg", path, input => ["-nostdin", "-y", "-ss", start, "-i", input, .. output], cancel, LongLimit);
    }

    public static Task RunAsync(IEnumerable<string> arguments, CancellationToken cancel) =>
        ProgramRunner.RunAsync("ffmpeg", ["-nostdin", "-v", "error", .. arguments], LongLimit, cancel);

    private static async Task<byte[]> RunOnAsync(
        string program,
        string path,
        Func<string, string[]> arguments,
        CancellationToken cancel,
        TimeSpan? limit = null)
    {
        using var files = new FfmpegInput();
        return await RunWithAsync(program, files, [.. FfmpegInput.MediaOnly, .. arguments(files.Open(path))], limit ?? Limit, cancel);
    }

    private static async Task<byte[]> RunWithAsync(
        string program, FfmpegInput files, string[] arguments, TimeSpan limit, CancellationToken cancel)
    {
        try
        {
            return await ProgramRunner.RunAsync(program, ["-v", "error", .. arguments], limit, cancel);
        }
        catch (ProgramFailedException failure)
        {
            throw new ProgramFailedException(files.WithoutNames(failure.Message));
        }
    }
}

/// <param name="Index">That of a track of text.</param>
/// <param name="KeepsStyles">True gives an ASS track as it is, and false any track as WebVTT.</param>
internal sealed record TextOutput(int Index, bool KeepsStyles);
