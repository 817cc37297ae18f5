using System.Globalization;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Stats;

/// <summary>One line of a plot, in the form that Plotly takes.</summary>
/// <param name="X">Days, or times with their offset, in the billing's time zone.</param>
/// <param name="Y">Bytes, or bytes per second. Null is a gap.</param>
[GenerateSerializer, Immutable, Alias("stats-trace")]
internal sealed record Trace(string Name, List<string> X, List<long?> Y);

[Alias("stats")]
internal interface IStatsGrain : IGrainWithStringKey
{
    /// <summary>The one that has reported last comes first.</summary>
    [Alias("hosts")]
    Task<List<string>> ListHostsAsync();

    /// <summary>Download and upload in the last 24 hours.</summary>
    [Alias("bandwidth")]
    Task<List<Trace>> GetBandwidthAsync(string host);

    /// <summary>Download and upload by the first day of each billing month.</summary>
    [Alias("monthly")]
    Task<List<Trace>> GetMonthlyAsync(string host);

    /// <summary>The least that was free in each sample of the last week.</summary>
    [Alias("memory")]
    Task<List<Trace>> GetMemoryAsync(string host);

    /// <summary>A trace for each root, the largest first.</summary>
    [Alias("sizes")]
    Task<List<Trace>> GetSizesAsync();
}

[GrainType("stats"), StatelessWorker]
internal sealed class StatsGrain(Sql sql, StatsOptions options, TimeProvider time) : Grain, IStatsGrain
{
    public Task<List<string>> ListHostsAsync() => sql.ListAsync<string>("SELECT host FROM stats_hosts ORDER BY seen_at DESC");

    public async Task<List<Trace>> GetBandwidthAsync(string host)
    {
        var (times, samples) = await ListSamplesAsync(host, TimeSpan.FromHours(24));
        return
        [
            new Trace("Download", times, samples.ConvertAll(sample => (long?)(sample?.Received / sample?.Seconds))),
            new Trace("Upload", times, samples.ConvertAll(sample => (long?)(sample?.Sent / sample?.Seconds))),
        ];
    }

    public async Task<List<Trace>> GetMonthlyAsync(string host)
    {
        var days = await sql.ListAsync<(string Day, long Received, long Sent)>(
            "SELECT to_char(day, 'YYYY-MM-DD'), received, sent FROM stats_days WHERE host = @host ORDER BY day", new { host });
        var months = days.GroupBy(day => options.Billing.StartOfMonth(DateOnly.Parse(day.Day, CultureInfo.InvariantCulture))).ToList();
        var starts = months.ConvertAll(month => month.Key.ToString("O", CultureInfo.InvariantCulture));
        return
        [
            new Trace("Download", starts, months.ConvertAll(month => (long?)month.Sum(day => day.Received))),
            new Trace("Upload", starts, months.ConvertAll(month => (long?)month.Sum(day => day.Sent))),
        ];
    }

    public async Task<List<Trace>> GetMemoryAsync(string host)
    {
        var (times, samples) = await ListSamplesAsync(host, TimeSpan.FromDays(7));
        return [new Trace("Free", times, samples.ConvertAll(sample => sample?.FreeMemory))];
    }

    public async Task<List<Trace>> GetSizesAsync()
    {
        var sizes = await sql.ListAsync<(string Day, string Root, long Bytes)>(
            "SELECT to_char(day, 'YYYY-MM-DD'), root, bytes FROM stats_sizes ORDER BY day");
        return
        [
            .. sizes
                .GroupBy(size => size.Root is "" ? "other files" : size.Root)
                .Select(root => new Trace(root.Key, [.. root.Select(size => size.Day)], [.. root.Select(size => (long?)size.Bytes)]))
                .OrderByDescending(trace => trace.Y[^1]),
        ];
    }

    /// <summary>Every slot of the span, with null where nothing was watched.</summary>
    private async Task<(List<string> Times, List<Sample?> Samples)> ListSamplesAsync(string host, TimeSpan span)
    {
        var first = Interval.SlotOf(time.GetUtcNow()) - span + Interval.Slot;
        var stored = await sql.ListAsync<Sample>(
            "SELECT start, seconds, received, sent, free_memory FROM stats_samples WHERE host = @host AND start >= @first",
            new { host, first = first.UtcDateTime });
        var byStart = stored.ToDictionary(sample => sample.Start);
        var slots = Enumerable.Range(0, (int)(span / Interval.Slot)).Select(index => first + (index * Interval.Slot)).ToList();
        return (slots.ConvertAll(options.Billing.Written), slots.ConvertAll(slot => byStart.GetValueOrDefault(slot.UtcDateTime)));
    }

    private sealed record Sample(DateTime Start, double Seconds, long Received, long Sent, long FreeMemory);
}
