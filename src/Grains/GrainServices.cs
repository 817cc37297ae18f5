using Lada.Grains.Archive;
using Lada.Grains.Archive.Scanning;
using Lada.Grains.Pictures;
using Lada.Grains.Storage;
using Lada.Grains.Tasks;
using Lada.Grains.Words;
using Lada.Grains.Youtube;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains;

internal static class GrainServices
{
    /// <summary>The host supplies the database, the archive's layout and the cache folder.</summary>
    public static IServiceCollection AddLadaGrains(this IServiceCollection services) => services
        .AddSingleton(TimeProvider.System)
        .AddSingleton<Sql>()
        .AddSingleton<ArchiveFiles>()
        .AddSingleton<PictureCache>()
        .AddSingleton<SearchTurns>()
        .AddSingleton<ITaskKind, ScanTask>()
        .AddYoutubeGrains();
}
