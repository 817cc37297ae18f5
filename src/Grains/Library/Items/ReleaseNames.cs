using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Items;

/// <summary>Finds the title in names such as "The.Film.2019.1080p.BluRay.x264-GROUP" and "[Group] The Film (2019)".</summary>
internal static partial class ReleaseNames
{
    /// <summary>For the patterns that read names: any case, laid out over lines, and only named groups kept.</summary>
    public const RegexOptions Spaced = RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    /// <summary>Neither a letter nor a digit comes before, or after.</summary>
    public const string WordStart = @"(?<![\p{L}0-9])";

    public const string WordEnd = @"(?![\p{L}0-9])";

    /// <summary>A name as people read it, in the form that the patterns expect: a Mac stores "é" as two characters.</summary>
    public static string Readable(string name) => NonCharacters().Replace(FileNames.Display(name), " ").Normalize(NormalizationForm.FormC);

    /// <summary>A file's readable name, without its folder and its extension.</summary>
    public static string Stem(string path) => Readable(Path.GetFileNameWithoutExtension(path));

    public static int? Number(this Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : null;

    /// <summary>True for "CD1" and "Disc 2".</summary>
    public static bool IsDiscNumber(string name) => DiscNumber().IsMatch(name);

    /// <summary>The text up to where it begins to describe the encoding, with nothing in square brackets.</summary>
    public static string WithoutTags(string text)
    {
        text = Bracketed().Replace(text, " ");
        return Quality().Match(text) is { Success: true } quality ? text[..quality.Index] : text;
    }

    /// <summary>Null where nothing is left.</summary>
    /// <param name="isPacked">The name had no spaces, so that its dots and underscores stand for them.</param>
    public static string? Title(string text, bool isPacked)
    {
        text = WithoutTags(text);
        return Prose.Line(LooseEnds().Replace(isPacked ? PackedSpace().Replace(text, " ") : text, ""), 200);
    }

    /// <summary>True if it has a word such as "1080p" or "BluRay".</summary>
    public static bool DescribesEncoding(string text) => Quality().IsMatch(text);

    public static bool IsPacked(string name) => !WithoutTags(name).Trim().Contains(' ', StringComparison.Ordinal);

    /// <summary>The last year after some title; one in brackets beats a bare one, as in "City 1984 (2020)".</summary>
    /// <param name="bareYears">False where "Space 1999" is more likely a title.</param>
    /// <returns>The title is null if the name has none. The rest is what follows the year.</returns>
    public static (string? Title, int? Year, string Remainder) TitleAndYear(string name, bool bareYears = true)
    {
        var isPacked = IsPacked(name);
        var tagsBegin = Quality().Match(name) is { Success: true, Index: > 0 } quality ? quality.Index : name.Length;
        var years = Year().Matches(name)
            .Where(year => year.Groups["open"].Success || (bareYears && year.Index < tagsBegin && HasCome(year.Number("year"))))
            .OrderByDescending(year => (year.Groups["open"].Success, year.Index));
        foreach (var year in years)
        {
            var (before, after) = (name[..year.Index], name[(year.Index + year.Length)..]);
            if (Title(before, isPacked) is { } title)
            {
                return (title, year.Number("year"), after);
            }

            // "(1999) The Film" and "1999 - The Film", but not "2001 A Space Odyssey".
            if ((year.Groups["open"].Success || after.StartsWith(" - ", StringComparison.Ordinal))
                && Title(after, isPacked) is { } following)
            {
                return (following, year.Number("year"), "");
            }
        }

        return (Title(name, isPacked), null, "");
    }

    /// <summary>Equal for two spellings of one title.</summary>
    public static string Key(string title) => Folding.Letters(title) is { Length: > 0 } key ? key : title;

    // "Blade Runner 2049" has no year.
    private static bool HasCome(int? year) => year <= DateTime.UtcNow.Year + 1;

    [GeneratedRegex(
        $$"""
        {{WordStart}} (
            (360|480|576|720|1080|1440|2160)[pi] | [0-9]{3,4}x[0-9]{3,4} | 4k | uhd | [xh]\.?26[45] | hevc | xvid | divx | ntsc
            | web-?(dl|rip) | blu-?ray | (bd|br|dvd|hd|tv)-?rip | (bd)?remux | [hps]dtv | bd(?=\ [xh]?[0-9]{3})
        ) {{WordEnd}}
        """,
        Spaced)]
    private static partial Regex Quality();

    [GeneratedRegex(
        $$"""
        (?<open>[(\[]) (?<year>(18[89]|19[0-9]|20[0-9])[0-9]) (\ ?[-–]\ ?([0-9]{4})?)? [)\],]
        | {{WordStart}} (?<year>(19|20)[0-9]{2}) {{WordEnd}}
        """,
        Spaced)]
    private static partial Regex Year();

    [GeneratedRegex(@"\[[^\]]*\]|\{[^}]*\}")]
    public static partial Regex Bracketed();

    [GeneratedRegex(@"_|(?<![0-9])\.|\.(?![0-9](?![0-9]))")]
    private static partial Regex PackedSpace();

    [GeneratedRegex(@"^[\s._,:)\]–—-]+|[\s_,:(\[–—-]+\z")]
    private static partial Regex LooseEnds();

    [GeneratedRegex(@"^(cd|dvd|dis[ck])[ ._-]?[0-9]{1,2}\z", RegexOptions.IgnoreCase)]
    private static partial Regex DiscNumber();

    // Normalizing throws on them.
    [GeneratedRegex(@"[\uFDD0-\uFDEF\uFFFE\uFFFF]")]
    private static partial Regex NonCharacters();
}
