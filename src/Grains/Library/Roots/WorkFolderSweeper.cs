using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Library.Roots;

/// <summary>Removes the work folders of downloads that have ended. Only a silo with the fetch role may write to the archive.</summary>
internal sealed class WorkFolderSweeper(OwnRoles roles, WorkFolders folders, Chores chores) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (roles.Has(Role.Fetch))
        {
            await chores.RepeatAsync("Removing old work folders", Period, folders.SweepAsync, stoppingToken);
        }
    }
}
