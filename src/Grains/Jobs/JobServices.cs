using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Jobs.Programs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Platform.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Jobs;

internal static class JobServices
{
    public static IServiceCollection AddJobs(this IServiceCollection services) => services
        .AddSingleton<Gate>()
        .AddSingleton<OutboundHttp>()
        .AddSingleton<SourceSettingsReader>()
        .AddSingleton<SourceImport>()
        .AddSingleton<QueueStore>()
        .AddSingleton<QueueEdits>()
        .AddSingleton<SourceDownloads>()
        .AddSingleton<AttemptStore>()
        .AddSingleton<AttemptRunner>()
        .AddSingleton<SourceNotesStore>()
        .AddSingleton<HttpTransfer>()
        .AddSingleton<Webhook>()
        .AddSingleton<FetchPrograms>()
        .AddSingleton<IJobKind, FetchPrograms>()
        .AddSingleton<IJobKind, SyncDownload>()
        .AddSingleton<IJobKind, ImportTask>()
        .AddSingleton<Housekeeping>()
        .AddHostedService(provider => provider.GetRequiredService<Housekeeping>());
}
