using Dapper;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Stats;

/// <summary>Adds what a host's counters have gained to its samples and its days, and drops what is too old.</summary>
internal sealed class SampleStore(Sql sql, StatsOptions options)
{
    /// <summary>Of a longer interval, nobody knows when the bytes came. They count for their days, but the plot has a gap.</summary>
    private static readonly TimeSpan LongestWatched = TimeSpan.FromMinutes(5);

    public Task AddAsync(string host, Reading reading) => sql.InTransactionAsync(async database =>
    {
        var json = await database.QueryFirstOrDefaultAsync<string>(
            "SELECT reading FROM stats_hosts WHERE host = @host FOR UPDATE", new { host });
        var earlier = json is null ? null : Sql.FromJson<Reading>(json);
        if (earlier?.Epoch == reading.Epoch && earlier.Uptime >= reading.Uptime)
        {
            return 0;
        }

        var interval = reading.Since(earlier);
        var parts = interval?.BySlot().ToList() ?? [];
        var samples = parts.Where(_ => interval!.Seconds <= LongestWatched.TotalSeconds).Select(part =>
            new { host, Start = Interval.SlotOf(part.Start), part.Seconds, part.Bytes.Received, part.Bytes.Sent, reading.FreeMemory });
        var days = parts
            .GroupBy(part => options.Billing.DayOf(part.Start), (day, within) => (day, Bytes: Traffic.Sum(within.Select(one => one.Bytes))))
            .Select(sum => new { host, sum.day, sum.Bytes.Received, sum.Bytes.Sent });
        return await database.ExecuteAsync(
            """
            INSERT INTO stats_hosts VALUES (@host, @at, @reading) ON CONFLICT (host) DO UPDATE SET seen_at = @at, reading = @reading;
            INSERT INTO stats_samples AS old SELECT * FROM json_populate_recordset(NULL::stats_samples, @samples::json)
            ON CONFLICT (host, start) DO UPDATE SET seconds = old.seconds + excluded.seconds, received = old.received + excluded.received,
                sent = old.sent + excluded.sent, free_memory = least(old.free_memory, excluded.free_memory);
            INSERT INTO stats_days AS old SELECT * FROM json_populate_recordset(NULL::stats_days, @days::json)
            ON CONFLICT (host, day) DO UPDATE SET received = old.received + excluded.received, sent = old.sent + excluded.sent;

            -- By the database's clock, so that a host that wakes with a wrong date deletes nothing.
            DELETE FROM stats_samples WHERE @isNewHour AND start < now() - interval '8 days';
            DELETE FROM stats_days WHERE @isNewHour AND day < current_date - interval '10 years';
            DELETE FROM stats_hosts WHERE @isNewHour AND seen_at < now() - interval '10 years'
            """,
            new
            {
                host,
                at = reading.At.UtcDateTime,
                reading = Sql.ToJson(reading),
                samples = Sql.ToJson(samples),
                days = Sql.ToJson(days),
                isNewHour = earlier?.At.UtcTicks / TimeSpan.TicksPerHour != reading.At.UtcTicks / TimeSpan.TicksPerHour,
            });
    });
}
