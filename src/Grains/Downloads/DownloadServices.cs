using Lada.Grains.Downloads.Orders;
using Lada.Grains.Downloads.Queue;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Downloads.Sources;
using Lada.Grains.Outbound;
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
        .AddSingleton<QueueStore>()
        .AddSingleton<QueueEdits>()
        .AddSingleton<SourceDownloads>()
        .AddSingleton<AttemptStore>()
        .AddSingleton<AttemptRunner>()
        .AddSingleton<SourceNotesStore>()
        .AddSingleton<HttpTransfer>()
        .AddSingleton<Webhook>()
        .AddSingleton<FetchPrograms>()
        .AddSingleton<ITaskKind, FetchPrograms>()
        .AddSingleton<IDownloadKind, SyncDownload>()
        .AddHostedService<Housekeeping>();
}
