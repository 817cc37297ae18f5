using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Downloads.Queue;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Downloads.Sources;
using Lada.Grains.Outbound;
using Lada.Grains.Programs;
using Lada.Grains.Tasks;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Downloads;

internal static class DownloadServices
{
    public static IServiceCollection AddDownloads(this IServiceCollection services) => services
        .AddSingleton<Gate>()
        .AddSingleton<OutboundHttp>()
        .AddSingleton<OrderReader>()
        .AddSingleton<BulkOrders>()
        .AddSingleton<KindDetection>()
        .AddSingleton<IKindDetector, FileDetector>()
        .AddSingleton<QueueStore>()
        .AddSingleton<QueueEdits>()
        .AddSingleton<SourceDownloads>()
        .AddSingleton<AttemptStore>()
        .AddSingleton<AttemptRunner>()
        .AddSingleton<WorkFolders>()
        .AddSingleton<SourceNotesStore>()
        .AddSingleton<HttpTransfer>()
        .AddSingleton<Webhook>()
        .AddSingleton<FetchPrograms>()
        .AddSingleton<ITaskKind, FetchPrograms>()
        .AddSingleton<IProgramCheck, FfmpegCheck>()
        .AddSingleton<IDownloadKind, SyncDownload>()
        .AddSingleton<IDownloadKind, FileDownload>()
        .AddSingleton<ISingleKind, FileDownload>()
        .AddHostedService<Housekeeping>();
}
