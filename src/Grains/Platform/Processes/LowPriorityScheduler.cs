using System.Collections.Concurrent;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Platform.Processes;

/// <summary>
/// Threads for bulk work, which give way to pages and to PostgreSQL. Programs started from them inherit the priority.
/// They may block on a slow disk without starving the thread pool.
/// </summary>
internal sealed class LowPriorityScheduler : TaskScheduler, IDisposable
{
    private const int Niceness = 10;

    private readonly BlockingCollection<Task> queue = [];

    public LowPriorityScheduler()
    {
        for (var i = 0; i < MaximumConcurrencyLevel; i++)
        {
            new Thread(Work) { IsBackground = true, Name = "Bulk work" }.Start();
        }
    }

    public static int Threads => Math.Clamp(Environment.ProcessorCount, 2, 8);

    public override int MaximumConcurrencyLevel => Threads;

    /// <summary>Only once its tasks have ended.</summary>
    public void Dispose() => queue.CompleteAdding();

    protected override void QueueTask(Task task) => queue.Add(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => queue;

    private void Work()
    {
        // On Linux this sets the calling thread alone; .NET's thread priorities do nothing there.
        _ = Libc.Nice(Niceness);
        foreach (var task in queue.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
        }
    }
}
