using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Features.Maps.Replication;
using Lada.Grains.Features.Maps.Sea;
using Lada.Grains.Features.Maps.Tiles;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Maps;

internal static class MapsFeature
{
    public static IServiceCollection AddMaps(this IServiceCollection services) => services
        .AddSingleton<Atlas>()
        .AddSingleton<Osm2pgsql>()
        .AddSingleton<DiffImporter>()
        .AddSingleton<IImporter, OsmImporter>()
        .AddSingleton<IImporter, DiffImporter>()
        .AddSingleton<IImporter, WaterImporter>()
        .AddSingleton<DiffFolder>()
        .AddSingleton<ISourceKind, OsmSource>()
        .AddSingleton<IKindDetector, ReplicationDetector>()
        .AddSingleton<IJobKind, DiffDownload>()
        .AddSingleton<TileCache>()
        .AddSingleton<TileExpiry>()
        .AddSingleton<Easels>()
        .AddSingleton<MetatileRenderer>()
        .AddSingleton(_ => RenderQueue.ForThisMachine())
        .AddSingleton<IJobKind, PrerenderTask>()
        .AddHostedService<MapUpkeep>();
}
