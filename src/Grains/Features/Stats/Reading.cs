namespace Lada.Grains.Features.Stats;

[GenerateSerializer, Immutable, Alias("traffic")]
internal readonly record struct Traffic(long Received, long Sent)
{
    public static Traffic Sum(IEnumerable<Traffic> parts) =>
        parts.Aggregate(default(Traffic), (sum, part) => new Traffic(sum.Received + part.Received, sum.Sent + part.Sent));
}

/// <summary>A host's counters at one moment.</summary>
/// <param name="Epoch">Counters of different epochs cannot be compared: the host or its container has been restarted.</param>
/// <param name="Uptime">In seconds. Unlike the clock, it is never set.</param>
[GenerateSerializer, Immutable, Alias("stats-reading")]
internal sealed record Reading(
    string Epoch, double Uptime, DateTimeOffset At, Dictionary<string, Traffic> Interfaces, long FreeMemory, long TotalMemory)
{
    /// <summary>Null if the two cannot be compared. An interface that is new, or whose counter was reset, adds nothing.</summary>
    public Interval? Since(Reading? earlier)
    {
        if (earlier?.Epoch != Epoch || earlier.Uptime >= Uptime)
        {
            return null;
        }

        var growth = Interfaces
            .Where(now => earlier.Interfaces.ContainsKey(now.Key))
            .Select(now => (Now: now.Value, Then: earlier.Interfaces[now.Key]))
            .Select(pair => new Traffic(pair.Now.Received - pair.Then.Received, pair.Now.Sent - pair.Then.Sent))
            .Where(traffic => traffic is { Received: >= 0, Sent: >= 0 });
        return new Interval(At.AddSeconds(earlier.Uptime - Uptime), At, Traffic.Sum(growth));
    }
}

/// <summary>The bytes that have passed in a stretch of time.</summary>
internal sealed record Interval(DateTimeOffset Start, DateTimeOffset End, Traffic Bytes)
{
    public static readonly TimeSpan Slot = TimeSpan.FromMinutes(5);

    public double Seconds => (End - Start).TotalSeconds;

    public static DateTimeOffset SlotOf(DateTimeOffset moment) => new(moment.UtcTicks - (moment.UtcTicks % Slot.Ticks), TimeSpan.Zero);

    /// <summary>Shares the bytes out evenly among the slots that it touches, and loses none. No midnight falls inside a slot.</summary>
    public IEnumerable<Interval> BySlot()
    {
        for (var start = Start; start < End; start = SlotOf(start) + Slot)
        {
            var end = SlotOf(start) + Slot < End ? SlotOf(start) + Slot : End;
            var bytes = new Traffic(
                Until(end, Bytes.Received) - Until(start, Bytes.Received), Until(end, Bytes.Sent) - Until(start, Bytes.Sent));
            yield return new Interval(start, end, bytes);
        }

        long Until(DateTimeOffset moment, long all) => (long)((Int128)all * (moment - Start).Ticks / (End - Start).Ticks);
    }
}
