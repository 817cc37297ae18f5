using System.Globalization;
using System.Text;
using System.Text.Json;
using CliWrap;
using Lada.Grains.Features.Youtube.Installing;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Which streams are wanted.</summary>
/// <param name="MostLines">Of the picture's shorter side; 0 for the best there is.</param>
/// <param name="Frame">A size that the picture must fit.</param>
/// <param name="IsCompatible">H.264, AAC and SDR come before a higher resolution, as every device plays them.</param>
internal sealed record Quality(
    bool IsAudioOnly = false, int MostLines = 0, (int Width, int Height)? Frame = null, bool IsCompatible = false)
{
    /// <summary>A copy is always Matroska, as its name is fixed.</summary>
    public bool PrefersMp4 => IsCompatible && Frame is null;
}

/// <summary>Runs yt-dlp for one attempt. The only place that knows its flags, all of which version 2023.03.04 has too.</summary>
/// <param name="isOld">Its version is too old to rely on.</param>
internal sealed class YtDlp(FoundYtDlp program, bool isOld, Gate gate, Attempt attempt, YtDlpProgram owner) : IDisposable
{
    /// <summary>Every file that it writes begins with this, so that no id becomes a path.</summary>
    public const string Stem = "media";

    private const string ResultFile = "result.txt";
    private const string ProgressMark = "lada-progress";
    private const int LeastRepliesPerThread = 10;

    // YouTube offers pictures that AI has enlarged, under ids that end in "-sr".
    private const string NotUpscaled = "[format_id!~='-sr(-[0-9]+)?$']";

    // From here on YouTube needs a JavaScript runtime, and only Deno is looked for unless another is named.
    private static readonly DateOnly FirstWithRuntimes = new(2025, 11, 12);

    // A copy, as yt-dlp rewrites the file. It also carries a site's session from describing to downloading.
    private readonly NamelessFile cookies = new(attempt.FetchContext.Cookies?.ToNetscape() ?? CookieFile.Header);

    public static bool UsesJavaScript(string version) => YtDlpVersions.DateOf(version) >= FirstWithRuntimes;

    /// <summary>With these it prints the streams that it chooses from a description, and logs what it has found on the system.</summary>
    public static string[] TrialFlags(string version, string descriptionFile) =>
    [
        .. CommonFlags(version), .. Choose(new Quality(IsCompatible: true)),
        "--verbose", "--simulate", "--no-check-formats", "--print", "format_id", "--load-info-json", descriptionFile,
    ];

    /// <summary>The entries of a list, without asking about each. A list that was cut short is a failure.</summary>
    /// <param name="newest">How many of each tab; null for all.</param>
    public async Task<Listing> ListAsync(Uri url, int? newest)
    {
        string[] flags =
        [
            "--yes-playlist", "--extractor-args", "youtubetab:approximate_date", "--extractor-args", "youtube:raise_incomplete_data=true",
            .. newest is null ? [] : (string[])["--playlist-items", $"1:{newest}"],
        ];
        var listing = Listing.Read(await AskAsync(url, flags, isListing: true), url);

        // An old version finds nothing on a page of a newer design, and reports no error.
        if (isOld && listing.LooksUnread)
        {
            throw Fail(YtDlpErrors.EmptyListing($"yt-dlp {program.Version} is old, and has listed no videos."));
        }

        return listing;
    }

    /// <summary>What a list says of itself, whether or not its entries can be read.</summary>
    public Task<JsonElement> DescribeListAsync(Uri url) => AskAsync(url, ["--yes-playlist", "--playlist-items", "1:1"]);

    /// <summary>Passes on a failure that the caller has found in an answer, which may begin an update.</summary>
    public FetchException Fail(FetchException failure) => owner.NoteFailure(program, failure);

    /// <summary>A video, with the streams chosen. If the address turns out to be a list, its first two entries.</summary>
    /// <param name="item">Its place in a page of several videos, from 1.</param>
    public Task<JsonElement> DescribeAsync(Uri url, int? item, Quality quality) =>
        AskAsync(url, ["--no-playlist", "--playlist-items", item?.ToString(CultureInfo.InvariantCulture) ?? "1:2", .. Choose(quality)]);

    /// <summary>
    /// A video with its comments, of which it has none if they are turned off. Only YouTube's extractor takes a limit, so the
    /// answer can hold more than were asked for.
    /// </summary>
    public Task<JsonElement> DescribeWithCommentsAsync(Uri url, int most)
    {
        // A thread's replies come before the next thread, so a long one would otherwise use up the whole number.
        var repliesPerThread = Math.Max(LeastRepliesPerThread, most / 10);

        // A second --extractor-args for one extractor would replace the first. The default order is the newest first.
        var arguments = $"youtube:comment_sort=top;max_comments={most},all,all,{repliesPerThread};raise_incomplete_data=true";
        string[] flags = ["--no-playlist", "--playlist-items", "1:2", "--write-comments", "--no-write-info-json"];
        return AskAsync(url, [.. flags, "--extractor-args", arguments], isListing: true);
    }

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
            .. Container(quality),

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
            : throw new FetchException(FailureKind.Unexplained, "yt-dlp has ended without making a file.");

        static long Bytes(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var bytes) ? bytes : 0;
    }

    public Task DownloadSidecarsAsync(JsonElement video, WorkFolder folder, List<string> subtitles) =>
        FetchAsync(video, folder, ["--skip-download", "--no-progress", .. Sidecars(subtitles)], attempt.Log);

    public void Dispose()
    {
        cookies.Dispose();
        owner.Close(program);
    }

    private static string[] CommonFlags(string version) =>
    [
        "--ignore-config", "--no-colors", "--encoding", "utf-8",

        // A few quick tries save asking the site about the video again. The patient ones are the queue's.
        "--retries", "2", "--fragment-retries", "2", "--retry-sleep", "0.5", "--retry-sleep", "fragment:0.5",

        // One page of a long list often comes incomplete at first, and giving up on it would lose the whole list.
        "--extractor-retries", "3",
        .. UsesJavaScript(version) ? (string[])["--js-runtimes", "node"] : [],
    ];

    private static string[] Choose(Quality quality)
    {
        // The language comes before the codec, or a dub in AAC would beat the original sound.
        const string CompatibleSound = "lang,acodec:aac";
        if (quality.IsAudioOnly)
        {
            return quality.IsCompatible ? ["--format", "ba/b", "--format-sort", CompatibleSound] : ["--format", "ba/b"];
        }

        var format = $"bv*{NotUpscaled}+ba/b{NotUpscaled}";
        if (quality.Frame is var (width, height))
        {
            var picture = $"bv*{NotUpscaled}[width<={width}][height<={height}]";
            format = $"{picture}+ba/{picture}";
        }

        var resolution = quality.MostLines > 0 ? $"res:{quality.MostLines}" : "res";
        if (quality.IsCompatible)
        {
            return ["--format", format, "--format-sort", $"hdr:sdr,vcodec:h264,{resolution},fps,proto,{CompatibleSound}"];
        }

        return quality.MostLines > 0 ? ["--format", format, "--format-sort", resolution] : ["--format", format];
    }

    // Streams that MP4 cannot hold go into Matroska, which holds any.
    private static string[] Container(Quality quality) => quality switch
    {
        { IsAudioOnly: true } => ["--extract-audio"],
        { PrefersMp4: true } => ["--merge-output-format", "mp4/mkv", "--remux-video", "mp4>mp4/mkv"],
        _ => ["--merge-output-format", "mkv", "--remux-video", "mkv"],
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

    private async Task<JsonElement> AskAsync(Uri url, string[] flags, bool isListing = false)
    {
        // From a file, as an address can hold a login, and could otherwise be taken for a flag.
        var hasHomeLogin = url.UserInfo.Length == 0 && attempt.FetchContext.LoginFor(url) is not null;
        var login = hasHomeLogin ? $"{attempt.FetchContext.Home!.UserInfo}@" : "";
        using var address = new NamelessFile($"{url.Scheme}://{login}{url.AbsoluteUri[(url.Scheme.Length + "://".Length)..]}\n");
        using var output = new MemoryStream();
        var warnings = await RunAsync(
            ["--dump-single-json", "--flat-playlist", .. flags, "--batch-file", address.Path], "/", PipeTarget.ToStream(output));
        if (isListing && YtDlpErrors.FindCut(warnings) is { } cut)
        {
            throw Fail(cut);
        }

        return InfoJson.ParseWhole(output.GetBuffer().AsSpan(0, (int)output.Length)) is { ValueKind: JsonValueKind.Object } answer
            ? answer
            : throw new FetchException(FailureKind.Unexplained, "yt-dlp has found nothing at this address.");
    }

    private async Task FetchAsync(JsonElement video, WorkFolder folder, string[] flags, Action<string> onLine)
    {
        // Ignoring errors makes a missing subtitle a warning. Any other still gives an exit code.
        using var description = new NamelessFile(SubtitleTracks.WithOriginalCaptions(video));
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

    /// <returns>Its warnings.</returns>
    private async Task<List<string>> RunAsync(string[] flags, string folder, PipeTarget output)
    {
        await using var proxy = new GuardProxy(gate, attempt.FetchContext, attempt.MeterAsync);
        var isYoutube = YoutubeLink.IsYoutubeHost(attempt.Job.Host);
        string[] connection =
        [
            "--proxy", proxy.Address, "--cookies", cookies.Path,
            "--socket-timeout", gate.Patience.TotalSeconds.ToString(CultureInfo.InvariantCulture),

            // The queue keeps a gap between downloads. This one is between the pages of a list, as in yt-dlp's own preset.
            .. isYoutube ? (string[])["--sleep-requests", "0.75"] : [],
        ];
        var complaints = new List<string>();
        var result = await TetheredProgram.Wrap(program.Program, [.. CommonFlags(program.Version!), .. connection, .. flags])
            .WithWorkingDirectory(folder)
            .WithStandardOutputPipe(output)
            .WithStandardErrorPipe(PipeTarget.ToDelegate(Complain, Encoding.UTF8))
            .ExecuteAsync(attempt.Cancel);
        if (TetheredProgram.IsAbsent(result.ExitCode))
        {
            owner.ForgetFound();
            throw new FetchException(
                FailureKind.Unexplained, $"{program.Program} can no longer be started; `lada doctor` says how to get it.");
        }

        return result.IsSuccess ? complaints : throw Fail(YtDlpErrors.Explain(complaints, proxy.Refusal, result.ExitCode, isYoutube));

        void Complain(string line)
        {
            attempt.Log(line);
            complaints.Add(line);
        }
    }
}
