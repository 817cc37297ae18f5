using Lada.Grains.Library.Playback.Planning;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>One ffmpeg on its way through a rendition, and who is waiting for it.</summary>
/// <param name="isCached">Says whether a segment is there already.</param>
internal sealed class TranscodeRun(int first, SegmentMap map, Predicate<int> isCached, TimeProvider time)
{
    /// <summary>How far it works beyond the segment that was last asked for, in seconds of the recording.</summary>
    public const double Lead = 30;

    private readonly Lock gate = new();
    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long lastAskedAt = time.GetTimestamp();
    private int wanted = first;
    private int made;
    private int waiters;

    public int First { get; } = first;

    /// <summary>The segment that it is making.</summary>
    public int Next => First + Volatile.Read(ref made);

    public bool HasWaiters => Volatile.Read(ref waiters) > 0;

    public TimeSpan IdleTime => HasWaiters ? TimeSpan.Zero : time.GetElapsedTime(Volatile.Read(ref lastAskedAt));

    /// <summary>It has been told to end, or has ended.</summary>
    public Task Stopped => stopped.Task;

    /// <summary>Its process is gone.</summary>
    public Task Ended => ended.Task;

    /// <summary>Why it has ended before the last segment, unless it was stopped.</summary>
    public SegmentOutcome? Failure { get; private set; }

    public void NoteAskedFor(int segment)
    {
        lock (gate)
        {
            wanted = Math.Max(wanted, segment);
            lastAskedAt = time.GetTimestamp();
            NotifyChange();
        }
    }

    /// <summary>Waits until it has made the segment, or has ended. The caller counts as waiting as soon as this is called.</summary>
    public async Task WaitForAsync(int segment, CancellationToken cancel)
    {
        Interlocked.Increment(ref waiters);
        try
        {
            NoteAskedFor(segment);
            await WaitUntilAsync(() => Next > segment || Ended.IsCompleted, cancel);
        }
        finally
        {
            Volatile.Write(ref lastAskedAt, time.GetTimestamp());
            Interlocked.Decrement(ref waiters);
        }
    }

    public void Advance()
    {
        lock (gate)
        {
            made++;
            NotifyChange();
        }
    }

    /// <summary>Holds ffmpeg back between two segments.</summary>
    /// <exception cref="OperationCanceledException">It has been stopped, or has run into segments that are finished.</exception>
    public async Task WaitUntilWantedAsync()
    {
        await WaitUntilAsync(() => Stopped.IsCompleted || map.StartOf(Next) <= map.StartOf(wanted + 1) + Lead, CancellationToken.None);
        if (isCached(Next))
        {
            Stop();
        }

        if (Stopped.IsCompleted)
        {
            throw new OperationCanceledException();
        }
    }

    public void Stop()
    {
        lock (gate)
        {
            stopped.TrySetResult();
            NotifyChange();
        }
    }

    public void End(SegmentOutcome? failure)
    {
        lock (gate)
        {
            Failure = failure;
            stopped.TrySetResult();
            ended.TrySetResult();
            NotifyChange();
        }
    }

    private void NotifyChange()
    {
        changed.SetResult();
        changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private async Task WaitUntilAsync(Func<bool> condition, CancellationToken cancel)
    {
        while (true)
        {
            Task nextChange;
            lock (gate)
            {
                if (condition())
                {
                    return;
                }

                nextChange = changed.Task;
            }

            await nextChange.WaitAsync(cancel);
        }
    }
}
