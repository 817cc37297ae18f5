using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Features.Youtube.Installing;

/// <summary>Keeps the yt-dlp of a silo with the fetch role current, also while nothing is being downloaded.</summary>
internal sealed class YtDlpUpkeep(OwnRoles roles, YtDlpProgram program, Chores chores) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(10);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => roles.Has(Role.Fetch)
        ? chores.RepeatAsync("Keeping yt-dlp current", Period, program.KeepCurrentAsync, stoppingToken)
        : Task.CompletedTask;
}
