namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>The most urgent first.</summary>
internal enum Urgency
{
    /// <summary>Someone has no tile to look at.</summary>
    Waiting,

    /// <summary>Someone has been sent a stale one.</summary>
    Renewal,
    Bulk,
}

/// <summary>One silo's renders. Background work leaves a place free, so that someone who waits never waits for it.</summary>
/// <param name="places">How many run at once.</param>
/// <param name="longest">How many of each urgency may be queued.</param>
internal sealed class RenderQueue(int places, int longest)
{
    private readonly Lock gate = new();
    private readonly List<Job> queued = [];
    private int running;
    private int runningInBackground;

    /// <summary>Each render holds a connection of the pool and 16 MB of pixels.</summary>
    public static RenderQueue ForThisMachine()
    {
        var places = Math.Clamp(Environment.ProcessorCount, 2, 8);
        return new RenderQueue(places, 24 * places);
    }

    /// <returns>Null if the queue is full.</returns>
    public Job? TryAdd(Urgency urgency, Func<Task> work)
    {
        lock (gate)
        {
            if (queued.Count(other => other.Urgency == urgency) >= longest)
            {
                return null;
            }

            var job = new Job(work) { Urgency = urgency };
            queued.Add(job);
            StartNext();
            return job;
        }
    }

    public void Hurry(Job job, Urgency urgency)
    {
        lock (gate)
        {
            job.Urgency = (Urgency)Math.Min((int)job.Urgency, (int)urgency);
            StartNext();
        }
    }

    private void StartNext()
    {
        while (running < places && queued.MinBy(job => job.Urgency) is { } job
            && (job.Urgency == Urgency.Waiting || runningInBackground < places - 1))
        {
            var background = job.Urgency == Urgency.Waiting ? 0 : 1;
            queued.Remove(job);
            (running, runningInBackground) = (running + 1, runningInBackground + background);
            _ = Task.Run(job.Work).ContinueWith(work => End(job, work, background), TaskScheduler.Default);
        }
    }

    private void End(Job job, Task work, int background)
    {
        lock (gate)
        {
            (running, runningInBackground) = (running - 1, runningInBackground - background);
            StartNext();
        }

        job.Outcome.SetResult(work.Exception?.GetBaseException());
    }

    internal sealed class Job(Func<Task> work)
    {
        public Func<Task> Work => work;

        public Urgency Urgency { get; set; }

        /// <summary>Its fault, or null.</summary>
        public TaskCompletionSource<Exception?> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
