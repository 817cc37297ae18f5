namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// The queue and the threads of one disk. Threads are made on demand and end when idle. Whoever uses this class
/// holds the lock of <paramref name="gate"/>.
/// </summary>
internal sealed class DiskThreads(object gate)
{
    public const int MostThreads = 8;

    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(10);

    private readonly Queue<DiskCall> queued = [];
    private readonly List<DiskCall> running = [];
    private int threads;

    public IReadOnlyCollection<DiskCall> Queued => queued;

    public IReadOnlyList<DiskCall> Running => running;

    public void Add(DiskCall call)
    {
        queued.Enqueue(call);
        Monitor.Pulse(gate);
        StartThreadIfNeeded();
    }

    /// <summary>Takes calls out of the queue, so that they never run.</summary>
    public void Drop(Predicate<DiskCall> isDropped)
    {
        var kept = queued.Where(call => !isDropped(call)).ToList();
        queued.Clear();
        kept.ForEach(queued.Enqueue);
    }

    /// <summary>
    /// Stops counting the busy threads, so that others take their place. Each ends if its call returns.
    /// </summary>
    public void WriteOffRunning()
    {
        threads -= running.Count;
        running.Clear();
        StartThreadIfNeeded();
    }

    private void StartThreadIfNeeded()
    {
        var idleThreads = threads - running.Count;
        if (queued.Count > idleThreads && threads < MostThreads)
        {
            new Thread(Work) { IsBackground = true, Name = "Disk" }.UnsafeStart();
            threads++;
        }
    }

    private void Work()
    {
        var call = TakeNext(finished: null);
        while (call is not null)
        {
            call.Run();
            call = TakeNext(call);
        }
    }

    /// <returns>Null if the thread is to end.</returns>
    private DiskCall? TakeNext(DiskCall? finished)
    {
        lock (gate)
        {
            if (finished is not null && !Finish(finished))
            {
                return null;
            }

            var isWoken = true;
            while (queued.Count == 0 && isWoken)
            {
                isWoken = Monitor.Wait(gate, IdleLife);
            }

            if (!queued.TryDequeue(out var next))
            {
                threads--;
                return null;
            }

            running.Add(next);
            return next;
        }
    }

    /// <returns>False if the call's thread has been written off.</returns>
    private bool Finish(DiskCall call)
    {
        var isCounted = running.Remove(call);
        if (call.Complete() is { } unwanted)
        {
            call.Disk.DisposeLater(unwanted);
        }

        return isCounted;
    }
}
