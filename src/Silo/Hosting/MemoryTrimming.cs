using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;

namespace Lada.Silo.Hosting;

/// <summary>
/// Gives memory back to the system once Lada is quiet. The collector and malloc keep what a burst of work has needed, and a
/// household's server rests for most of the day.
/// </summary>
internal sealed class MemoryTrimming(Chores chores) : BackgroundService
{
    private const long MostWhenQuiet = 4 << 20;
    private const long WorthTrimming = 16 << 20;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private long allocatedAtLook;
    private long allocatedAtTrim;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        chores.RepeatAsync("Giving memory back", Period, TrimIfQuiet, stoppingToken);

    private Task TrimIfQuiet()
    {
        var allocated = GC.GetTotalAllocatedBytes();
        if (allocated - allocatedAtLook < MostWhenQuiet && allocated - allocatedAtTrim > WorthTrimming)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            _ = Libc.TrimHeap(0);
            allocatedAtTrim = allocated;
        }

        allocatedAtLook = allocated;
        return Task.CompletedTask;
    }
}
