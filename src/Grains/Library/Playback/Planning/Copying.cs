using Lada.Grains.Library.Playback.Sources;

namespace Lada.Grains.Library.Playback.Planning;

/// <summary>Says whether a track can be put into segments as it is, whatever the player.</summary>
internal static class Copying
{
    private const double LargestSegmentBytes = 150e6;
    private const double LongestGapAtStart = 0.25;
    private const double LongestGapAtEnd = 1;

    private static readonly string[] VideoInMp4 = ["h264", "h264-10", "hevc", "hevc-10", "vp9", "vp9-10", "av1", "av1-10"];

    // By format, as RFC 6381 names them.
    private static readonly Dictionary<string, string> AudioInMp4 = new()
    {
        ["aac"] = "mp4a.40.2",
        ["aac-he"] = "mp4a.40.5",
        ["opus"] = "opus",
        ["flac"] = "flac",
        ["ac3"] = "ac-3",
        ["eac3"] = "ec-3",
    };

    public static string CodecNameOf(AudioTrack track) => AudioInMp4[track.Format];

    /// <returns>A sentence for the viewer; null if it can be copied.</returns>
    public static string? WhyNotVideo(MediaSource source, SegmentFormat format)
    {
        var video = source.Video!;
        if (format == SegmentFormat.Ts ? video.Format != "h264" : !VideoInMp4.Contains(video.Format))
        {
            return $"{FormatNames.Of(video.Format)} cannot be streamed as it is.";
        }

        if (video.IsRotated)
        {
            return "The picture has to be turned.";
        }

        if (video.Keyframes.Length == 0)
        {
            return "The file has no index to cut it by.";
        }

        if (video.End < source.Duration - LongestGapAtEnd)
        {
            return "The picture ends before the sound.";
        }

        var longest = SegmentMap.AtKeyframes(video.Keyframes, source.Duration).LongestLength();
        return longest * source.BitRate / 8 > LargestSegmentBytes ? "Its keyframes are too far apart to cut it by." : null;
    }

    /// <summary>A player waits for ever at a gap in the sound, and only converting fills one.</summary>
    public static bool SuitsAudio(MediaSource source, AudioTrack track, SegmentFormat format)
    {
        var fitsFormat = format == SegmentFormat.Ts ? track.Format == "aac" : AudioInMp4.ContainsKey(track.Format);
        return fitsFormat && track.Start <= LongestGapAtStart && track.End >= source.Duration - LongestGapAtEnd;
    }
}
