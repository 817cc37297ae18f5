using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Downloads;

internal static class FilesFeature
{
    public static IServiceCollection AddFileDownloads(this IServiceCollection services) => services
        .AddSingleton<IKindDetector, FileDetector>()
        .AddSingleton<IDownloadKind, FileDownload>()
        .AddSingleton<ISingleKind, FileDownload>();
}
