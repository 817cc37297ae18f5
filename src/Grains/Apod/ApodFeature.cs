using Lada.Grains.Apod.Fetching;
using Lada.Grains.Archive.Scanning;
using Lada.Grains.Downloads;
using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Apod;

internal static class ApodFeature
{
    public static IServiceCollection AddApod(this IServiceCollection services) => services
        .AddSingleton<IScanner, DayScanner>()
        .AddSingleton<DayWalk>()
        .AddSingleton<ISourceKind, ApodSource>()
        .AddSingleton<IKindDetector, ApodDetector>()
        .AddSingleton<IDownloadKind, DayWalk>()
        .AddSingleton<IDownloadKind, AssetDownload>();
}
