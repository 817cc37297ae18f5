using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Library.Scanning;

/// <summary>
/// Starts a scan once a root that the last one had to leave out answers again. It touches no disk itself.
/// </summary>
internal sealed class ScanAfterRecovery(ArchiveFiles archive, IGrainFactory grains, Chores chores, TimeProvider time)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    // A disk that hangs whenever it is scanned would otherwise keep Lada scanning without end.
    private static readonly TimeSpan LeastPause = TimeSpan.FromMinutes(15);

    private volatile List<GuardedDisk> leftOut = [];
    private DateTimeOffset notBefore;

    /// <summary>Each scan says which roots it has left out.</summary>
    public void WaitFor(IEnumerable<string> roots) => leftOut = [.. roots.Select(archive.Disks.Of)];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        chores.RepeatAsync("Scanning a disk that has recovered", Period, ScanIfRecoveredAsync, stoppingToken);

    private async Task ScanIfRecoveredAsync()
    {
        if (time.GetUtcNow() < notBefore || !leftOut.Exists(disk => disk.State == DiskState.Answering))
        {
            return;
        }

        await grains.Get<IScanGrain>().RequestAsync();
        notBefore = time.GetUtcNow() + LeastPause;
    }
}
