using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Processes;

namespace Lada.Silo.Hosting;

/// <summary>What Orleans leaves undone after a fault. A silo's sessions have its name as their application name.</summary>
internal sealed class MembershipUpkeep(Sql sql, IClusterMembershipService cluster, Chores chores) : BackgroundService
{
    // After an outage of the database, Orleans waits for up to a minute before it reads the table or signs it again.
    // The others would send such a silo no news, and one vote would put it out.
    private const string SignAndReadVersion =
        """
        UPDATE cluster_silos SET alive_at = @now
        WHERE silo_name = current_setting('application_name') AND status = 3 AND alive_at < @now - interval '8 seconds';
        SELECT coalesce(max(version), 0) FROM cluster_versions
        """;

    // A silo that is frozen or cut off would keep its locks for hours, and so hold up every scan and download.
    // Its other sessions stay, as it learns through them that it is out.
    private const string EndLocksOfLostSilos =
        """
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity JOIN cluster_silos ON silo_name = application_name
        WHERE datname = current_database() AND usename = session_user AND status = 6 AND silo_name <> current_setting('application_name')
            AND (xact_start < now() - interval '1 second' OR pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory'))
        """;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        chores.RepeatAsync("Reading the list of silos", TimeSpan.FromSeconds(2), CatchUpAsync, stoppingToken);

    private async Task CatchUpAsync()
    {
        var stored = new MembershipVersion(await sql.FirstAsync<int>(SignAndReadVersion, new { now = DateTime.UtcNow }));
        if (stored > cluster.CurrentSnapshot.Version)
        {
            await cluster.Refresh(stored);
        }

        if (cluster.CurrentSnapshot.Members.Values.Any(silo => silo.Status == SiloStatus.Dead))
        {
            await sql.ExecuteAsync(EndLocksOfLostSilos);
        }
    }
}
