using System.Globalization;
using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Web.Admin.Storage;

/// <summary>Growth and forecasts as people read them.</summary>
internal static class StorageWording
{
    /// <summary>As in "+1.2 GB".</summary>
    public static string Change(long bytes) => bytes switch
    {
        > 0 => $"+{Formats.Size(bytes)}",
        < 0 => $"−{Formats.Size(-bytes)}",
        _ => Formats.Size(0),
    };

    public static string ForecastOf(DiskUse disk, DateTime today) => disk.Forecast switch
    {
        { Outlook: Outlook.Full } => "It is full, so downloads have stopped.",
        { Outlook: Outlook.TooLittleHistory } =>
            $"There is too little history to say when it will be full. Lada measures it daily, and needs {Growth.LeastDays} days.",
        { Outlook: Outlook.NotGrowing } => "Its libraries have not grown lately.",
        { DaysLeft: { } days } => $"At this rate it will be full {When(days, today)}.",
        _ => $"At this rate it has room for more than {Forecast.YearsForeseen} years.",
    };

    public static string TroubleOf(RootOnDisk root) => root.Use.State switch
    {
        DiskState.NotAnswering => "not answering",
        DiskState.Slow => "slow to answer",
        _ => "absent",
    };

    // A day that is months away would claim more than the estimate knows.
    private static string When(int days, DateTime today) => days switch
    {
        0 => "within a day",
        < 60 => $"in about {Prose.Count(days, "day")}, around {Formats.Day(today.AddDays(days))}",
        _ => $"around {today.AddDays(days).ToString("MMMM yyyy", CultureInfo.InvariantCulture)}",
    };
}
