using System.Globalization;

namespace Lada.Grains.Features.Stats;

/// <summary>A provider's months, which begin at midnight on one day of each. In a month too short for it, that is its last.</summary>
internal sealed record Billing(int Day, TimeZoneInfo Zone)
{
    public DateOnly DayOf(DateTimeOffset moment) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(moment, Zone).DateTime);

    /// <summary>With the zone's offset, which Plotly ignores, so that it shows the time on the wall.</summary>
    public string Written(DateTimeOffset moment) =>
        TimeZoneInfo.ConvertTime(moment, Zone).ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);

    public DateOnly StartOfMonth(DateOnly day) => In(day) <= day ? In(day) : In(day.AddMonths(-1));

    public DateOnly StartOfNextMonth(DateOnly day) => In(StartOfMonth(day).AddMonths(1));

    private DateOnly In(DateOnly month) => new(month.Year, month.Month, Math.Min(Day, DateTime.DaysInMonth(month.Year, month.Month)));
}
