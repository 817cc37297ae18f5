using Lada.Grains.Features.Stats;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Admin.Demo;

/// <summary>Gives the demo an invented past, once.</summary>
internal sealed class StatsDemo(Sql sql, StatsOptions options, IGrainFactory grains) : IScanStep
{
    public string Name => "stats-demo";

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        if (options.IsDemo && !await sql.FirstAsync<bool>("SELECT EXISTS (SELECT FROM stats_days WHERE day < current_date - 30)"))
        {
            await grains.Get<IArchiveSizeGrain>().MeasureAsync(TimeSpan.Zero);
            await sql.ExecuteAsync(
                """
                INSERT INTO stats_samples
                SELECT @Host, to_timestamp(floor(extract(epoch FROM now()) / 300 - age) * 300), 300,
                    3e7 * random() + 9e8 * greatest(sin(age / 17.0) - 0.5, 0) * (1 + random()),
                    1e7 * random() + 6e7 * abs(sin(age / 40.0)),
                    @TotalMemory * (0.7 + 0.1 * sin(age / 46.0) + 0.03 * random())
                FROM generate_series(1, 2016) AS age ON CONFLICT DO NOTHING;
                INSERT INTO stats_days SELECT @Host, current_date - age, 9e9 * random() * (1.4 + sin(age / 50.0)), 2e9 * random()
                FROM generate_series(1, 400) AS age ON CONFLICT DO NOTHING;
                INSERT INTO stats_sizes SELECT current_date - age, root, bytes * (1 - age / 130.0), now() - age * interval '1 day'
                FROM generate_series(1, 90) AS age, stats_sizes ON CONFLICT DO NOTHING
                """,
                new { options.Host, ProcFiles.Read([], default).TotalMemory });
        }

        return new StepOutcome();
    }
}
