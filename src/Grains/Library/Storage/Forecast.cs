namespace Lada.Grains.Library.Storage;

// The API gives the names.
internal enum Outlook
{
    TooLittleHistory,
    NotGrowing,
    Filling,

    /// <summary>It grows, but has room for longer than anyone can foresee.</summary>
    RoomForYears,

    /// <summary>Only the reserve is left, so downloads have stopped.</summary>
    Full,
}

/// <summary>When a disk will be full.</summary>
/// <param name="DaysLeft">Set only while it is filling.</param>
internal sealed record Forecast(Outlook Outlook, int? DaysLeft = null)
{
    public const int YearsForeseen = 10;

    /// <param name="reserve">The bytes that downloads leave free.</param>
    public static Forecast Of(long freeBytes, long reserve, Growth? growth)
    {
        if (freeBytes <= reserve)
        {
            return new Forecast(Outlook.Full);
        }

        if (growth is null)
        {
            return new Forecast(Outlook.TooLittleHistory);
        }

        if (growth.BytesPerDay <= 0)
        {
            return new Forecast(Outlook.NotGrowing);
        }

        var days = (freeBytes - reserve) / growth.BytesPerDay;
        return days > YearsForeseen * 365 ? new Forecast(Outlook.RoomForYears) : new Forecast(Outlook.Filling, (int)days);
    }
}
