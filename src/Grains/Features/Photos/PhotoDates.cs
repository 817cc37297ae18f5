using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Features.Photos;

internal static partial class PhotoDates
{
    /// <summary>"2008:05:30 15:56:01" and its kin. Null for the zeros and blanks of a camera whose clock was never set.</summary>
    public static DateTime? FromTag(string? text) => Read(InTag().Match(text ?? ""));

    /// <summary>"IMG_20190812_101500", "IMG-20190812-WA0001", "2019-08-12 at 10.15.00".</summary>
    public static DateTime? FromName(string name) => InName().Matches(name).Select(Read).FirstOrDefault(date => date is not null);

    /// <summary>"1987" or "1987-07", as XMP has the date of an old print.</summary>
    public static Period? FromPartialTag(string? text)
    {
        var match = InPartialTag().Match(text ?? "");
        return match.Success ? Period.Of(NumberIn("year"), NumberIn("month"), day: 0) : null;

        int NumberIn(string group) => int.Parse("0" + match.Groups[group].Value, CultureInfo.InvariantCulture);
    }

    public static string? OffsetOf(string? text) =>
        Offset().Match(text ?? "") is { Success: true } found ? $"{found.Groups[1].Value}:{found.Groups[2].Value}" : null;

    private static DateTime? Read(Match match)
    {
        var digits = string.Concat(match.Groups["part"].Captures.Select(part => part.Value));
        return digits.Length >= 8
            && DateTime.TryParseExact(digits.PadRight(14, '0'), "yyyyMMddHHmmss", CultureInfo.InvariantCulture, default, out var date)
            && date.Year is >= 1800 and < 2200
            ? date
            : null;
    }

    [GeneratedRegex(@"^\s*(?<part>[0-9]{4})(?:[:./-](?<part>[0-9]{2})){2}(?:[ T](?<part>[0-9]{2})(?:[:.](?<part>[0-9]{2})){1,2})?")]
    private static partial Regex InTag();

    [GeneratedRegex(
        """
        (?<![0-9a-f]{3}|[0-9])(?<part>(?:19|20)[0-9]{2})(?<between>[-_.]?)(?<part>[01][0-9])\k<between>(?<part>[0-3][0-9])
        (?:(?:[-_ T]|\sat\s)?(?<part>[01][0-9]|2[0-3])(?:[-_.:]?(?<part>[0-5][0-9])){2}|(?![0-9]))
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex InName();

    [GeneratedRegex(@"^(?<year>[0-9]{4})([:-](?<month>[0-9]{2}))?\z")]
    private static partial Regex InPartialTag();

    [GeneratedRegex(@"([+-][01][0-9]):?([0-5][0-9])\s*\z")]
    private static partial Regex Offset();
}
