using System.Data.Common;
using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Features.Maps.Search;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Maps;

/// <summary>At each start: finishes a cut-off diff, adds a missing index, and imports the demo's town.</summary>
internal sealed class MapUpkeep(
    IGrainFactory grains,
    DatabaseAddress database,
    Atlas atlas,
    DiffImporter diffs,
    IEnumerable<IImporter> importers,
    ArchiveFiles archive,
    MapOptions options,
    ILogger<MapUpkeep> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            if ((await atlas.GetAsync())?.Import is not null)
            {
                await diffs.FinishInterruptedAsync(stoppingToken);
                await using var session = await MapSession.OpenAsync(database, MapSession.Live, stoppingToken);
                await SearchIndex.IndexPostcodesAsync(session);
            }
            else if (options.IsDemo
                && archive.Locate(MapOptions.DemoExtract) is { } town
                && await grains.Get<IAtlasGrain>().FindLackAsync() is null)
            {
                await ImportTask.StartAsync(grains, importers.OfType<OsmImporter>().Single(), [town.RealPath]);
            }
        }
        catch (Exception failure) when (failure is DbException or TimeoutException or OrleansException or IOException)
        {
            log.LogWarning("The map could not be checked at the start; the next diff does so again: {Reason}", failure.Message);
        }
    }
}
