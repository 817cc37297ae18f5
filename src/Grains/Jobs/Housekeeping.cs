using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Jobs;

/// <summary>
/// The queue's chores on each silo. The call to the queue also brings that back after its own silo has died,
/// within seconds, where a reminder would take a minute.
/// </summary>
internal sealed class Housekeeping(OwnRoles roles, IGrainFactory grains, QueueEdits edits, Webhook webhook, Sql sql, Chores chores)
    : BackgroundService
{
    private static readonly TimeSpan Often = TimeSpan.FromSeconds(5);

    /// <summary>Deletes old downloads, and then the attempts of every job that has left the queue.</summary>
    public async Task PruneAsync()
    {
        await edits.PruneAsync();
        var orphans = await sql.ListAsync<string>($"{GrainKeys.SelectIdsWithState("download")} EXCEPT SELECT id FROM downloads");
        foreach (var id in orphans)
        {
            await grains.Get<IDownloadGrain>(id).ForgetAsync();
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        List<Task> running =
        [
            chores.RepeatAsync("Waking the queue", Often, () => grains.Get<IQueueGrain>().WakeAsync(), stoppingToken),
            chores.RepeatAsync("Pruning the queue", TimeSpan.FromHours(1), PruneAsync, stoppingToken),
        ];
        if (roles.Has(Role.Fetch))
        {
            running.Add(chores.RepeatAsync("Calling the webhook", Often, () => webhook.ReportAsync(stoppingToken), stoppingToken));
        }

        return Task.WhenAll(running);
    }
}
