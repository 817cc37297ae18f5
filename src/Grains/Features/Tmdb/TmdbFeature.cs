using Lada.Grains.Jobs;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Tmdb;

internal static class TmdbFeature
{
    public static IServiceCollection AddTmdb(this IServiceCollection services) => services
        .AddSingleton<TmdbStore>()
        .AddSingleton<WantedWorks>()
        .AddSingleton<IJobKind, TmdbDownload>()
        .AddSingleton<IScanStep, TmdbDownload>()
        .AddSingleton<IFactLookups, TmdbDownload>();
}
