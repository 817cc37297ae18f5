using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Runtime.Placement;

namespace Lada.Tests.Jobs;

/// <summary>Several silos, of which the first holds the queue.</summary>
public class JobPlacementTests
{
    // Whether a silo remembers a grain's old place depends on the grain's id, so one download would prove little.
    private const int DownloadCount = 16;

    [Fact]
    public async Task Downloads_whose_grains_began_on_a_web_silo_run_once_a_fetch_silo_joins()
    {
        await using var site = new LoopbackSite();
        await using var first = new TestLada();
        first.Settings["LADA_ROLES"] = "web";
        await first.StartAsync();
        await using var second = await JoinAsync(first, roles: "web");
        var ids = new List<string>();
        for (var number = 0; number < DownloadCount; number++)
        {
            var id = await first.Admin.FetchAsync(site.Serve($"/{number}.bin", LoopbackSite.Noise(5000)));
            await ActivateDownloadAsync(id, caller: first, host: second);
            ids.Add(id);
        }

        await using var fetcher = await JoinAsync(first, roles: "web,fetch");

        await Wait.UntilAsync(async () => await first.Admin.TotalAsync("/api/downloads?state=done") == DownloadCount, "all are done");
        foreach (var id in ids)
        {
            var download = await second.Admin.JsonAsync($"/api/downloads/{id}");
            Assert.Contains(fetcher.Settings["LADA_SILO_PORT"], Assert.Single(download.Each("silo", "attempts")));
        }
    }

    private static Task<TestLada> JoinAsync(TestLada member, string roles)
    {
        var silo = new TestLada();
        silo.Settings["LADA_DATABASE"] = member.Database;
        silo.Settings["LADA_ARCHIVE"] = member.Archive.Root;
        silo.Settings["LADA_ROLES"] = roles;
        return silo.StartAsync();
    }

    // This happens by chance when someone opens a download's page, or the queue calls it, while no fetch silo is ready.
    private static async Task ActivateDownloadAsync(string id, TestLada caller, TestLada host)
    {
        var address = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        RequestContext.Set(IPlacementDirector.PlacementHintKey, address);
        await caller.Grains.Get<IDownloadGrain>(id).ListAttemptsAsync();
    }
}
