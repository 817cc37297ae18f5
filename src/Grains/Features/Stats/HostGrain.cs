using Lada.Grains.Platform.Cluster;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Stats;

/// <summary>Bytes per second, in the second or so up to a moment.</summary>
[GenerateSerializer, Immutable, Alias("stats-rate")]
internal sealed record Rate(DateTimeOffset At, Traffic PerSecond);

/// <summary>One host's counters. All its silos report here, and since only differences are stored, nothing counts twice.</summary>
[Alias("stats-host")]
internal interface IHostGrain : IGrainWithStringKey
{
    [Alias("record")]
    Task RecordAsync(Reading reading);

    /// <summary>Stores what has been recorded, so that a plot is up to date.</summary>
    /// <returns>The latest reading; null if no silo of this host has reported lately.</returns>
    [Alias("flush")]
    Task<Reading?> FlushAsync();

    /// <summary>The last minute.</summary>
    [Alias("live"), AlwaysInterleave]
    Task<List<Rate>> ListLiveAsync();
}

[GrainType("stats-host")]
internal sealed class HostGrain(SampleStore store) : Grain, IHostGrain
{
    private const double SecondsPerStore = 30;
    private const double ShortestStep = 0.7;

    private static readonly TimeSpan LiveSpan = TimeSpan.FromMinutes(1);

    private readonly List<Rate> live = [];
    private Reading? latest;
    private Reading? stored;

    public async Task RecordAsync(Reading reading)
    {
        if (latest?.Epoch == reading.Epoch && reading.Uptime < latest.Uptime + ShortestStep)
        {
            return;
        }

        if (reading.Since(latest) is { Bytes: var bytes, Seconds: var seconds })
        {
            live.Add(new Rate(reading.At, new Traffic((long)(bytes.Received / seconds), (long)(bytes.Sent / seconds))));
            live.RemoveAll(rate => rate.At < reading.At - LiveSpan || rate.At > reading.At);
        }

        latest = reading;
        if (stored?.Epoch != reading.Epoch || reading.Uptime >= stored.Uptime + SecondsPerStore)
        {
            await FlushAsync();
        }
    }

    public async Task<Reading?> FlushAsync()
    {
        if (latest is not null && !ReferenceEquals(latest, stored))
        {
            // Set first, so that a database that is down is not asked each second. The next store makes up for this one.
            stored = latest;
            await store.AddAsync(this.Id(), latest);
        }

        return latest;
    }

    public Task<List<Rate>> ListLiveAsync() => Task.FromResult(live.ToList());
}
