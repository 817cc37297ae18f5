using Lada.Grains.Downloads.Orders;
using Lada.Grains.Downloads.Queue;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Downloads.Sources;
using Lada.Grains.Outbound;
using Lada.Grains.Programs;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Downloads;

internal static class DownloadServices
{
    public static IServiceCollection AddDownloads(this IServiceCollection services) => services
        .AddSingleton<Gate>()
        .AddSingleton<OutboundHttp>()
        .AddSingleton<OrderReader>()
        .AddSingleton<BulkOrders>()
        .AddSingleton<QueueStore>()
        .AddSingleton<QueueEdits>()
        .AddSingleton<AttemptStore>()
        .AddSingleton<AttemptRunner>()
        .AddSingleton<WorkFolders>()
        .AddSingleton<SourceNotesStore>()
        .AddSingleton<HttpTransfer>()
        .AddSingleton<Webhook>()
        .AddSingleton<IProgramCheck>(new FfmpegCheck())
        .AddSingleton<IDownloadKind, SyncDownload>()
        .AddSingleton<IDownloadKind, FileDownload>()
        .AddSingleton<ISingleKind, FileDownload>()
        .AddHostedService<Housekeeping>();
}
