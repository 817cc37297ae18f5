using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Features.Series.Names;

/// <summary>
/// Numbers an episode from its path. Forms that can mean nothing else (S01E02, 1x02, a date) are tried first, on the
/// whole name. The loose ones (Episode 2, "02 - Title", a last number) come next, on what is left of the name without
/// the series' title and the tags, as both often hold numbers.
/// </summary>
internal static partial class EpisodeNames
{
    // A larger step is a title or a resolution, as in "S02E09-404".
    private const int MostEpisodesInAFile = 30;

    private const string EpisodeWord =
        "episodes?|épisode|episodio|episódio|epis[oó]d|ep|e|folge|aflevering|avsnitt|afsnit|jakso|odcinek|cap[ií]tulo|серия|эпизод";

    // A number that stands by itself and is no year.
    private const string Number = $@"(?!(19|20)[0-9]{{2}}) (?<episode>[0-9]{{1,4}}) (?=([a-d]|v[0-9])?{WordEnd})";

    /// <summary>Reads the files of one folder, which tell together whether "102" is episode 102 or season 1's second.</summary>
    /// <param name="folders">Those between the series' own folder and the files.</param>
    public static List<EpisodeName> Read(SeriesName series, string[] folders, List<string> stems)
    {
        var seasonAt = Array.FindLastIndex(folders, folder => SeasonNames.Read(folder, series.Title) is not null);
        var season = seasonAt >= 0 ? SeasonNames.Read(folders[seasonAt], series.Title) : series.Season;
        var inner = folders[(seasonAt + 1)..];
        var innerName = Prose.Line(string.Join(" / ", inner));
        var ofFolder = inner is [.., var last] && stems.Count == 1 ? ReadSure(last) : null;
        var names = stems.ConvertAll(stem => (ReadSure(stem) ?? ofFolder) is { } sure
            ? (Name: sure with { Season = sure.Season ?? season }, IsSure: true)
            : (Name: ReadUnsure(stem, series.Title, season) with { Folder = innerName }, IsSure: false));

        var loose = names.Where(name => !name.IsSure).Select(name => name.Name.Episode).OfType<int>().ToList();
        var isCompact = loose.TrueForAll(number => number is > 100 and < 1000 && number % 100 is > 0 and <= 40)
            && (season is null ? stems.TrueForAll(IsPackedTitle) : loose.TrueForAll(number => number / 100 == season));
        return names.ConvertAll(name => isCompact && !name.IsSure && name.Name.Episode is { } number
            ? name.Name with { Season = number / 100, Episode = number % 100, EndingEpisode = name.Name.EndingEpisode % 100 }
            : name.Name);
    }

    /// <summary>For a file that lies in no series' folder: what comes before its number. Null if it has none.</summary>
    public static string? SeriesTitleIn(string stem)
    {
        if (FirstMatch([(Marked(), stem), (Crossed(), stem), (Dated(), stem), (AfterDash(), stem)]) is not var (_, number))
        {
            return null;
        }

        var before = stem[..number.Index];
        return Title(before, IsPacked(stem)) is { } title ? $"{title} {Namesakes.Qualifier(before)}".TrimEnd() : null;
    }

    public static bool HasSeasonAndNumber(string stem) => Marked().IsMatch(stem) || Crossed().IsMatch(stem);

    /// <summary>Without the series' title and the season before it. Null if nothing else is left.</summary>
    public static string? TitleOfExtra(string stem, string seriesTitle)
    {
        var name = Extras.WithoutSuffix(stem);
        return Key(name) == Key(seriesTitle)
            ? null
            : TitleOf(LeadingSeason().Replace(WithoutTitle(name, seriesTitle), ""), IsPacked(stem));
    }

    /// <summary>Null unless the name has a form that can mean nothing else.</summary>
    public static EpisodeName? ReadSure(string name)
    {
        if (FirstMatch([(Marked(), name), (Crossed(), name)]) is var (_, match))
        {
            return Numbered(name, match, match.Number("season"));
        }

        var days = Dated().Matches(name).Select(date => (date, Day: DayOf(date)));
        return days.FirstOrDefault(found => found.Day is not null) is ({ } date, { } day)
            ? new EpisodeName { Date = day, Title = TitleOf(name[(date.Index + date.Length)..], IsPacked(name)) }
            : null;
    }

    private static string? TitleOf(string text, bool isPacked) => Title(GroupAfterTags().Replace(text, ""), isPacked);

    // The numbers in MakeMKV's names count a disc's titles, extras included.
    private static EpisodeName ReadUnsure(string stem, string seriesTitle, int? season)
    {
        if (RippedTitle.Read(stem) is not { } rip)
        {
            return ReadLoose(WithoutTitle(stem, seriesTitle), stem, season);
        }

        var disc = rip.Disc is null ? null : Title(rip.Disc, IsPacked(rip.Disc));
        var order = disc is null ? $"{rip.Number:000}" : null;
        return new EpisodeName { Season = season, Title = Formats.Facts(disc, rip.Label), Part = order };
    }

    private static EpisodeName ReadLoose(string name, string stem, int? season)
    {
        var plain = WithoutTags(name).Trim();
        if (Special().Match(plain) is { Success: true } special)
        {
            return Numbered(plain, special, SeasonNames.Specials);
        }

        // Outside a season's folder "1-12" names both. Inside one, "02-03" is two episodes.
        if (Dashed().Match(plain) is { Success: true } dashed && (season is null || dashed.Number("season") == season))
        {
            return Numbered(plain, dashed, dashed.Number("season"));
        }

        var found = FirstMatch([(Worded(), plain), (Leading(), plain), (AfterDash(), plain), (InBrackets(), name), (Last(), plain)]);
        return found is var (text, match)
            ? Numbered(text, match, SeasonBefore().Match(text[..match.Index]).Number("season") ?? season)
            : new EpisodeName { Season = season, Title = Title(stem, IsPacked(stem)) ?? Prose.Line(stem) };
    }

    private static (string Text, Match Match)? FirstMatch((Regex Form, string Text)[] attempts)
    {
        foreach (var (form, text) in attempts)
        {
            if (form.Match(text) is { Success: true } match)
            {
                return (text, match);
            }
        }

        return null;
    }

    private static EpisodeName Numbered(string name, Match match, int? season)
    {
        var (first, end) = (match.Number("episode")!.Value, match.Index + match.Length);
        int? last = null;
        while (Further().Match(name, end) is { Success: true } further
            && (further.Number("season") ?? season) == season
            && further.Number("episode") - (last ?? first) is > 0 and <= MostEpisodesInAFile)
        {
            (last, end) = (further.Number("episode"), further.Index + further.Length);
        }

        var suffix = Suffix().Match(name, end);
        var rest = name[(end + suffix.Length)..];
        var part = suffix.Groups["part"].Success ? suffix.Groups["part"] : PartWord().Match(rest).Groups["part"];
        return new EpisodeName
        {
            Season = season,
            Episode = first,
            EndingEpisode = last,
            Part = part.Success ? part.Value.ToLowerInvariant() : null,
            Title = TitleOf(rest, IsPacked(name)),
        };
    }

    // "The 100 - 05" and "24 - 05" are fifth episodes. A name that is only the title keeps it.
    private static string WithoutTitle(string stem, string title)
    {
        var (key, name) = (Key(title), LeadingGroup().Replace(stem, ""));
        var ends = Enumerable.Range(1, Math.Max(0, name.Length - 1))
            .Where(end => !char.IsLetterOrDigit(name[end]) && !char.IsSurrogate(name[end]));
        return ends.FirstOrDefault(end => Key(name[..end]) == key) is > 0 and var cut ? name[cut..] : stem;
    }

    private static bool IsPackedTitle(string stem) =>
        !stem.Contains(' ', StringComparison.Ordinal) && stem is [var first, ..] && char.IsLetter(first);

    // "14.11.1996" has the day first, unless the month cannot come second.
    private static string? DayOf(Match date)
    {
        var (year, month, day) = (date.Number("year")!.Value, date.Number("month")!.Value, date.Number("day")!.Value);
        (month, day) = month > 12 && date.Groups["year"].Index > date.Groups["day"].Index ? (day, month) : (month, day);
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).ToString("O", CultureInfo.InvariantCulture)
            : null;
    }

    // Downloaders make an episode's number of its date, as in "s2024.e082201" and "s01.e24082201".
    [GeneratedRegex(
        $$"""
        {{WordStart}} s(?<season>[0-9]{1,4}) [\ ._]? e (?<episode>[0-9]{5,9}) {{WordEnd}}
        | (?<![0-9]) s(?<season>[0-9]{1,4}) x?e (?<episode>[0-9]{1,4}) (?![0-9])
        | {{WordStart}} s(?<season>[0-9]{1,4}) ([\ ._-]{0,3} ep?[\ .]? | x) (?<episode>[0-9]{1,4}) (?![0-9])
        | {{WordStart}} ({{SeasonNames.Word}}|series) [\ ._-]* (?<season>[0-9]{1,4}) [\ ._,-]*
            ({{EpisodeWord}}) [\ ._-]* (?<episode>[0-9]{1,4}) (?![0-9])
        """,
        Spaced)]
    private static partial Regex Marked();

    // Not "1920x800", nor the "5.1x264" of a codec list. In "2023x0120" the episode is a month and a day.
    [GeneratedRegex(
        $$"""
        {{WordStart}} (?<season>[0-9]{1,2}|19[3-9][0-9]|20[0-3][0-9]) [x×] (?!26[45]) (?<episode>[0-9]{1,3}) (?![0-9])
        | {{WordStart}} (?<season>19[3-9][0-9]|20[0-3][0-9]) x
            (?<episode>(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])([0-9]{2})?) {{WordEnd}}
        """,
        Spaced)]
    private static partial Regex Crossed();

    [GeneratedRegex(
        """
        (?<![0-9]) (
            (?<year>(19|20)[0-9]{2}) (?<gap>[\ ._-]?) (?<month>[0-9]{2}) \k<gap> (?<day>[0-9]{2})
            | (?<day>[0-9]{2}) (?<gap>[._-]) (?<month>[0-9]{2}) \k<gap> (?<year>(19|20)[0-9]{2})
        ) (?![0-9])
        """,
        Spaced)]
    private static partial Regex Dated();

    // "E03", "-E03", " - x03", " - 1x03", ".S01E03", or "-03" with no spaces.
    [GeneratedRegex(
        """
        \G ( (\ ?[-+&]\ ?|[\ ._])? (s?(?<season>[0-9]{1,4}))? (x?e|x(?!26[45])) | [-+&] ) (?<episode>[0-9]{1,4}) (?![0-9]|[a-df-wyz])
        """,
        Spaced)]
    private static partial Regex Further();

    // "01b", the "12.5" of a recap, and the "v2" of a second release.
    [GeneratedRegex($@"\G ((?<part>[a-d]) | \.(?<part>5) | v[0-9]) {WordEnd}", Spaced)]
    private static partial Regex Suffix();

    [GeneratedRegex($@"{WordStart} (part|pt|cd|disc|teil|partie|parte) [\ ._]* (?<part>[0-9]) {WordEnd}", Spaced)]
    private static partial Regex PartWord();

    [GeneratedRegex($@"{WordStart} (ova|oad|sp|special) [\ ._-]* (?<episode>[0-9]{{1,2}}) {WordEnd}", Spaced)]
    private static partial Regex Special();

    [GeneratedRegex(@"^[\ ._-]* (?<season>[1-9][0-9]?) [-.] (?<episode>[0-9]{2}) (?=\z|\ )", Spaced)]
    private static partial Regex Dashed();

    [GeneratedRegex(
        $$"""
        {{WordStart}} ({{EpisodeWord}}) ((?<!{{WordStart}}e)[\ ._-]*)? (?<episode>[0-9]{1,4}) (?![0-9])
        | [\#第] (?<episode>[0-9]{1,4}) (?![0-9]) [話话集]?
        | (?<![0-9]) (?<episode>[0-9]{1,4}) \ ? (серия|화|話|集)
        """,
        Spaced)]
    private static partial Regex Worded();

    [GeneratedRegex($@"^[\ ._-]* {Number}", Spaced)]
    private static partial Regex Leading();

    [GeneratedRegex($@"\ [-–]\ + {Number}", Spaced)]
    private static partial Regex AfterDash();

    [GeneratedRegex(@"\[ (?!480|576|720) (?<episode>[0-9]{1,3}) (v[0-9])? \]", Spaced)]
    private static partial Regex InBrackets();

    [GeneratedRegex($@"{WordStart} (?<![0-9][-.]) {Number} (?!.*[\ _](?!(19|20)[0-9]{{2}})[0-9]{{1,4}}{WordEnd})", Spaced)]
    private static partial Regex Last();

    // As in "Show S2 - 05".
    [GeneratedRegex($@"{WordStart} (s|({SeasonNames.Word})\ ?) (?<season>[0-9]{{1,2}}) [\ ._-]* \z", Spaced)]
    private static partial Regex SeasonBefore();

    [GeneratedRegex(@"^(\[[^\]]*\][ _]*(?!\[))")]
    private static partial Regex LeadingGroup();

    [GeneratedRegex($@"^[\ ._-]* (s|({SeasonNames.Word})[\ ._]?) [0-9]{{1,2}} {WordEnd}", Spaced)]
    private static partial Regex LeadingSeason();

    // As Sonarr names files: "Peat [WEBDL-1080p][h264]-GROUP".
    [GeneratedRegex(@"(?<=[\]}])-\w+\z")]
    private static partial Regex GroupAfterTags();
}
