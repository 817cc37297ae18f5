using Lada.Grains.Downloads;
using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Imports;
using Lada.Grains.Maps.Data;
using Lada.Grains.Maps.Replication;
using Lada.Grains.Maps.Sea;
using Lada.Grains.Maps.Tiles;
using Lada.Grains.Tasks;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Maps;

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
        .AddSingleton<IDownloadKind, DiffDownload>()
        .AddSingleton<TileCache>()
        .AddSingleton<TileExpiry>()
        .AddSingleton<Easels>()
        .AddSingleton<MetatileRenderer>()
        .AddSingleton(_ => RenderQueue.ForThisMachine())
        .AddSingleton<ITaskKind, PrerenderTask>()
        .AddHostedService<MapUpkeep>();
}
