using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Features.Apod;

/// <summary>APOD's calendar, and the names of its pages.</summary>
internal static partial class Days
{
    public const string Root = "apod";

    public static readonly DateOnly First = new(1995, 6, 16);

    /// <summary>Its days change in New York.</summary>
    public static DateOnly Today(TimeProvider time) => DateOnly.FromDateTime(
        TimeZoneInfo.TryFindSystemTimeZoneById("America/New_York", out var zone)
            ? TimeZoneInfo.ConvertTime(time.GetUtcNow(), zone).DateTime
            : time.GetUtcNow().UtcDateTime.AddHours(-5));

    public static string Code(this DateOnly day) => day.ToString("yyMMdd", CultureInfo.InvariantCulture);

    public static string Iso(this DateOnly day) => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>As its own page writes it.</summary>
    public static string InWords(this DateOnly day) => day.ToString("yyyy MMMM d", CultureInfo.InvariantCulture);

    public static string PageName(this DateOnly day) => $"ap{day.Code()}.html";

    /// <summary>Null unless it is a name such as "ap950622.html".</summary>
    public static DateOnly? OfPage(string name) =>
        Page().Match(name) is { Success: true } page && page.Groups[1].Value is var code
        && Parse((code is ['9', >= '5', ..] ? "19" : "20") + code, "yyyyMMdd") is { } day && day >= First ? day : null;

    /// <summary>The first date in a text, as "2024 December 7" or "June 22, 1995".</summary>
    public static DateOnly? FirstIn(string text) => Written().Matches(text)
        .Select(date => Parse($"{date.Groups["year"]} {date.Groups["month"]} {date.Groups["day"]}", "yyyy MMM d"))
        .FirstOrDefault(day => day is not null);

    public static DateOnly? Parse(string? text, string format = "yyyy-MM-dd") =>
        DateOnly.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : null;

    [GeneratedRegex(@"^ap([0-9]{6})\.html?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Page();

    [GeneratedRegex(
        @"\b(?<year>[0-9]{4}),?\s+(?<month>[a-z]{3})[a-z]*\.?\s+(?<day>[0-9]{1,2})(?![0-9])"
        + @"|\b(?<month>[a-z]{3})[a-z]*\.?\s+(?<day>[0-9]{1,2}),?\s+(?<year>[0-9]{4})",
        RegexOptions.IgnoreCase)]
    private static partial Regex Written();
}
