using Cronos;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Sources;

/// <summary>When a source is checked: after an interval, at the times of a cron expression, or only by hand.</summary>
internal static class Schedule
{
    public const string Default = "6h";
    public const string Off = "off";

    private static readonly TimeSpan LongestInterval = TimeSpan.FromDays(366);

    /// <exception cref="FormatException">It is no schedule.</exception>
    public static string Tidy(string? typed)
    {
        var text = Prose.Line(typed, 200)?.ToLowerInvariant() ?? Default;
        text = text switch
        {
            "never" or "manual" or "false" or "0" => Off,
            "hourly" => "1h",
            "daily" => "1d",
            "weekly" => "1w",
            _ => text.StartsWith("every ", StringComparison.Ordinal) ? text["every ".Length..] : text,
        };
        return text == Off || Next(text, DateTimeOffset.UnixEpoch, TimeZoneInfo.Utc) is not null
            ? text
            : throw new FormatException("schedule must be an interval such as 6h or 1d, a cron expression such as \"30 3 * * *\", or off.");
    }

    /// <summary>Null if there is no next time.</summary>
    public static DateTimeOffset? Next(string schedule, DateTimeOffset after, TimeZoneInfo zone) =>
        Amounts.ParseTime(schedule) is { } interval ? (interval <= LongestInterval ? after + interval : null)
        : CronExpression.TryParse(schedule, out var cron) ? cron.GetNextOccurrence(after, zone)
        : null;
}
