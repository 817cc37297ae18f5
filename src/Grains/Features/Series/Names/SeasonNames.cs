using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Features.Series.Names;

/// <summary>A series as its folder names it.</summary>
/// <param name="Season">Set where the folder holds one season, as "Show.S02.1080p" does.</param>
internal sealed record SeriesName(string Title, int? Year, int? Season = null)
{
    /// <summary>"[UK]" for "The Office [UK]".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Qualifier { get; init; }

    /// <summary>Folders are one series if they agree in this and in the variant.</summary>
    public string Key() => $"{ReleaseNames.Key(Title)} {Year}";

    public string Variant() => Namesakes.Variant(Title, Qualifier);
}

/// <summary>Reads the names of series' and seasons' folders.</summary>
internal static partial class SeasonNames
{
    public const int Specials = 0;

    /// <summary>"Season" in many languages, without the British "series".</summary>
    public const string Word =
        "seasong?|saison|staffel|stagione|temporada|s[aæä]son|s[aä]song|sesong|seizoen|kausi|sez[oó]n(a|ul)?|évad|série|řada"
        + "|сезон|σεζόν|시즌|シーズン";

    /// <summary>Null if the folder is no season's.</summary>
    public static int? Read(string folder, string seriesTitle)
    {
        folder = folder.Trim();
        if (SpecialsFolder().IsMatch(folder))
        {
            return Specials;
        }

        if (NumberAlone().Match(folder) is { Success: true } alone)
        {
            return alone.Number("season");
        }

        // "Another Show Season 2" is not this show's second season.
        return Worded().Match(folder) is { Success: true } worded && IsEmptyOrTitle(folder[..worded.Index], seriesTitle)
            ? worded.Number("season")
            : Short().Match(folder).Number("season");
    }

    public static SeriesName ReadSeries(string folder)
    {
        var mark = SeasonAfterTitle().Match(folder);
        var name = mark.Success ? folder[..mark.Index] : folder;
        // Only a release's name has dots for spaces and a bare year; "Mr.Bean" and "Space 1999" are titles.
        var isRelease = mark.Success || WithoutTags(folder).Length < folder.Length || folder.Count(letter => letter == '.') > 1;
        var (title, year, _) = TitleAndYear(name, bareYears: isRelease && IsPacked(folder));
        var isAsTyped = (year is null && !isRelease) || Initials().IsMatch(folder);
        return new SeriesName(
            (isAsTyped ? Prose.Line(folder, 200) : title) ?? Prose.Line(folder, 200) ?? "Untitled",
            year,
            mark.Groups["last"].Success ? null : mark.Number("season"))
        {
            Qualifier = Namesakes.Qualifier(name),
        };
    }

    private static bool IsEmptyOrTitle(string prefix, string seriesTitle) =>
        TitleAndYear(prefix).Title is not { } title || Key(seriesTitle).StartsWith(Key(title), StringComparison.Ordinal);

    [GeneratedRegex(
        @"^(specials?|extras?|bonus|featurettes|ovas?|sp|hors[ -]s[ée]ries?|sp[ée]ciaux|especiales|especiais|speciali|sonderfolgen)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex SpecialsFolder();

    [GeneratedRegex(
        $$"""
        ^(?<season>[0-9]{1,2}|(19|20)[0-9]{2})\z
        | ^(?<season>[0-9]{1,2}) (st|nd|rd|th|e|ère|ème|[ªºa]|-й)? [\ ._-]* ({{Word}}|series) {{WordEnd}} (?![\ ._-]*[0-9]{1,2}{{WordEnd}})
        | ^第\ ?(?<season>[0-9]{1,2})\ ?[季期]
        """,
        Spaced)]
    private static partial Regex NumberAlone();

    [GeneratedRegex($@"{WordStart} ({Word}|series|serie) [\ ._-]* (?<season>[0-9]{{1,4}}) {WordEnd}", Spaced)]
    private static partial Regex Worded();

    [GeneratedRegex($@"{WordStart} s(?<season>[0-9]{{1,4}}) {WordEnd} (?![\ ._-]*e[0-9]|-s?[0-9]{{1,2}}{WordEnd})", Spaced)]
    private static partial Regex Short();

    [GeneratedRegex(
        $$"""
        (?<=[\p{L}0-9)].*) [\ ._(\[-]
        (s(?<season>[0-9]{2})(e[0-9]+)? | ({{Word}})s?[\ ._]?(?<season>[0-9]{1,2})) (?<last>\ ?-\ ?s?[0-9]{1,2})? {{WordEnd}}
        """,
        Spaced)]
    private static partial Regex SeasonAfterTitle();

    [GeneratedRegex(@"^(\p{L}\.){2,}\p{L}?\z")]
    private static partial Regex Initials();
}
