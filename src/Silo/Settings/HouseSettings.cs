using System.Globalization;
using Lada.Grains.Features.Drop;
using Lada.Grains.Features.Stats;

namespace Lada.Silo.Settings;

/// <summary>The settings for the statistics and the drop.</summary>
internal sealed class HouseSettings(SettingSources sources, bool isDemo)
{
    private const long UsualQuota = 2_000_000_000;

    private readonly string? dropFolder = sources["RAM_FOLDER"]?.AsPath();
    private readonly long? quota = FetchSettings.ReadSize(sources["RAM_QUOTA"]);

    public StatsOptions Stats { get; } = new(
        sources["STATS_HOST"]?.Text ?? Environment.MachineName,
        sources["STATS_INTERFACES"]?.AsWords() ?? [],
        new Billing(
            sources["BILLING_DAY"] is { } day ? ReadDay(day) : 10,
            sources["BILLING_TIME_ZONE"] is { } zone ? ReadZone(zone) : TimeZoneInfo.Local),
        isDemo);

    public DropOptions DropOf(string installationId) => new(
        dropFolder ?? $"/dev/shm/lada-{installationId}",
        quota ?? Math.Min(UsualQuota, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4),
        IsOwn: dropFolder is null);

    private static int ReadDay(Setting setting) =>
        int.TryParse(setting.Text, CultureInfo.InvariantCulture, out var day) && day is >= 1 and <= 31
            ? day
            : throw setting.Wrong("a day from 1 to 31");

    private static TimeZoneInfo ReadZone(Setting setting) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(setting.Text, out var zone) ? zone
            : throw setting.Wrong("a time zone such as Europe/Zurich");
}
