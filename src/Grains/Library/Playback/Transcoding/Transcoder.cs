using Lada.Grains.Library.Playback.Planning;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>
/// Decides which ffmpegs run for one rendition. Viewers who are near one another share one, and a far seek starts another.
/// Its grain calls it, so only one of its methods runs at a time.
/// </summary>
internal sealed class Transcoder(StreamJob job, TranscodeRunner runner, StreamCache cache, TranscodeSlots slots, TimeProvider time)
{
    /// <summary>A run that nobody has asked anything of for this long is stopped.</summary>
    public static readonly TimeSpan IdleLimit = TimeSpan.FromSeconds(30);

    private readonly SegmentMap map = SegmentMap.Of(job.Source, job.Rendition);
    private readonly List<TranscodeRun> runs = [];

    public bool IsRunning => Active().Count > 0;

    // How many segments a run may be short of the wanted one. From further back, starting anew is quicker.
    private int Reach => job.EncodesPicture() ? 1 : 4;

    /// <summary>Waits until the segment is in the cache.</summary>
    public async Task<SegmentOutcome> MakeAsync(int segment, CancellationToken cancel)
    {
        while (!IsCached(segment))
        {
            cancel.ThrowIfCancellationRequested();
            var run = Active().Find(one => one.Next <= segment && segment <= one.Next + Reach) ?? StartInPlaceOfOthers(segment);
            if (run is null)
            {
                return slots.Refusal(job);
            }

            try
            {
                await run.WaitForAsync(segment, cancel);
            }
            catch (OperationCanceledException)
            {
                YieldToWaitingRuns(run);
                throw;
            }

            // A run that began earlier may have failed on another part of the file.
            if (run.Failure is { } failure && run.First == segment && run.Next == segment)
            {
                return failure;
            }
        }

        KeepAheadOf(segment);
        return SegmentOutcome.Ready;
    }

    /// <summary>A player has been given this segment, and will want the following ones.</summary>
    public void KeepAheadOf(int segment)
    {
        var following = Enumerable.Range(segment + 1, Math.Max(0, map.Count - segment - 1));
        if (Active().Where(run => run.First <= segment + 1 && segment < run.Next).MinBy(run => run.Next) is { } leading)
        {
            leading.NoteAskedFor(segment);
            return;
        }

        // Only half the lead is looked at, so that a run which is started has more than one segment to make.
        var soonNeeded = following.TakeWhile(next => map.StartOf(next) <= map.StartOf(segment + 1) + (TranscodeRun.Lead / 2));
        var missing = soonNeeded.FirstOrDefault(next => !IsCached(next), -1);
        if (missing < 0)
        {
            return;
        }

        var run = Active().Find(one => one.Next <= missing && missing <= one.Next + Reach) ?? TryStart(missing);
        run?.NoteAskedFor(segment);
    }

    /// <summary>Stops the runs that nobody is waiting for, and that nobody has asked anything of for this long.</summary>
    public void StopIdle(TimeSpan idleTime)
    {
        foreach (var run in Active().Where(run => !run.HasWaiters && run.IdleTime >= idleTime))
        {
            run.Stop();
        }
    }

    /// <summary>When this returns, no ffmpeg is left.</summary>
    public Task StopAsync()
    {
        runs.ForEach(run => run.Stop());
        return Task.WhenAll(runs.Select(run => run.Ended));
    }

    private List<TranscodeRun> Active()
    {
        runs.RemoveAll(run => run.Ended.IsCompleted);
        return runs.FindAll(run => !run.Stopped.IsCompleted);
    }

    private bool IsCached(int segment) => File.Exists(cache.PathOf(job.Key(), StreamCache.NameOf(job, segment)))
        && (job.Rendition.Format == SegmentFormat.Ts || File.Exists(cache.PathOf(job.Key(), StreamCache.Initialization)));

    // After a seek, the run at the old place would only take the processor from the new one. If another viewer is there,
    // that one's next request starts it again.
    private TranscodeRun? StartInPlaceOfOthers(int segment)
    {
        StopIdle(TimeSpan.Zero);
        return TryStart(segment);
    }

    // The request at the new place of a seek can arrive before the one at the old place is given up.
    private void YieldToWaitingRuns(TranscodeRun abandoned)
    {
        if (!abandoned.HasWaiters && Active().Exists(run => run.HasWaiters))
        {
            abandoned.Stop();
        }
    }

    private TranscodeRun? TryStart(int segment)
    {
        var run = new TranscodeRun(segment, map, IsCached, time);
        if (!slots.TryTake(job, run))
        {
            return null;
        }

        runs.Add(run);
        _ = Task.Run(() => runner.RunAsync(job, map, run));
        return run;
    }
}
