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
    private const int IdleNiceness = 19;

    private readonly BlockingCollection<Task> queue = [];
    private readonly int threadCount;
    private readonly bool isIdle;

    public LowPriorityScheduler()
        : this(Threads, isIdle: false)
    {
    }

    private LowPriorityScheduler(int threadCount, bool isIdle)
    {
        this.threadCount = threadCount;
        this.isIdle = isIdle;
        StartThreads();
    }

    public static int Threads => Math.Clamp(Environment.ProcessorCount, 2, 8);

    public override int MaximumConcurrencyLevel => threadCount;

    /// <summary>Threads that give way to all other work, on the processor and on the disk.</summary>
    public static LowPriorityScheduler Idle(int threads) => new(threads, isIdle: true);

    /// <summary>For when its threads may be stuck on a disk that has hung.</summary>
    public void ReplaceThreads() => StartThreads();

    public void Dispose() => queue.CompleteAdding();

    protected override void QueueTask(Task task)
    {
        try
        {
            queue.Add(task);
        }
        catch (InvalidOperationException)
        {
            // Work that was stuck on a disk can outlast the scheduler, and must still close its files.
            ThreadPool.QueueUserWorkItem(_ => TryExecuteTask(task));
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => queue;

    private void StartThreads()
    {
        for (var i = 0; i < threadCount; i++)
        {
            new Thread(Work) { IsBackground = true, Name = "Bulk work" }.Start();
        }
    }

    private void Work()
    {
        // On Linux this sets the calling thread alone; .NET's thread priorities do nothing there.
        _ = Libc.Nice(isIdle ? IdleNiceness : Niceness);
        if (isIdle)
        {
            Libc.UseDiskOnlyWhenIdle();
        }

        foreach (var task in queue.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
        }
    }
}
