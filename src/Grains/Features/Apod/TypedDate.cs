using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Features.Apod;

/// <summary>A date that somebody has typed: a day, a month of a year, or a day of every year.</summary>
internal sealed partial record TypedDate(int? Year, int Month, int? Day)
{
    private const int LeapYear = 2000;

    private static readonly DateTimeFormatInfo English = CultureInfo.InvariantCulture.DateTimeFormat;

    /// <summary>Null unless it is one day.</summary>
    public DateOnly? Date => Year is { } year && Day is { } day ? new DateOnly(year, Month, day) : null;

    /// <summary>For SQL's LIKE, on a day that is written as 2024-12-07.</summary>
    public string Pattern => $"{Digits(Year, "0000") ?? "%"}-{Digits(Month, "00")}-{Digits(Day, "00") ?? "%"}";

    /// <summary>Every date that the text can mean: "7/12/2024" has two, and "2024-02-30" has none.</summary>
    /// <returns>Null if the text is not written as a date.</returns>
    public static List<TypedDate>? Read(string text, DateOnly today)
    {
        var lower = text.Trim().ToLowerInvariant();
        var pageName = lower[(lower.LastIndexOf('/') + 1)..];
        var day = lower switch
        {
            "today" => today,
            "yesterday" => today.AddDays(-1),
            _ => Days.OfPage(pageName) ?? Days.OfPage($"{pageName}.html"),
        };
        if (day is { } known)
        {
            return [new TypedDate(known.Year, known.Month, known.Day)];
        }

        var parts = PartsOf(lower);
        var orders = OrdersOf(parts);
        var dates = orders.Select(order => InOrder(parts, order)).OfType<TypedDate>().Distinct().ToList();
        if (dates.Count == 0)
        {
            return orders.Length > 0 && parts.Length == 3 && !Compact().IsMatch(lower) ? [] : null;
        }

        // "31/12/24" is not in 2031.
        var past = dates.FindAll(date => date.Date is null || date.Date <= today);
        return past.Count > 0 ? past : dates;
    }

    public override string ToString() => $"{Day} {English.GetMonthName(Month)} {Year}".Trim();

    private static string? Digits(int? number, string format) => number?.ToString(format, CultureInfo.InvariantCulture);

    private static string[] PartsOf(string text)
    {
        if (Compact().Match(text) is { Success: true } code)
        {
            var month = English.GetMonthName(Number(code.Groups["month"].Value));
            return [code.Groups["year"].Value, month, code.Groups["day"].Value];
        }

        return [.. Part().Matches(Ornament().Replace(text, " ")).Select(part => part.Value)];
    }

    // Each letter says what the part in its place stands for.
    private static string[] OrdersOf(string[] parts) => string.Concat(parts.Select(ShapeOf)) switch
    {
        "Ynn" or "YMn" => ["ymd"],
        "nnY" => ["dmy", "mdy"],
        "nnn" => ["dmy", "mdy", "ymd"],
        "nMY" => ["dmy"],
        "nMn" => ["dmy", "ymd"],
        "MnY" or "Mnn" => ["mdy"],
        "Yn" or "YM" => ["ym"],
        "nY" or "MY" => ["my"],
        "nn" => ["dm", "md"],
        "nM" => ["dm"],
        "Mn" => ["md"],
        _ => [],
    };

    // Y is a year in full, n a short number, and M the name of a month.
    private static char ShapeOf(string part)
    {
        if (!char.IsAsciiDigit(part[0]))
        {
            return MonthNamed(part) > 0 ? 'M' : '?';
        }

        return part switch
        {
            ['1', '9', _, _] or ['2', '0', _, _] => 'Y',
            { Length: <= 2 } => 'n',
            _ => '?',
        };
    }

    private static TypedDate? InOrder(string[] parts, string order)
    {
        var yearText = PartFor('y');
        var monthText = PartFor('m')!;
        int? year = yearText is null ? null : YearOf(yearText);
        var month = char.IsAsciiDigit(monthText[0]) ? Number(monthText) : MonthNamed(monthText);
        int? day = PartFor('d') is { } dayText ? Number(dayText) : null;
        if (yearText is { Length: 1 } || month is < 1 or > 12
            || day < 1 || day > DateTime.DaysInMonth(year ?? LeapYear, month))
        {
            return null;
        }

        return new TypedDate(year, month, day);

        string? PartFor(char letter) => parts.ElementAtOrDefault(order.IndexOf(letter, StringComparison.Ordinal));
    }

    private static int YearOf(string digits) => Number(digits) switch
    {
        < 95 and var year => 2000 + year,
        < 100 and var year => 1900 + year,
        var year => year,
    };

    /// <returns>0 unless the word is a month's name, or three or more of its first letters.</returns>
    private static int MonthNamed(string word) => word.Length < 3
        ? 0
        : Array.FindIndex(English.MonthNames, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase)) + 1;

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<year>(19|20)?[0-9]{2})(?<month>0[1-9]|1[0-2])(?<day>[0-9]{2})\z")]
    private static partial Regex Compact();

    [GeneratedRegex(@"[0-9]+|[^-0-9\s.,/'’]+")]
    private static partial Regex Part();

    // The words in "Saturday, the 7th of December" that say nothing more.
    [GeneratedRegex(
        "^((mon|tues|wednes|thurs|fri|satur|sun)day|(mon|tue|wed|thu|fri|sat|sun),)"
        + @"|(?<=[0-9])(st|nd|rd|th)\b|\b(the|of)\b")]
    private static partial Regex Ornament();
}
