using Lada.Grains.Features.Apod.Fetching;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Apod;

internal static class ApodFeature
{
    public static IServiceCollection AddApod(this IServiceCollection services) => services
        .AddSingleton<IArtworkSource, ApodArtwork>()
        .AddSingleton<IScanner, DayScanner>()
        .AddSingleton<DayWalk>()
        .AddSingleton<ISourceKind, ApodSource>()
        .AddSingleton<IKindDetector, ApodDetector>()
        .AddSingleton<IJobKind, DayWalk>()
        .AddSingleton<IJobKind, AssetDownload>();
}
