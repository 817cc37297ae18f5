using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Stats;

[Alias("archive-size")]
internal interface IArchiveSizeGrain : IGrainWithStringKey
{
    /// <summary>Adds up the files of each root, unless that was done within the given time. It waits only for a small archive.</summary>
    /// <returns>False while it is still counting.</returns>
    [Alias("measure")]
    Task<bool> MeasureAsync(TimeSpan freshness);
}

[GrainType("archive-size"), Reentrant]
internal sealed class ArchiveSizeGrain(Sql sql, ArchiveFiles archive, StatsOptions options, TimeProvider time) : Grain, IArchiveSizeGrain
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private Task measuring = Task.CompletedTask;

    public async Task<bool> MeasureAsync(TimeSpan freshness)
    {
        var last = await sql.FirstAsync<DateTime?>("SELECT max(measured_at) FROM stats_sizes");
        if (measuring.IsCompleted && !(time.GetUtcNow() - last < freshness))
        {
            measuring = Task.Run(StoreAsync);
        }

        var awaited = measuring;
        if (await Task.WhenAny(awaited, Task.Delay(Patience)) != awaited)
        {
            return false;
        }

        // A failure is told once, and not again to each later caller whom the stored sizes would do for.
        measuring = measuring == awaited ? Task.CompletedTask : measuring;
        await awaited;
        return true;
    }

    private async Task StoreAsync()
    {
        var sizes = await Task.Factory.StartNew(Measure, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var now = time.GetUtcNow();
        var rows = sizes.Select(size => new { Day = options.Billing.DayOf(now), Root = size.Key, Bytes = size.Value, MeasuredAt = now });
        await sql.ExecuteAsync(
            """
            INSERT INTO stats_sizes SELECT * FROM json_populate_recordset(NULL::stats_sizes, @rows::json)
            ON CONFLICT (day, root) DO UPDATE SET bytes = excluded.bytes, measured_at = excluded.measured_at;
            DELETE FROM stats_sizes WHERE day < current_date - interval '1 year'
                AND (day, root) NOT IN (SELECT max(day), root FROM stats_sizes GROUP BY date_trunc('month', day), root)
            """,
            new { rows = Sql.ToJson(rows) });
    }

    // A root that is empty gets no row: it may be a disk that is not mounted. Nor does one that has hung.
    private List<KeyValuePair<string, long>> Measure()
    {
        var walk = new FolderWalk(archive);
        var sizes = walk
            .Walk(archive.Layout.Roots.Select(root => root.Path).Reverse())
            .AggregateBy(folder => archive.Layout.RootOf(folder.Path).Path, 0L, (sum, folder) => sum + folder.Files.Sum(file => file.Size))
            .ToList();
        return sizes.FindAll(size => size.Value > 0 && !walk.HasGivenUp(size.Key));
    }
}
