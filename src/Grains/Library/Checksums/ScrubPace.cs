using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Library.Checksums;

/// <summary>Keeps one disk's reader to the scrub's rate and out of its quiet hours, also when an admin changes those meanwhile.</summary>
internal sealed class ScrubPace(IGrainFactory grains, TimeProvider time)
{
    private static readonly TimeSpan SettingsLife = TimeSpan.FromSeconds(2);

    private readonly Meter meter = new(time);
    private QuietSpan? quietHours;
    private long? askedAt;

    /// <summary>How long to pause after so many bytes.</summary>
    public TimeSpan Count(int bytes) => meter.Count(bytes);

    /// <summary>Returns when the next file may be read.</summary>
    /// <param name="onQuiet">Is told why it waits.</param>
    public async Task WaitForTurnAsync(Func<string, Task> onQuiet, CancellationToken cancel)
    {
        await RefreshAsync();
        while (quietHours?.Covers(TimeOnly.FromDateTime(time.GetLocalNow().DateTime)) == true)
        {
            await onQuiet($"Resting, as the quiet hours last until {quietHours.Until:HH:mm}");
            await Task.Delay(SettingsLife, time, cancel);
            await RefreshAsync();
        }
    }

    private async Task RefreshAsync()
    {
        if (askedAt is { } last && time.GetElapsedTime(last) < SettingsLife)
        {
            return;
        }

        askedAt = time.GetTimestamp();
        var settings = (await grains.Get<IScrubGrain>().GetAsync()).Settings;
        meter.Rate = settings.Rate;
        quietHours = QuietSpan.Parse(settings.QuietHours);
    }
}
