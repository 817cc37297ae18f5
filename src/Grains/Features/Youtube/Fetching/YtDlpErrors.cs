using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Tells from yt-dlp's words whose fault a failure is, and whether to try again. Its exit code is the same for all.</summary>
internal static partial class YtDlpErrors
{
    private const string OutdatedAdvice =
        "yt-dlp is probably too old for the site. Run `lada update yt-dlp`, or set LADA_YTDLP_VERSION=nightly for the latest fixes.";

    private const string RuntimeAdvice =
        "yt-dlp could not solve the site's JavaScript challenge. Run `lada update yt-dlp`; `lada doctor` shows whether it has a runtime.";

    private const string BlockedAdvice =
        "The site is probably refusing this client. Run `lada update yt-dlp`, give the source a cookies file, or set LADA_FETCH_PROXY.";

    private const string RateLimitAdvice =
        "The site limits this address. If that lasts, widen the queue's gaps, give the source a cookies file, or set LADA_FETCH_PROXY.";

    private const string CookiesAdvice =
        "The cookies have expired. Export new ones from a private browser window, and close that window without signing out.";

    // YouTube's block lasts up to an hour, and requests during it can make it longer.
    private static readonly TimeSpan RateLimitHold = TimeSpan.FromHours(1);

    /// <param name="refusal">What Lada's proxy did not pass on, if anything.</param>
    public static FetchException Explain(IReadOnlyList<string> lines, FetchException? refusal, int exitCode, bool isYoutube = false)
    {
        var reason = ReasonIn(lines) ?? $"yt-dlp has ended with code {exitCode}.";
        var failure = Judge(reason, lines, isYoutube);

        // yt-dlp sees only that a request was not passed on. An error of another kind has nothing to do with that.
        var mayBeRefusal = failure.Kind is FailureKind.Transient or FailureKind.RateLimited || failure.Status == 407;
        var isUnexplained = failure is { Kind: FailureKind.Unexplained, Advice: OutdatedAdvice };
        return refusal is not null && (mayBeRefusal || isUnexplained) ? refusal : failure;
    }

    /// <summary>Some versions only warn when a list ends early, and exit as if it were whole.</summary>
    public static FetchException? FindCut(IEnumerable<string> warnings)
    {
        var isCut = warnings.Any(line => CutList().IsMatch(line) && !line.Contains("Retrying", StringComparison.Ordinal));
        return isCut ? CutListing() : null;
    }

    public static FetchException EmptyListing(string reason) => new(FailureKind.Unexplained, reason) { Advice = OutdatedAdvice };

    public static bool MayNeedUpdate(FetchException failure) => failure.Advice is OutdatedAdvice or RuntimeAdvice or BlockedAdvice;

    /// <summary>True only if the site has said so. It answers 404 for other reasons too.</summary>
    public static bool SaysRemoved(FetchException failure) => failure is { Kind: FailureKind.Gone, Status: not 404 };

    public static bool SaysMembersOnly(FetchException failure) => MembersOnly().IsMatch(failure.Message);

    /// <summary>True if the site lacks the format that was asked for, and not because yt-dlp was kept from seeing it.</summary>
    public static bool SaysNoSuchFormat(FetchException failure) =>
        failure.Kind == FailureKind.Permanent && NoFormat().IsMatch(failure.Message);

    private static FetchException CutListing() =>
        new(FailureKind.Unexplained, "The site has sent only a part of the list (incomplete data received), so none of it was used.");

    // It can follow an error with others that are only its consequences, and put the cause on a line of its own.
    private static string? ReasonIn(IReadOnlyList<string> lines)
    {
        var said = lines.Select(line => line.Trim()).Where(line => line.Length > 0).ToList();
        var first = said.FindIndex(line => line.StartsWith("ERROR:", StringComparison.Ordinal));
        var line = said.LastOrDefault();
        if (first >= 0)
        {
            line = said[first] == "ERROR:" ? said.ElementAtOrDefault(first + 1) : said[first];
        }

        return Prose.Line(Trimmings().Replace(line ?? "", ""));
    }

    private static int? StatusIn(string reason) =>
        Status().Match(reason) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    // The order matters: YouTube says "Video unavailable" also when it limits requests, refuses a client or blocks a country.
    private static FetchException Judge(string reason, IReadOnlyList<string> lines, bool isYoutube)
    {
        var hasStaleCookies = lines.Any(StaleCookies().IsMatch);
        var blockedAdvice = hasStaleCookies ? CookiesAdvice : BlockedAdvice;
        var words = Address().Replace(reason, "");
        var status = StatusIn(words);
        var hasFailedChallenge = lines.Any(FailedChallenge().IsMatch);
        return words switch
        {
            _ when DiskFull().IsMatch(words) => Failure(FailureKind.NoSpace),
            _ when LongRateLimit().IsMatch(words) || (isYoutube && status == 429) => new FetchException(FailureKind.RateLimited, reason)
            {
                FirstHold = RateLimitHold,
                Advice = hasStaleCookies ? CookiesAdvice : RateLimitAdvice,
            },
            _ when RateLimit().IsMatch(words) => Failure(FailureKind.RateLimited),
            _ when hasFailedChallenge && (NoFormat().IsMatch(words) || status == 403) => Failure(FailureKind.Unexplained, RuntimeAdvice),
            _ when status == 403 => Failure(FailureKind.Unexplained, blockedAdvice),
            _ when status is not null => Failure(HttpStatuses.SetbackOf(status.Value)),
            _ when CutList().IsMatch(words) => CutListing(),
            _ when Announced().IsMatch(words) => Failure(FailureKind.NotYet),
            _ when ClientRefused().IsMatch(words) => Failure(FailureKind.Unexplained, blockedAdvice),
            _ when NoFormat().IsMatch(words) => Failure(FailureKind.Permanent, OutdatedAdvice),
            _ when MembersOnly().IsMatch(words) || Barred().IsMatch(words) =>
                Failure(FailureKind.Permanent, hasStaleCookies ? CookiesAdvice : null),
            _ when Network().IsMatch(words) => Failure(FailureKind.Transient),
            _ when BrokenExtractor().IsMatch(words) => Failure(FailureKind.Unexplained, OutdatedAdvice),
            _ when Removed().IsMatch(words) => Failure(FailureKind.Gone),
            _ when Unavailable().IsMatch(words) => Failure(FailureKind.Unexplained, blockedAdvice),
            _ => Failure(FailureKind.Unexplained, OutdatedAdvice),
        };

        FetchException Failure(FailureKind kind, string? advice = null) => new(kind, reason) { Status = status, Advice = advice };
    }

    [GeneratedRegex(
        @"^(ERROR:\s*)?(\[download\] (Got error: )?|\[[^\]]+\] ([^\s:]+: )?)?|;? please report this issue.*| \(caused by .*",
        RegexOptions.IgnoreCase)]
    private static partial Regex Trimmings();

    // An address can hold any of the words below.
    [GeneratedRegex(@"\S+://\S+")]
    private static partial Regex Address();

    [GeneratedRegex("no space left on device|disk quota exceeded", RegexOptions.IgnoreCase)]
    private static partial Regex DiskFull();

    [GeneratedRegex("not a bot|available, try again later|rate-limited by YouTube|captcha", RegexOptions.IgnoreCase)]
    private static partial Regex LongRateLimit();

    [GeneratedRegex("try again later|rate.?limit|too many requests", RegexOptions.IgnoreCase)]
    private static partial Regex RateLimit();

    [GeneratedRegex("HTTP Error ([0-9]{3})")]
    private static partial Regex Status();

    [GeneratedRegex("(challenge|signature) solving failed|no supported JavaScript runtime", RegexOptions.IgnoreCase)]
    private static partial Regex FailedChallenge();

    [GeneratedRegex("cookies are no longer valid", RegexOptions.IgnoreCase)]
    private static partial Regex StaleCookies();

    [GeneratedRegex("incomplete data received", RegexOptions.IgnoreCase)]
    private static partial Regex CutList();

    [GeneratedRegex(
        "will begin|premieres? in|live event has ended|not (yet )?started|not currently live|(still|being) process|is upcoming",
        RegexOptions.IgnoreCase)]
    private static partial Regex Announced();

    [GeneratedRegex(
        "not available on this app|content isn.t available|playback on other websites|latest version of youtube|needs to be reloaded|"
        + "no longer supported in this application|please sign in",
        RegexOptions.IgnoreCase)]
    private static partial Regex ClientRefused();

    [GeneratedRegex("format is not available", RegexOptions.IgnoreCase)]
    private static partial Regex NoFormat();

    [GeneratedRegex("members.only|channel.s members|join this channel", RegexOptions.IgnoreCase)]
    private static partial Regex MembersOnly();

    [GeneratedRegex(
        "confirm your age|age.restricted|in your (country|location)|geo.?restrict|unsupported url|not a valid url|does not exist|"
        + @"does not have a|\bdrm\b|requires payment|premium|log ?in required|registered users|"
        + "read-only file system|permission denied|ffmpeg (is )?not (found|installed)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Barred();

    [GeneratedRegex(
        "timed? ?out|connection|urlopen error|tunnel|proxy|incomplete ?(read|data)|bytes read|bytes, expected|more expected|"
        + "content too short|did not get any data|name resolution|network is|remote end closed|eof occurred|unexpected_eof|temporarily",
        RegexOptions.IgnoreCase)]
    private static partial Regex Network();

    [GeneratedRegex("(unable|failed) to (extract|parse|decode)|extractor error|extraction failed", RegexOptions.IgnoreCase)]
    private static partial Regex BrokenExtractor();

    [GeneratedRegex(@"\b(private|removed|deleted|terminated|copyright)\b|closed their \w+ account", RegexOptions.IgnoreCase)]
    private static partial Regex Removed();

    [GeneratedRegex("unavailable|(not|no longer) available", RegexOptions.IgnoreCase)]
    private static partial Regex Unavailable();
}
