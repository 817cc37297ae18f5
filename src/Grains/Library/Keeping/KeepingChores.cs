using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Retention;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Library.Keeping;

/// <summary>Starts scrubs, purges and retention rules when they are due, and undoes a deletion that a crash has cut off.</summary>
internal sealed class KeepingChores(
    OwnRoles roles,
    DamageAlerts alerts,
    ScanBreaks breaks,
    TrashMoves moves,
    PurgeTask purge,
    RetentionTask retention,
    Sql sql,
    IGrainFactory grains,
    Chores chores) : BackgroundService
{
    private static readonly TimeSpan Often = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    public async Task StartWhatIsDueAsync()
    {
        if (await purge.IsAnyDueAsync())
        {
            await StartUnlessWaitingAsync(PurgeTask.Request());
        }

        if (await retention.IsAnyDueAsync())
        {
            await StartUnlessWaitingAsync(RetentionTask.Request());
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        List<Task> running = [chores.RepeatAsync("Starting the scrub", Minute, () => grains.Get<IScrubGrain>().TickAsync(), stoppingToken)];
        if (roles.Has(Role.Fetch))
        {
            running.Add(chores.RepeatAsync("Reporting damage", Often, () => alerts.ReportAsync(stoppingToken), stoppingToken));
            running.Add(chores.RepeatAsync("Putting files back", Minute, () => RecoverAsync(stoppingToken), stoppingToken));
            running.Add(chores.RepeatAsync("Freeing space", Hour, StartWhatIsDueAsync, stoppingToken));
        }

        return Task.WhenAll(running);
    }

    private async Task RecoverAsync(CancellationToken cancel)
    {
        if (await sql.FirstAsync<bool>("SELECT EXISTS (SELECT FROM trash WHERE state = 'returning')"))
        {
            await using var pause = await breaks.BeginAsync(cancel);
            await moves.RecoverAsync(pause);
        }
    }

    private async Task StartUnlessWaitingAsync(JobRequest request)
    {
        var isWaiting = await sql.FirstAsync<bool>(
            $"SELECT true FROM downloads WHERE {JobSql.IsLocal} AND {JobSql.IsUnfinished} AND kind = @Kind", new { request.Kind });
        if (!isWaiting)
        {
            await grains.EnqueueAsync(request);
        }
    }
}
