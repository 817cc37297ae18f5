using System.Globalization;
using System.Text;
using System.Text.Json;
using CliWrap;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Files;
using Lada.Grains.Outbound;
using Lada.Grains.Programs;

namespace Lada.Grains.Youtube.Fetching;

/// <summary>Which streams are wanted.</summary>
/// <param name="MostLines">Of the picture's shorter side; 0 for the best there is.</param>
/// <param name="Frame">A size that the picture must fit.</param>
internal sealed record Quality(bool IsAudioOnly = false, int MostLines = 0, (int Width, int Height)? Frame = null);

/// <summary>Runs yt-dlp for one attempt. The only place that knows its flags, all of which version 2023.03.04 has too.</summary>
internal sealed class YtDlp(string program, DateOnly? release, Gate gate, Attempt attempt) : IDisposable
{
    /// <summary>Every file that it writes begins with this, so that no id becomes a path.</summary>
    public const string Stem = "media";

    private const string ResultFile = "result.txt";
    private const string ProgressMark = "lada-progress";

    // From here on YouTube needs a JavaScript runtime, and only Deno is looked for unless another is named.
    private static readonly DateOnly FirstWithRuntimes = new(2025, 11, 12);

    // A copy, as yt-dlp rewrites the file. It also carries a site's session from describing to downloading.
    private readonly NamelessFile cookies = new(attempt.Reach.Cookies?.ToNetscape() ?? CookieFile.Header);

    /// <summary>The entries of a list, without asking about each.</summary>
    /// <param name="newest">How many of each tab; null for all.</param>
    public Task<JsonElement> ListAsync(Uri url, int? newest) => AskAsync(
        url,
        [
            "--yes-playlist", "--extractor-args", "youtubetab:approximate_date",
            .. newest is null ? [] : (string[])["--playlist-items", $"1:{newest}"],
        ]);

    /// <summary>A video, with the streams chosen. If the address turns out to be a list, its first two entries.</summary>
    /// <param name="item">Its place in a page of several videos, from 1.</param>
    public Task<JsonElement> DescribeAsync(Uri url, int? item, Quality quality) =>
        AskAsync(url, ["--no-playlist", "--playlist-items", item?.ToString(CultureInfo.InvariantCulture) ?? "1:2", .. Choose(quality)]);

    /// <summary>Fetches what <see cref="DescribeAsync"/> gave, resuming what is in the folder.</summary>
    /// <param name="subtitles">With the thumbnail; null for neither.</param>
    /// <param name="onProgress">Gets a stream's name, its bytes so far and its size.</param>
    /// <returns>The path of the finished file.</returns>
    public async Task<string> DownloadAsync(
        JsonElement video, WorkFolder folder, Quality quality, List<string>? subtitles, Action<string, long, long> onProgress)
    {
        File.Delete(folder[ResultFile]);
        string[] flags =
        [
            .. Choose(quality),
            .. quality.IsAudioOnly ? (string[])["--extract-audio"] : ["--merge-output-format", "mkv", "--remux-video", "mkv"],

            // With no random id or date in it, the file is the same however often its download was cut.
            "--postprocessor-args", "ffmpeg:-fflags +bitexact",
            "--print-to-file", "after_move:filepath", ResultFile,
            "--progress-template",
            $"download:{ProgressMark} %(progress.downloaded_bytes,progress.total_bytes)d "
                + "%(progress.total_bytes,progress.total_bytes_estimate)d %(info.format_id)s",
        ];
        await FetchAsync(video, folder, [.. flags, .. Sidecars(subtitles)], line =>
        {
            if (line.Split(' ', 4) is [ProgressMark, var done, var total, var stream])
            {
                onProgress(stream, Bytes(done), Bytes(total));
                return;
            }

            attempt.Step = line.Split(' ')[0] is "[Merger]" or "[VideoRemuxer]" or "[ExtractAudio]" ? "Making the file" : attempt.Step;
            attempt.Log(line);
        });
        return folder.Read(ResultFile)?.Trim() is { Length: > 0 } made && folder[Path.GetFileName(made)] is var path && File.Exists(path)
            ? path
            : throw new FetchException(Setback.Doubtful, "yt-dlp has ended without making a file.");

        static long Bytes(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var bytes) ? bytes : 0;
    }

    public Task DownloadSidecarsAsync(JsonElement video, WorkFolder folder, List<string> subtitles) =>
        FetchAsync(video, folder, ["--skip-download", "--no-progress", .. Sidecars(subtitles)], attempt.Log);

    public void Dispose() => cookies.Dispose();

    private static string[] Choose(Quality quality) => quality switch
    {
        { IsAudioOnly: true } => ["--format", "ba/b"],
        { Frame: var (width, height) } => ["--format", $"bv*[width<={width}][height<={height}]+ba/bv*[width<={width}][height<={height}]"],
        { MostLines: > 0 } => ["--format", "bv*+ba/b", "--format-sort", $"res:{quality.MostLines}"],
        _ => ["--format", "bv*+ba/b"],
    };

    private static string[] Sidecars(List<string>? subtitles) =>
        subtitles switch
        {
            null => [],
            [] => ["--write-thumbnail"],
            _ =>
            [
                "--write-thumbnail",
                "--write-subs",
                "--write-auto-subs",
                "--sub-format",
                "vtt/srt/best",
                "--sub-langs",
                string.Join(',', subtitles),
            ],
        };

    private async Task<JsonElement> AskAsync(Uri url, string[] flags)
    {
        // From a file, as an address can hold a login, and could otherwise be taken for a flag.
        var hasHomeLogin = url.UserInfo.Length == 0 && attempt.Reach.LoginFor(url) is not null;
        var login = hasHomeLogin ? $"{attempt.Reach.Home!.UserInfo}@" : "";
        using var address = new NamelessFile($"{url.Scheme}://{login}{url.AbsoluteUri[(url.Scheme.Length + "://".Length)..]}\n");
        using var output = new MemoryStream();
        await RunAsync(["--dump-single-json", "--flat-playlist", .. flags, "--batch-file", address.Path], "/", PipeTarget.ToStream(output));
        return Scanning.InfoJson.ParseWhole(output.GetBuffer().AsSpan(0, (int)output.Length)) is { ValueKind: JsonValueKind.Object } answer
            ? answer
            : throw new FetchException(Setback.Doubtful, "yt-dlp has found nothing at this address.");
    }

    private async Task FetchAsync(JsonElement video, WorkFolder folder, string[] flags, Action<string> onLine)
    {
        // Ignoring errors makes a missing subtitle a warning. Any other still gives an exit code.
        using var description = new NamelessFile(video.GetRawText());
        string[] common =
        [
            "--ignore-errors",
            "--no-playlist",
            "--newline",
            "--no-mtime",
            "--abort-on-unavailable-fragments",
            "--output",
            $"{Stem}.%(ext)s",
        ];
        await RunAsync(
            [.. common, .. flags, "--load-info-json", description.Path],
            folder.Path,
            PipeTarget.ToDelegate(onLine, Encoding.UTF8));
    }

    private async Task RunAsync(string[] flags, string folder, PipeTarget output)
    {
        await using var proxy = new GuardProxy(gate, attempt.Reach, attempt.MeterAsync);
        string[] common =
        [
            "--ignore-config", "--no-colors", "--encoding", "utf-8", "--proxy", proxy.Address, "--cookies", cookies.Path,
            "--socket-timeout", gate.Patience.TotalSeconds.ToString(CultureInfo.InvariantCulture),

            // A few quick tries save asking the site about the video again. The patient ones are the queue's.
            "--retries",
            "2",
            "--fragment-retries",
            "2",
            "--extractor-retries",
            "1",
            "--retry-sleep",
            "0.5",
            "--retry-sleep",
            "fragment:0.5",
            .. release >= FirstWithRuntimes ? (string[])["--js-runtimes", "node"] : [],
        ];
        var complaints = new List<string>();
        var result = await TetheredProgram.Wrap(program, [.. common, .. flags])
            .WithWorkingDirectory(folder)
            .WithStandardOutputPipe(output)
            .WithStandardErrorPipe(PipeTarget.ToDelegate(Complain, Encoding.UTF8))
            .ExecuteAsync(attempt.Cancel);
        if (!result.IsSuccess)
        {
            throw TetheredProgram.IsAbsent(result.ExitCode)
                ? new FetchException(Setback.Final, $"{program} is not installed; `lada doctor` says how to get it.")
                : YtDlpErrors.Explain(complaints, proxy.Refusal, result.ExitCode);
        }

        void Complain(string line)
        {
            attempt.Log(line);
            complaints.Add(line);
        }
    }
}
