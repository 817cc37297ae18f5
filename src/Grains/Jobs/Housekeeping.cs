using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Jobs;

/// <summary>
/// The chores of a silo with the fetch role. Its call to the queue also brings that back after its own silo has died,
/// within seconds, where a reminder would take a minute.
/// </summary>
internal sealed class Housekeeping(
    OwnRoles roles,
    IGrainFactory grains,
    QueueEdits edits,
    Webhook webhook,
    Chores chores) : BackgroundService
{
    private static readonly TimeSpan Often = TimeSpan.FromSeconds(5);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => !roles.Has(Role.Fetch)
        ? Task.CompletedTask
        : Task.WhenAll(
            chores.RepeatAsync("Waking the download queue", Often, () => grains.Get<IQueueGrain>().WakeAsync(), stoppingToken),
            chores.RepeatAsync("Calling the webhook", Often, () => webhook.ReportAsync(stoppingToken), stoppingToken),
            chores.RepeatAsync("Pruning the download queue", TimeSpan.FromHours(1), edits.PruneAsync, stoppingToken));
}
