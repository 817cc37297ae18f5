using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Features.Photos;

/// <summary>A day, or where only that is known a month or a year.</summary>
/// <param name="Span">One of the constants; null for a day.</param>
internal sealed record Period(DateTime Start, string? Span)
{
    public const string Month = "month";
    public const string Year = "year";

    /// <summary>Null if there is no such date. A month or a day that is not known is 0.</summary>
    public static Period? Of(int year, int month, int day)
    {
        if (year is < 1800 or >= 2200 || month > 12 || (month > 0 && day > DateTime.DaysInMonth(year, month)))
        {
            return null;
        }

        if (month == 0)
        {
            return new Period(new DateTime(year, 1, 1), Year);
        }

        return new Period(new DateTime(year, month, Math.Max(1, day)), day == 0 ? Month : null);
    }

    public bool Holds(DateTime time) => Span switch
    {
        Year => time.Year == Start.Year,
        Month => time.Year == Start.Year && time.Month == Start.Month,
        _ => time.Date == Start,
    };
}

/// <summary>
/// Reads a date from folders such as "2012/05/21", "1998-08-02 Lake", "2012/May" and "Photos from 2009".
/// </summary>
internal static partial class FolderDates
{
    private const RegexOptions Spaced = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    /// <summary>The innermost folder with a year counts, with those inside it that add a month and a day.</summary>
    /// <param name="names">From the library down.</param>
    public static Period? Read(IEnumerable<string> names)
    {
        Period? found = null;
        foreach (var name in names)
        {
            var own = Of(name);
            var repeatsTheYear = own?.Span == Period.Year && own.Start.Year == found?.Start.Year;
            found = (repeatsTheYear ? null : own) ?? Narrow(found, name) ?? found;
        }

        return found;
    }

    private static Period? Of(string name)
    {
        if (PhotoDates.FromName(name) is { } day)
        {
            return new Period(day.Date, Span: null);
        }

        if (DayFirst().Match(name) is { Success: true } dotted)
        {
            return Period.Of(Number(dotted, "year"), Number(dotted, "month"), Number(dotted, "day"));
        }

        // Two years are a range, which dates nothing. A year to come is some other number.
        if (YearAndMonth().Matches(name) is not [var match] || Number(match, "year") > DateTime.Now.Year)
        {
            return null;
        }

        return Period.Of(Number(match, "year"), Math.Max(Number(match, "month"), NamedMonth(name)), day: 0);
    }

    private static Period? Narrow(Period? outer, string name)
    {
        var numbers = LeadingNumbers().Match(name);
        var first = Number(numbers, "first");
        var second = Number(numbers, "second");
        if (outer?.Span == Period.Year)
        {
            // "03 Rome" is more often the year's third trip than March.
            var isMonth = second > 0 || numbers.Length == name.Length;
            return Period.Of(outer.Start.Year, isMonth ? first : NamedMonth(name), second);
        }

        if (outer?.Span != Period.Month || (second > 0 && first != outer.Start.Month))
        {
            return null;
        }

        return Period.Of(outer.Start.Year, outer.Start.Month, second > 0 ? second : first);
    }

    // Only a month that stands alone counts, as "May's wedding" is no date.
    private static int NamedMonth(string name)
    {
        var word = name.Trim("0123456789 -_.,()".ToCharArray());
        var format = CultureInfo.InvariantCulture.DateTimeFormat;
        return word.Length == 0
            ? 0
            : 1 + Math.Max(Array.FindIndex(format.MonthNames, Is), Array.FindIndex(format.AbbreviatedMonthNames, Is));

        bool Is(string month) => month.Equals(word, StringComparison.OrdinalIgnoreCase);
    }

    private static int Number(Match match, string group) =>
        int.TryParse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture, out var number) ? number : 0;

    [GeneratedRegex(
        @"(?<![0-9])(?<day>[0-3]?[0-9]) \. (?<month>[01]?[0-9]) \. (?<year>(19|20)[0-9]{2})(?![0-9])", Spaced)]
    private static partial Regex DayFirst();

    [GeneratedRegex(
        @"(?<![\p{L}0-9]) (?<year>(19|20)[0-9]{2}) ([-_.]?(?<month>0[1-9]|1[0-2]))? (?![\p{L}0-9])", Spaced)]
    private static partial Regex YearAndMonth();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2}) ([-_.](?<second>[0-9]{2}))? (?![\p{L}0-9])", Spaced)]
    private static partial Regex LeadingNumbers();
}
