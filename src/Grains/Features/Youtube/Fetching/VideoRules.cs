using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Which videos an order wants, and in what form.</summary>
internal sealed partial class VideoRules(SourceSettings? given)
{
    private const string TitlePattern = "phrases with commas between them, or a /regular expression/";
    private const string Length = "a length such as 90s, 5m, 1h30m or 1:30";

    private static readonly Rule Since = Rule.Date("since", "Since");
    private static readonly Rule Include = new("include", "Title must have", TitlePattern, TidyPattern)
    {
        Example = "lecture, /part \\d+/",
    };
    private static readonly Rule Exclude = new("exclude", "Title must not have", TitlePattern, TidyPattern) { Example = "trailer, teaser" };
    private static readonly Rule MinLength = new("minLength", "Shortest", Length, TidyLength) { Example = "2m" };
    private static readonly Rule MaxLength = new("maxLength", "Longest", Length, TidyLength) { Example = "3h" };
    private static readonly Rule Shorts = Rule.Switch("shorts", "Shorts", isOn: true);
    private static readonly Rule Streams = Rule.Switch("live", "Live streams, once they have ended", isOn: true);
    private static readonly Rule AudioOnly = Rule.Switch("audioOnly", "Audio only", isOn: false);
    private static readonly Rule Compatible = Rule.Switch("compatible", "Prefer formats that phones play (MP4, H.264, AAC)", isOn: false);

    private static readonly Rule MaxResolution = new(
        "maxResolution",
        "Greatest resolution",
        "like 720, 1080p or 4K, or best",
        TidyResolution)
    {
        Default = "best",
        Example = "1080p",
    };

    private static readonly Rule Subtitles = new(
        "subtitles",
        "Subtitle languages",
        "codes such as en, de, pt-BR, or all, or none",
        TidyLanguages)
    {
        Default = "all",
        Example = "en, de",
    };

    private static readonly Rule Comments = new(
        "comments",
        "Comments to keep",
        $"a number from 0 to {CommentDownload.Most}",
        TidyComments)
    {
        Default = "0",
        Example = "500",
    };

    private readonly SourceSettings settings = given ?? new SourceSettings("", null, []);

    public static IReadOnlyList<Rule> OfAVideo { get; } = [MaxResolution, Subtitles, Comments, Rule.Cookies, AudioOnly, Compatible];

    public static IReadOnlyList<Rule> OfASource { get; } = [Since, Include, Exclude, MinLength, MaxLength, .. OfAVideo, Shorts, Streams];

    public Quality Quality => new(
        IsAudioOnly: settings.IsOn(AudioOnly),
        MostLines: int.Parse(settings.Rule(MaxResolution)?.TrimEnd('p') ?? "0", CultureInfo.InvariantCulture),
        IsCompatible: settings.IsOn(Compatible));

    /// <summary>For each video, replies included; 0 if none are wanted.</summary>
    public int MostComments => int.Parse(settings.Rule(Comments) ?? "0", CultureInfo.InvariantCulture);

    /// <summary>Why the video is not wanted; null if it is, or may be.</summary>
    /// <param name="isListed">A list's dates are a guess, so they get a day's benefit of the doubt.</param>
    public string? Objection(RemoteVideo video, bool isListed) =>
        settings.Rule(Since) is { } since
            && video.Published?.AddDays(isListed ? 1 : 0) < DateOnly.Parse(since, CultureInfo.InvariantCulture)
            ? $"it is from before {since}"
        : video.Title is { } title && settings.Rule(Include) is { } wanted && !Matches(wanted, title) ? $"its title lacks {wanted}"
        : video.Title is { } named && settings.Rule(Exclude) is { } unwanted && Matches(unwanted, named) ? $"its title has {unwanted}"
        : !video.IsUnfinished && video.Duration < Timestamps.Parse(settings.Rule(MinLength)) ? "it is too short"
        : video.Duration > Timestamps.Parse(settings.Rule(MaxLength)) ? "it is too long"
        : video.IsShort && !settings.IsOn(Shorts) ? "it is a Short"

        // A premiere is listed like a stream until it has been shown.
        : video.IsStream && !video.IsUnfinished && !settings.IsOn(Streams) ? "it is a live stream"
        : null;

    /// <summary>Only a member's cookies open such a video.</summary>
    public bool LacksMembership => settings.Rule(Rule.Cookies) is null;

    public List<string> SubtitlesOf(JsonElement video) => SubtitleTracks.Choose(video, settings.Rule(Subtitles)?.Split(", ") ?? ["all"]);

    /// <exception cref="FormatException">No video can match the rules together.</exception>
    public void RequireSatisfiable()
    {
        var shortest = settings.Rule(MinLength);
        var longest = settings.Rule(MaxLength);
        if (Timestamps.Parse(shortest) > Timestamps.Parse(longest))
        {
            throw new FormatException(
                $"No video can match: the shortest length ({shortest}) is more than the longest ({longest}). "
                + "A number with no unit counts as seconds; write 10m or 10h.");
        }

        // What a regular expression matches cannot be told in general, so only one that stands in both rules counts.
        var unwanted = Phrases(settings.Rule(Exclude) ?? "").ToList();
        var wanted = Phrases(settings.Rule(Include) ?? "").ToList();
        var plainUnwanted = string.Join(", ", unwanted.Where(phrase => !IsExpression(phrase)));
        var isEachExcluded = wanted.TrueForAll(phrase => IsExpression(phrase) ? unwanted.Contains(phrase) : Matches(plainUnwanted, phrase));
        if (wanted.Count > 0 && isEachExcluded)
        {
            throw new FormatException("No video can match: all that a title must have is also something that it must not have.");
        }
    }

    private static bool IsExpression(string phrase) => phrase is ['/', _, .., '/'];

    private static bool Matches(string pattern, string title) => Phrases(pattern).Any(phrase => IsExpression(phrase)
        ? Expression(phrase).IsMatch(title)
        : Folding.Fold(title).Contains(Folding.Fold(phrase), StringComparison.Ordinal));

    private static IEnumerable<string> Phrases(string pattern) => Phrase().Matches(pattern).Select(phrase => phrase.Value.Trim());

    // This engine needs time in proportion to the title, whatever the expression.
    private static Regex Expression(string phrase) =>
        new(phrase[1..^1], RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking);

    private static string? TidyPattern(string text)
    {
        try
        {
            _ = Phrases(text).Where(IsExpression).Select(Expression).ToList();
            return Phrases(text).Any() ? text : null;
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new FormatException($"The regular expression cannot be used: {failure.Message}");
        }
    }

    private static string? TidyLength(string text) =>
        (Timestamps.Parse(text.Replace(" ", "", StringComparison.Ordinal)) ?? Amounts.ParseTime(text)?.TotalSeconds)
            is > 0
                and < 1e7
                and var seconds
            ? Timestamps.Format(seconds)
            : null;

    private static string? TidyResolution(string text) =>
        text.ToLowerInvariant() switch
        {
            "best" => "best",
            "4k" => "2160p",
            "8k" => "4320p",
            var lines => int.TryParse(lines.TrimEnd('p'), CultureInfo.InvariantCulture, out var count) && count is >= 100 and <= 10_000
                ? $"{count}p"
                : null,
        };

    private static string? TidyComments(string text)
    {
        if (text.ToLowerInvariant() is "none" or "off")
        {
            return "0";
        }

        var isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count);
        return isNumber && count <= CommentDownload.Most ? count.ToString(CultureInfo.InvariantCulture) : null;
    }

    private static string? TidyLanguages(string text)
    {
        var codes = text.ToLowerInvariant()
            .Replace('_', '-')
            .Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Distinct()
            .ToList();
        return codes is ["none" or "off"] ? "none"
            : codes.Count > 0 && codes.TrueForAll(code => SubtitleTracks.IsLanguage(code) && code.Split('-')[0].Length is 2 or 3)
                ? string.Join(", ", codes)
            : null;
    }

    [GeneratedRegex(@"/(\\.|[^/\\])+/(?=\s*([,;]|\z))|[^,;\s][^,;]*")]
    private static partial Regex Phrase();
}
