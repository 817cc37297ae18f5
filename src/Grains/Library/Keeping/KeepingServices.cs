using Lada.Grains.Jobs;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Repair;
using Lada.Grains.Library.Retention;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Trash;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Library.Keeping;

internal static class KeepingServices
{
    /// <summary>Checksums, repairs, the trash and retention rules.</summary>
    public static IServiceCollection AddKeeping(this IServiceCollection services) => services
        .AddChecksums()
        .AddSingleton<FileSwap>()
        .AddSingleton<IRefetcher, EntryRefetcher>()
        .AddJob<RefetchDownload>()
        .AddJob<BackupRepairTask>()
        .AddSingleton<DeletionPlanner>()
        .AddSingleton<TrashMoves>()
        .AddSingleton<TrashBin>()
        .AddJob<DeleteTask>()
        .AddJob<PurgeTask>()
        .AddSingleton<IScanStep, FinishedScan>()
        .AddSingleton<SourceItems>()
        .AddSingleton<RetentionPlanner>()
        .AddJob<RetentionTask>()
        .AddSingleton<KeepingChores>()
        .AddHostedService(provider => provider.GetRequiredService<KeepingChores>());

    private static IServiceCollection AddChecksums(this IServiceCollection services) => services
        .AddSingleton<ChecksumStore>()
        .AddSingleton<ChecksumListing>()
        .AddSingleton<DamageAlerts>()
        .AddSingleton<IScanStep, NewChecksums>()
        .AddVerifyTask(VerifyTask.ByHand)
        .AddVerifyTask(VerifyTask.Scrub)
        .AddVerifyTask(VerifyTask.NewFiles)
        .AddJob<CopyCheckTask>();

    private static IServiceCollection AddVerifyTask(this IServiceCollection services, string kind) =>
        services.AddSingleton<IJobKind>(provider => ActivatorUtilities.CreateInstance<VerifyTask>(provider, kind));

    private static IServiceCollection AddJob<TJob>(this IServiceCollection services)
        where TJob : class, IJobKind =>
        services.AddSingleton<TJob>().AddSingleton<IJobKind>(provider => provider.GetRequiredService<TJob>());
}
