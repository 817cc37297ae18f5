using System.Globalization;
using System.Text.Json;
using Lada.Grains.Files;

namespace Lada.Grains.Programs;

/// <summary>The only place that knows the flags of ffmpeg and ffprobe for reading the archive.</summary>
internal static class Ffmpeg
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(25);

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
        return MediaFacts.From(JsonElement.Parse(Text.TextFiles.ToUtf8(json)));
    }

    /// <summary>A typical frame near the given second, or a sound file's cover, as a bitmap; empty if there is none.</summary>
    public static Task<byte[]> GrabFrameAsync(string path, double second, CancellationToken cancel) => RunOnAsync(
        "ffmpeg",
        path,
        input =>
        [
            "-nostdin", .. second > 0 ? (string[])["-ss", second.ToString("0.###", CultureInfo.InvariantCulture)] : [], "-i", input,
            "-an", "-sn", "-vf", "scale=960:960/dar,thumbnail=12", "-frames:v", "1", "-c:v", "bmp", "-f", "image2pipe", "-",
        ],
        cancel);

    public static Task RunAsync(IEnumerable<string> arguments, CancellationToken cancel) =>
        ProgramRunner.RunAsync("ffmpeg", ["-nostdin", "-v", "error", .. arguments], TimeSpan.FromMinutes(5), cancel);

    // The file is handed over as an open descriptor, so that no name is taken for an option, a pattern or a protocol.
    private static async Task<byte[]> RunOnAsync(
        string program,
        string path,
        Func<string, string[]> arguments,
        CancellationToken cancel)
    {
        using var file = Disk.OpenRead(path);
        var input = $"/proc/{Environment.ProcessId}/fd/{file.DangerousGetHandle()}";
        try
        {
            return await ProgramRunner.RunAsync(program, ["-v", "error", .. MediaOnly, .. arguments(input)], Limit, cancel);
        }
        catch (ProgramFailedException failure)
        {
            throw new ProgramFailedException(failure.Message.Replace(input + ": ", "", StringComparison.Ordinal));
        }
    }
}
