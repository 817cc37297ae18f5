using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using Lada.Grains.Features.Youtube.Installing;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <param name="Runtime">The JavaScript runtime that yt-dlp would use, with its version; null if none is usable.</param>
/// <param name="RuntimesSeen">yt-dlp's own words on all that it has found.</param>
/// <param name="HasSolver">It has the scripts that solve YouTube's challenges.</param>
internal sealed record TrialResult(string? Runtime, string RuntimesSeen, bool HasSolver);

/// <summary>Has a yt-dlp choose the streams of a made-up video with Lada's flags. That needs no network.</summary>
internal static partial class YtDlpTrial
{
    private const string ExpectedChoice = "picture+sound";

    private const string Video =
        """
        {"id": "trial", "title": "Trial", "extractor": "trial", "extractor_key": "Trial", "formats": [
            {"format_id": "sound", "url": "http://lada.invalid/1", "ext": "m4a", "vcodec": "none", "acodec": "aac"},
            {"format_id": "picture", "url": "http://lada.invalid/2", "ext": "mp4", "vcodec": "avc1", "acodec": "none"}]}
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <exception cref="ProgramFailedException">It does not work.</exception>
    public static async Task<TrialResult> RunAsync(FoundYtDlp program, CancellationToken cancel)
    {
        using var video = new NamelessFile(Video);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(Patience);
        var output = new StringBuilder();
        var errors = new StringBuilder();
        try
        {
            var result = await TetheredProgram.Wrap(program.Program, YtDlp.TrialFlags(program.Version!, video.Path))
                .WithWorkingDirectory("/")
                .WithStandardOutputPipe(PipeTarget.ToStringBuilder(output))
                .WithStandardErrorPipe(PipeTarget.ToStringBuilder(errors))
                .ExecuteAsync(deadline.Token);
            if (!result.IsSuccess || output.ToString().Trim() != ExpectedChoice)
            {
                var lastWords = errors.ToString().Trim().Split('\n').LastOrDefault(line => !line.StartsWith('['));
                throw new ProgramFailedException(Prose.Line(lastWords, 200) ?? "it has chosen no streams");
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new ProgramFailedException("it gives no answer");
        }

        return ReadLog(errors.ToString());
    }

    /// <summary>Reads a line such as "[debug] JS runtimes: deno-2.9.5, node-18.19.0 (unsupported)".</summary>
    public static TrialResult ReadLog(string log)
    {
        var seen = RuntimesLine().Match(log) is { Success: true } line ? line.Groups[1].Value.Trim() : "none";
        var usable = seen.Split(", ").FirstOrDefault(runtime => runtime != "none" && !runtime.Contains('('));
        return new TrialResult(usable?.Replace('-', ' '), seen, HasSolver: log.Contains("yt_dlp_ejs", StringComparison.Ordinal));
    }

    [GeneratedRegex("JS runtimes: (.+)")]
    private static partial Regex RuntimesLine();
}
