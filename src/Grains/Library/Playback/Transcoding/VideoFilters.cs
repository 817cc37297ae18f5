using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Library.Playback.Sources;
using static Lada.Grains.Library.Media.FfmpegInput;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>The filters that turn any picture into progressive 8-bit frames at an even rate, with square pixels.</summary>
/// <param name="firstFrame">Counted from the recording's start, at the even rate.</param>
internal sealed class VideoFilters(StreamJob job, Quality quality, long firstFrame, bool isForVaapi)
{
    public const string Output = "[picture]";

    // A picture that stops more than this before its stated end is damaged.
    private const int LongestPadding = 5;

    /// <summary>The time from which frames are needed. Where the sound outlasts the picture, its last frame stays on the screen.</summary>
    public double DecodeFrom => Math.Max(0, Math.Min(firstFrame / Video.Rate.PerSecond(), Video.End - 1));

    private MediaSource Source => job.Source;

    private VideoTrack Video => job.Source.Video!;

    /// <summary>Filters that make an HDR picture look right on an ordinary screen; none for any other picture.</summary>
    public static string[] ToneMapping(VideoTrack video) => video.HdrTransfer is not { } transfer
        ? []
        :
        [
            // The colours are stated here, because zscale refuses a file that leaves one of them out.
            $"zscale=tin={transfer}:min=bt2020nc:pin=bt2020:t=linear:npl=100",
            "format=gbrpf32le",
            "zscale=p=bt709",
            "tonemap=hable:desat=0",
            "zscale=t=bt709:m=bt709:r=tv",
        ];

    public string Graph()
    {
        var (width, height) = quality.SizeOf(Video);
        string[] filters =
        [
            .. Deinterlacing(), .. Timing(), $"scale={width}:{height}:out_range=tv", "setsar=1", .. ToneMapping(Video), "format=yuv420p",
        ];
        var film = $"[0:{Video.Stream.Index}]{string.Join(',', filters)}";
        var ending = isForVaapi ? $",format=nv12,hwupload{Output}" : Output;
        if (job.BurntSubtitle is not { } subtitle)
        {
            return film + ending;
        }

        // A film's black bars are often cut off, and its subtitles still have the shape of the whole screen.
        var origin = subtitle.Files.Count == 0 ? Source.Origin : 0;
        var input = subtitle.Files.Count == 0 ? 0 : 1;
        var words = $"[{input}:{subtitle.Stream.Index}]setpts=PTS-({Number(origin)})/TB,"
            + $"scale={width}:{height}:force_original_aspect_ratio=decrease";
        return $"{film}[film];{words}[words];[film][words]overlay=(W-w)/2:H-h:eof_action=pass{ending}";
    }

    /// <summary>A player would guess the colours from the size, which scaling changes.</summary>
    public string[] ColourTags() => Video.IsRec601 && Video.HdrTransfer is null
        ? ["-colorspace", "smpte170m", "-color_range", "tv"]
        : ["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709", "-color_range", "tv"];

    // MPEG-2 changes between the two kinds of frames at will, so its first frame says little.
    private string[] Deinterlacing() =>
        Video.IsInterlaced || Video.Stream.Codec == "mpeg2video" ? ["bwdif=mode=send_frame:deint=interlaced"] : [];

    private string[] Timing()
    {
        var endsEarly = Video.End < Source.Duration - 1;
        var lastFrame = Math.Max(firstFrame + 1, (long)Math.Round(Source.Duration * Video.Rate.PerSecond()));
        return
        [
            $"setpts=PTS-({Number(Source.Origin)})/TB",

            // With an even rate each segment has the same number of frames, also where the source holds one picture for minutes.
            $"fps={Video.Rate}:start_time={Number(DecodeFrom)}",
            endsEarly ? "tpad=stop_mode=clone:stop=-1" : $"tpad=stop_mode=clone:stop_duration={LongestPadding}",
            $"trim=start_pts={firstFrame}:end_pts={lastFrame}",
        ];
    }
}
