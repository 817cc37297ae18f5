using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Library.Repair;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Files;

internal static class FilesFeature
{
    public static IServiceCollection AddFileDownloads(this IServiceCollection services) => services
        .AddSingleton<IKindDetector, FileDetector>()
        .AddSingleton<IJobKind, FileDownload>()
        .AddSingleton<IRefetcher, FileRefetcher>()
        .AddSingleton<ISingleKind, FileDownload>();
}
