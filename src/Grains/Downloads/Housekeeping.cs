using Lada.Grains.Downloads.Queue;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Roles;
using Lada.Grains.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Downloads;

/// <summary>
/// The chores of a silo with the fetch role. Its call to the queue also brings that back after its own silo has died,
/// within seconds, where a reminder would take a minute.
/// </summary>
internal sealed class Housekeeping(
    OwnRoles roles,
    IGrainFactory grains,
    QueueEdits edits,
    WorkFolders folders,
    Webhook webhook,
    TimeProvider time,
    ILogger<Housekeeping> log) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) => !roles.Has(Role.Fetch)
        ? Task.CompletedTask
        : Task.WhenAll(
            RepeatAsync(TimeSpan.FromSeconds(5), () => grains.Get<IQueueGrain>().WakeAsync(), stoppingToken),
            RepeatAsync(TimeSpan.FromSeconds(5), folders.SweepAsync, stoppingToken),
            RepeatAsync(TimeSpan.FromSeconds(5), () => webhook.ReportAsync(stoppingToken), stoppingToken),
            RepeatAsync(TimeSpan.FromHours(1), edits.PruneAsync, stoppingToken));

    private async Task RepeatAsync(TimeSpan period, Func<Task> chore, CancellationToken stop)
    {
        string? lastFailure = null;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await chore();
                lastFailure = null;
            }
            catch (Exception failure)
            {
                if (failure.Message != lastFailure && !stop.IsCancellationRequested)
                {
                    log.LogWarning("A chore of the download queue failed, and will be tried again: {Reason}", failure.Message);
                }

                lastFailure = failure.Message;
            }

            await Task.Delay(period, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
