namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>
/// Makes each frame of a copied picture last until the next one is shown. In ffmpeg's MP4 it lasts until the next one is decoded.
/// Where a picture stands still, a browser then finds a hole in what it has loaded, and waits there for ever.
/// </summary>
internal sealed class FrameClock
{
    // A decoder holds at most 16 frames back, so the frame that is shown next is no further away than this.
    private const int Reach = 17;

    private readonly Queue<Mp4Sample> waiting = new();
    private readonly Queue<long> lastShownTimes = new();
    private long decodeTime;

    /// <summary>True while the next frame's timing depends on frames that have not come yet.</summary>
    public bool NeedsMore => waiting.Count <= Reach;

    public void Add(Mp4Sample frame) => waiting.Enqueue(frame);

    /// <summary>The next frame with its new timing, or null if none is waiting.</summary>
    public Mp4Sample? Take()
    {
        long[] coming = [.. waiting.Select(sample => sample.ShownAt)];
        if (!waiting.TryDequeue(out var frame))
        {
            return null;
        }

        // hls.js places a segment by when its first frame is decoded. Some frames after a keyframe may be shown before it.
        var start = frame.IsKeyframe || lastShownTimes.Count == 0 ? coming.Min() : decodeTime;
        var later = lastShownTimes.Concat(coming).Where(time => time > frame.ShownAt);
        var duration = later.DefaultIfEmpty(frame.ShownAt + frame.Duration).Min() - frame.ShownAt;
        decodeTime = start + duration;
        lastShownTimes.Enqueue(frame.ShownAt);
        if (lastShownTimes.Count > Reach)
        {
            lastShownTimes.Dequeue();
        }

        return frame with { DecodedAt = start, Duration = (int)duration };
    }
}
