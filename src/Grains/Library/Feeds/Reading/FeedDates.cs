using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>Dates as feeds have them: RFC 822 and ISO 8601, and all that publishers take for those.</summary>
internal static partial class FeedDates
{
    private const int Longest = 100;
    private const int FirstYear = 1900;
    private const int LastYear = 2200;

    // English, German, French, Spanish, Italian, Portuguese and Dutch, by their beginnings and without accents.
    private static readonly string[][] Months =
    [
        ["jan", "ene", "gen"], ["feb", "fev"], ["mar", "mrz", "mrt", "maa", "mae"], ["apr", "avr", "abr"], ["may", "mai", "mag", "mei"],
        ["jun", "juin", "giu"], ["jul", "juil", "lug"], ["aug", "aou", "ago"], ["sep", "set"], ["oct", "okt", "ott", "out"], ["nov"],
        ["dec", "dez", "dic"],
    ];

    // A name stands for one offset, whatever the season. Where two zones share a name, RFC 822's or the larger one has it.
    private static readonly Dictionary<string, double> Zones = new (double Hours, string Names)[]
    {
        (-10, "hst"), (-9, "akst"), (-8, "pst akdt pt"), (-7, "pdt mst mt"), (-6, "mdt cst ct"), (-5, "cdt est et"), (-4, "edt ast"),
        (-3.5, "nst"), (-3, "adt brt art"), (-2.5, "ndt"), (1, "cet mez met bst west wat"), (2, "cest mesz mest eet sast cat"),
        (3, "eest msk eat"), (5, "pkt"), (5.5, "ist"), (7, "ict wib"), (8, "awst hkt sgt pht"), (9, "jst kst"), (9.5, "acst"),
        (10, "aest"), (10.5, "acdt"), (11, "aedt"), (12, "nzst"), (13, "nzdt"),
    }.SelectMany(zone => zone.Names.Split(' ').Select(name => (name, zone.Hours))).ToDictionary();

    /// <summary>Null unless it names a day. The weekday is ignored, no zone means UTC, and an impossible time midnight.</summary>
    public static DateTimeOffset? Parse(string? written)
    {
        if (written is not { Length: <= Longest })
        {
            return null;
        }

        var text = Folding.Fold(written).Replace('−', '-').Trim();
        if (UnixTime().IsMatch(text))
        {
            return DateTimeOffset.FromUnixTimeSeconds(long.Parse(text.AsSpan(0, Math.Min(text.Length, 10)), CultureInfo.InvariantCulture));
        }

        text = Compact().Replace(text, "$1-$2-$3 $4:$5:$6");
        var clock = Clock().Match(text);
        if (DayOf(clock.Success ? $"{text[..clock.Index]} {text[(clock.Index + clock.Length)..]}" : text) is not { } day)
        {
            return null;
        }

        var (hour, minute, second) = (Number(clock, "hour"), Number(clock, "minute"), Number(clock, "second"));
        hour = clock.Groups["half"].Success && hour <= 12 ? (hour % 12) + (clock.Groups["half"].Value == "p" ? 12 : 0) : hour;
        var isPossible = (hour < 24 || (hour, minute, second) == (24, 0, 0)) && minute < 60 && second <= 60;
        return isPossible
            ? new DateTimeOffset(day + new TimeSpan(hour, minute, Math.Min(second, 59)), OffsetOf(clock))
            : new DateTimeOffset(day, TimeSpan.Zero);
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static TimeSpan OffsetOf(Match clock)
    {
        var minutes = (Number(clock, "hours") * 60) + Number(clock, "minutes");
        return !clock.Groups["sign"].Success ? TimeSpan.FromHours(Zones.GetValueOrDefault(clock.Groups["zone"].Value))
            : minutes <= 14 * 60 ? TimeSpan.FromMinutes(clock.Groups["sign"].Value == "-" ? -minutes : minutes)
            : TimeSpan.Zero;
    }

    private static DateTime? DayOf(string text)
    {
        var (numbers, month) = (new List<int>(), 0);
        foreach (var part in Parts().EnumerateMatches(text))
        {
            var word = text.Substring(part.Index, part.Length);
            if (char.IsAsciiDigit(word[0]))
            {
                // The year 0001 stands for no date, and is not 2001.
                numbers.Add(word is ['0', _, _, ..] ? 100 : int.Parse(word, CultureInfo.InvariantCulture));
            }
            else if (Array.FindIndex(Months, names => names.Any(name => word.StartsWith(name, StringComparison.Ordinal))) is >= 0 and var i)
            {
                // The last one, as Tuesday begins with "mar" in several languages.
                month = i + 1;
            }
        }

        (var year, month, var day) = numbers switch
        {
            [> 31 and var y, var d, ..] when month > 0 => (y, month, d),
            [var d, var y, ..] when month > 0 => (y, month, d),
            [> 31 and var y, var m, var d, ..] => (y, m, d),
            [<= 12 and var m, var d, var y, ..] when d > 12 || text.Contains('/', StringComparison.Ordinal) => (y, m, d),
            [var d, var m, var y, ..] => (y, m, d),
            _ => (0, 0, 0),
        };
        year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
        return year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    [GeneratedRegex(@"^1[0-9]{9}([0-9]{3})?\z")]
    private static partial Regex UnixTime();

    [GeneratedRegex(@"^([0-9]{4})([0-9]{2})([0-9]{2})(?:t?([0-9]{2})([0-9]{2})([0-9]{2}))?(?![0-9])")]
    private static partial Regex Compact();

    [GeneratedRegex(
        """
        (?<hour>[0-9]{1,2}):(?<minute>[0-9]{1,2}) (:(?<second>[0-9]{1,2}) ([.,][0-9]+)?)? (\s*(?<half>[ap])\.?m\b\.?)?
        \s* \(? (?<zone>(?!jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{1,4}\b)?
        (\s* (?<sign>[+-]) (?<hours>[0-9]{1,2}) (:?(?<minutes>[0-9]{2}))? (?![0-9]))?
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();

    [GeneratedRegex("[0-9]{1,9}|[a-z]{3,}")]
    private static partial Regex Parts();
}
