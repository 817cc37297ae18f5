using System.Globalization;

namespace Lada.Grains.Platform.Text;

/// <summary>Numbers and dates as people read them.</summary>
internal static class Formats
{
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    public static string Day(DateTime day) =>
        string.Create(Plain, $"{day.Day} {Plain.DateTimeFormat.GetAbbreviatedMonthName(day.Month)} {day.Year:D4}");

    /// <summary>In the server's time zone.</summary>
    public static string Moment(DateTimeOffset moment) => moment.ToLocalTime().ToString("d MMM yyyy, HH:mm", Plain);

    /// <summary>"1 view", "12K views", "3.4M views".</summary>
    public static string Roughly(long count, string noun) =>
        $"{Scaled(count, ["", "K", "M", "B"], "")} {noun}{(count == 1 ? "" : "s")}";

    public static string Size(long bytes) => Scaled(bytes, ["B", "kB", "MB", "GB", "TB", "PB"], " ");

    /// <summary>"40 s", "25 min", "3 h 5 min".</summary>
    public static string Length(double seconds) => (long)Math.Round(seconds / 60) switch
    {
        _ when seconds < 59.5 => string.Create(Plain, $"{seconds:0} s"),
        < 60 and var minutes => $"{minutes} min",
        var minutes when minutes % 60 == 0 || minutes >= 6_000 => string.Create(Plain, $"{minutes / 60:N0} h"),
        var minutes => $"{minutes / 60} h {minutes % 60} min",
    };

    public static string Ago(DateTime moment) => (DateTime.UtcNow - moment) switch
    {
        { TotalMinutes: < 1 } => "just now",
        { TotalHours: < 1 } age => $"{Prose.Count(age.Minutes, "minute")} ago",
        { TotalDays: < 2 } age => $"{Prose.Count((int)age.TotalHours, "hour")} ago",
        var age => $"{Prose.Count(age.Days, "day")} ago",
    };

    /// <summary>The given facts, with a dot between them.</summary>
    public static string Facts(params string?[] facts) => string.Join(" · ", facts.Where(fact => fact is not null));

    private static string Scaled(double value, ReadOnlySpan<string> units, string space)
    {
        var unit = 0;
        for (; value >= 999.5 && unit < units.Length - 1; unit++)
        {
            value /= 1000;
        }

        // As "0.#" and "0" would, which take several times as long.
        var tenths = (long)Math.Round(value * 10, MidpointRounding.AwayFromZero);
        return value is >= 0 and < 10 && tenths % 10 != 0
            ? $"{tenths / 10}.{tenths % 10}{space}{units[unit]}"
            : $"{(long)Math.Round(value, MidpointRounding.AwayFromZero)}{space}{units[unit]}";
    }
}
