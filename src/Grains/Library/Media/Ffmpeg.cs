using System.Globalization;
using System.Text.Json;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media;

/// <summary>The only place that knows the flags of ffmpeg and ffprobe for reading the archive.</summary>
internal static class Ffmpeg
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan LongLimit = TimeSpan.FromMinutes(5);

    // A cover or a sticker can be transparent, and the bitmap would show whatever colour lies beneath.
    private const string OnWhite =
        "format=rgba,split[frame][copy];[copy]lutrgb=r=255:g=255:b=255:a=255[white];"
        + "[white][frame]overlay=format=rgb,format=bgr24";

    // ffmpeg goes by content, and would follow a playlist that is named like a video to other files and hosts.
    private static readonly string[] MediaOnly =
    [
        "-protocol_whitelist", "file",
        "-format_whitelist", "matroska,webm,mov,mp4,avi,flv,mpeg,mpegts,ogg,asf,wtv,rm,aac,aiff,flac,mp3,wav",
    ];

    public static async Task<MediaFacts> ProbeAsync(string path, CancellationToken cancel)
    {
        var json = await RunOnAsync(
            "ffprobe", path, input => ["-of", "json", "-show_format", "-show_streams", "-show_chapters", "-i", input], cancel);
        return MediaFacts.From(JsonElement.Parse(TextFiles.ToUtf8(json)));
    }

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

    /// <summary>One track of text as WebVTT. This reads the whole file.</summary>
    public static Task<byte[]> ExtractSubtitlesAsync(string path, int index, CancellationToken cancel) => RunOnAsync(
        "ffmpeg", path, input => ["-nostdin", "-i", input, "-map", $"0:{index}", "-f", "webvtt", "-"], cancel, LongLimit);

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

    public static Task RunAsync(IEnumerable<string> arguments, CancellationToken cancel) =>
        ProgramRunner.RunAsync("ffmpeg", ["-nostdin", "-v", "error", .. arguments], LongLimit, cancel);

    // The file is handed over as an open descriptor, so that no name is taken for an option, a pattern or a protocol.
    private static async Task<byte[]> RunOnAsync(
        string program,
        string path,
        Func<string, string[]> arguments,
        CancellationToken cancel,
        TimeSpan? limit = null)
    {
        using var file = Disk.OpenRead(path);
        var input = $"/proc/{Environment.ProcessId}/fd/{file.DangerousGetHandle()}";
        try
        {
            return await ProgramRunner.RunAsync(program, ["-v", "error", .. MediaOnly, .. arguments(input)], limit ?? Limit, cancel);
        }
        catch (ProgramFailedException failure)
        {
            throw new ProgramFailedException(failure.Message.Replace(input + ": ", "", StringComparison.Ordinal));
        }
    }
}
