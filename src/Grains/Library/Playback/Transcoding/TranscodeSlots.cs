namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Limits how many ffmpegs a silo runs for players.</summary>
internal sealed class TranscodeSlots(StreamingOptions options)
{
    // Copying, and converting sound, cost little but a process.
    private const int MostLightRuns = 48;

    // A player asks for a segment every few seconds, so this one has paused or left.
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(12);

    private readonly Lock gate = new();
    private readonly List<TranscodeRun> transcodes = [];
    private readonly List<TranscodeRun> lightRuns = [];

    /// <summary>The slot is free again when the run stops.</summary>
    public bool TryTake(StreamJob job, TranscodeRun run)
    {
        var holders = job.EncodesPicture() ? transcodes : lightRuns;
        lock (gate)
        {
            holders.RemoveAll(holder => holder.Stopped.IsCompleted);
            if (holders.Count >= LimitFor(job))
            {
                if (holders.Find(holder => holder.IdleTime > IdleTime) is not { } idle)
                {
                    return false;
                }

                idle.Stop();
            }

            holders.Add(run);
            return true;
        }
    }

    public SegmentOutcome Refusal(StreamJob job)
    {
        var reason = (job.EncodesPicture(), LimitFor(job)) switch
        {
            (true, 0) => "This video would have to be converted, and that is turned off (LADA_TRANSCODES). Play it in VLC.",
            (true, var limit) => $"Lada is busy: it converts as many videos as it may at once, which is {limit}. "
                + "Try again when one has ended, or play this in VLC.",
            _ => "Lada is busy with too many streams. Try again in a moment.",
        };
        return new SegmentOutcome(SegmentState.Busy, reason);
    }

    private int LimitFor(StreamJob job) => job.EncodesPicture() ? options.MostTranscodes : MostLightRuns;
}
