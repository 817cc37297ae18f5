using System.Text;
using Lada.Grains.Library.Media;

namespace Lada.Grains.Library.Playback.Sources;

/// <summary>Tells ffmpeg or ffprobe how to read a recording.</summary>
internal static class InputArguments
{
    /// <summary>
    /// The time of a disc's first picture, as ffmpeg sees it. ffmpeg seeks to a clip's start, and would pass over the first keyframe
    /// if it were told that start exactly.
    /// </summary>
    public const double LeadIn = 1;

    private static readonly string[] MpegOnly = ["-protocol_whitelist", "file,subfile,concat", "-format_whitelist", "concat,mpeg"];

    /// <param name="open">Opens a path of the archive, and gives its name for ffmpeg.</param>
    public static string[] Of(MediaInput input, FfmpegInput files, Func<string, string> open) => input.Clips switch
    {
        [] => [.. FfmpegInput.MediaOnly, "-i", open(input.Path)],
        [{ Duration: 0 } whole] => [.. MpegOnly, "-f", "mpeg", "-i", AddressOf(whole, open)],
        _ => [.. MpegOnly, "-f", "concat", "-safe", "0", "-i", files.Hold(ScriptOf(input, open))],
    };

    private static string AddressOf(Clip clip, Func<string, string> open)
    {
        var pieces = clip.Pieces.Select(piece => $"subfile,,start,{piece.Offset},end,{piece.Offset + piece.Length},,:{open(piece.Path)}");
        return $"concat:{string.Join('|', pieces)}";
    }

    // The concat demuxer puts the clips on one clock, and can seek because it is told each one's length.
    private static string ScriptOf(MediaInput input, Func<string, string> open)
    {
        List<string> lines = ["ffconcat version 1.0"];
        foreach (var track in input.Tracks)
        {
            lines.AddRange(["stream", $"exact_stream_id {track.StreamId}", $"stream_codec {track.Codec}"]);
            if (track.Language is not null)
            {
                lines.Add($"stream_meta language {track.Language}");
            }

            if (track.Setup is not null)
            {
                lines.Add($"stream_extradata {Convert.ToHexString(Encoding.ASCII.GetBytes(track.Setup))}");
            }
        }

        foreach (var clip in input.Clips)
        {
            lines.Add($"file '{AddressOf(clip, open)}'");
            lines.Add($"inpoint {FfmpegInput.Number(clip.ClockStart - LeadIn)}");
            lines.Add($"duration {FfmpegInput.Number(clip.Duration)}");
        }

        return string.Join('\n', lines) + '\n';
    }
}
