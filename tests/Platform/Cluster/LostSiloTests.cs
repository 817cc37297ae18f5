using Lada.Grains.Platform.Database;
using Lada.Tests.Features.Podcasts;

namespace Lada.Tests.Platform.Cluster;

[Collection(nameof(SharedLada))]
public class LostSiloTests(SharedLada shared)
{
    [Fact]
    public async Task A_silo_that_was_voted_out_loses_its_locks_and_keeps_its_other_sessions()
    {
        var frozen = new DatabaseAddress($"{shared.Lada.Database};Application Name=lada-frozen;GSS Encryption Mode=Disable");
        await using var held = await DatabaseLock.TakeAsync(frozen, "scan", CancellationToken.None);
        await using var idle = await frozen.OpenAloneAsync(CancellationToken.None);
        var scan = await shared.Lada.Admin.StartScanAsync();
        await SharedPostgres.ExecuteAsync(
            shared.Lada.Database,
            $"""
            INSERT INTO cluster_silos
            VALUES ('lada', '127.0.0.1', {FreePorts.Next()}, 1, 'lada-frozen', 'elsewhere', 6, 0, NULL, now(), now());
            UPDATE cluster_versions SET version = version + 1
            """);

        Assert.Equal("done", (await shared.Lada.Admin.WaitForTaskAsync(scan)).Text("state"));
        Assert.Equal(1, await new Npgsql.NpgsqlCommand("SELECT 1", idle).ExecuteScalarAsync());
    }
}
