using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Outbound;
using Lada.Grains.Text;

namespace Lada.Grains.Youtube.Fetching;

/// <summary>Tells from yt-dlp's words whether to try again. Its exit code is the same for all failures.</summary>
internal static partial class YtDlpErrors
{
    /// <param name="refusal">What Lada's proxy did not pass on, if anything.</param>
    public static FetchException Explain(IReadOnlyList<string> lines, FetchException? refusal, int exitCode)
    {
        // It can follow an error with others that are only its consequences, and put the cause on a line of its own.
        var said = lines.Select(line => line.Trim()).Where(line => line.Length > 0).ToList();
        var at = said.FindIndex(line => line.StartsWith("ERROR:", StringComparison.Ordinal));
        var line = at < 0 ? said.LastOrDefault() : said[at] == "ERROR:" ? said.ElementAtOrDefault(at + 1) : said[at];
        var reason = Prose.Line(Trimmings().Replace(line ?? "", "")) ?? $"yt-dlp has ended with code {exitCode}.";
        if (refusal is not null && (refusal.Setback == Setback.SlowDown || SetbackOf(reason) is Setback.Passing or Setback.Doubtful))
        {
            return refusal;
        }

        return new FetchException(SetbackOf(reason), reason);
    }

    // The order matters: YouTube says "Video unavailable" also when it limits requests, or blocks a country.
    public static Setback SetbackOf(string reason) =>
        DiskFull().IsMatch(reason) ? Setback.NoSpace
        : Limited().IsMatch(reason) ? Setback.SlowDown
        : Status().Match(reason) is { Success: true } status
            ? HttpStatuses.SetbackOf(int.Parse(status.Groups[1].Value, CultureInfo.InvariantCulture))
        : Announced().IsMatch(reason) ? Setback.NotYet
        : Barred().IsMatch(reason) ? Setback.Final
        : Network().IsMatch(reason) ? Setback.Passing
        : Removed().IsMatch(reason) ? Setback.Gone
        : Setback.Doubtful;

    [GeneratedRegex(
        @"^(ERROR:\s*)?(\[download\] (Got error: )?|\[[^\]]+\] ([^\s:]+: )?)?|;? please report this issue.*| \(caused by .*",
        RegexOptions.IgnoreCase)]
    private static partial Regex Trimmings();

    [GeneratedRegex("no space left on device|disk quota exceeded", RegexOptions.IgnoreCase)]
    private static partial Regex DiskFull();

    [GeneratedRegex("not a bot|try again later|rate.?limit|too many requests|captcha", RegexOptions.IgnoreCase)]
    private static partial Regex Limited();

    [GeneratedRegex("HTTP Error ([0-9]{3})")]
    private static partial Regex Status();

    [GeneratedRegex(
        "will begin|premieres? in|live event has ended|not (yet )?started|not currently live|(still|being) process|is upcoming",
        RegexOptions.IgnoreCase)]
    private static partial Regex Announced();

    [GeneratedRegex(
        "members.only|channel's members|join this channel|confirm your age|age.restricted|in your (country|location)|geo.?restrict|"
        + @"unsupported url|not a valid url|\bdrm\b|requires payment|premium|log ?in required|registered users|format is not available|"
        + "read-only file system|permission denied|ffmpeg (is )?not (found|installed)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Barred();

    [GeneratedRegex(
        "timed? ?out|connection|urlopen error|tunnel|proxy|incomplete ?(read|data)|bytes read|bytes, expected|more expected|"
        + "content too short|did not get any data|name resolution|network is|remote end closed|eof occurred|unexpected_eof|temporarily",
        RegexOptions.IgnoreCase)]
    private static partial Regex Network();

    [GeneratedRegex(
        "private|removed|deleted|unavailable|no longer available|is not available|terminated|does not exist|copyright",
        RegexOptions.IgnoreCase)]
    private static partial Regex Removed();
}
