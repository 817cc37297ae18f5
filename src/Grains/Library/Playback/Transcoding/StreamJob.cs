using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Library.Playback.Sources;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>One rendition of one recording. Each request carries it, so that any silo can take the work up.</summary>
[GenerateSerializer, Immutable, Alias("stream-job")]
internal sealed record StreamJob(MediaSource Source, Rendition Rendition, PictureSubtitle? BurntSubtitle = null)
{
    /// <summary>It names the grain, and the folder of the segments.</summary>
    public string Key() => $"{Source.Stamp}-{Rendition.Name()}{BurntSubtitle?.Stamp}";

    public bool EncodesPicture() => Rendition is VideoRendition { Quality: not null };
}

internal enum SegmentState
{
    Ready,

    /// <summary>It is still being made. Ask again.</summary>
    Pending,

    /// <summary>The silo runs as many conversions as it may.</summary>
    Busy,

    /// <summary>ffmpeg has refused the file.</summary>
    Unplayable,

    /// <summary>Something else has failed, and a later try may work.</summary>
    Unavailable,
}

/// <param name="Reason">For the viewer.</param>
[GenerateSerializer, Immutable, Alias("segment-outcome")]
internal sealed record SegmentOutcome(SegmentState State, string? Reason = null)
{
    public static readonly SegmentOutcome Ready = new(SegmentState.Ready);
    public static readonly SegmentOutcome Pending = new(SegmentState.Pending);
}
