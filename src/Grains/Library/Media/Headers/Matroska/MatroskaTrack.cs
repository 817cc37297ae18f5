using Lada.Grains.Library.Media.Headers.Codecs;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media.Headers.Matroska;

/// <summary>Reads one track's entry.</summary>
internal static class MatroskaTrack
{
    private const int VideoType = 1;
    private const int AudioType = 2;
    private const int SubtitleType = 17;
    private const int FramesOnlyScope = 1;
    private const int CompressionType = 0;

    /// <summary>Null for a kind of track or a codec that is not known here.</summary>
    public static MediaStream? Read(EbmlFields entry, int index)
    {
        var codecId = entry.Child(ElementId.CodecId).Text();
        var stream = entry.Child(ElementId.TrackType).Number() switch
        {
            VideoType => ReadVideo(entry, index, codecId),
            AudioType => ReadAudio(entry, index, codecId),
            SubtitleType => ReadSubtitle(index, codecId),
            _ => null,
        };
        if (stream is null || !HasPlainHeader(entry))
        {
            return null;
        }

        // Muxers leave out what has its default value, and the default language is English.
        var language = entry.Child(ElementId.Language).Text();
        return stream with
        {
            Language = FactsBuilder.LanguageOf(string.IsNullOrEmpty(language) ? "eng" : language),
            Title = Prose.Line(entry.Child(ElementId.Name).Text()),
            IsDefault = entry.Child(ElementId.FlagDefault).Number(byDefault: 1) != 0,
            IsForced = entry.Child(ElementId.FlagForced).Number() != 0,
        };
    }

    private static MediaStream? ReadVideo(EbmlFields entry, int index, string? codecId)
    {
        var codec = codecId switch
        {
            "V_MPEG4/ISO/AVC" => "h264",
            "V_MPEGH/ISO/HEVC" => "hevc",
            "V_AV1" => "av1",
            "V_VP8" => "vp8",
            "V_VP9" => "vp9",
            "V_MPEG2" => "mpeg2video",
            "V_MPEG4/ISO/ASP" or "V_MPEG4/ISO/SP" => "mpeg4",
            _ => null,
        };
        var video = entry.Child(ElementId.Video);

        // Only the later versions of ffprobe report a roll as a rotation.
        var roll = video.Child(ElementId.Projection).Child(ElementId.ProjectionPoseRoll).Float();
        if (codec is null || roll != 0)
        {
            return null;
        }

        var transfer = video.Child(ElementId.Colour).Child(ElementId.TransferCharacteristics).Number();
        var stated = new MediaStream(index, StreamKind.Video, codec)
        {
            Width = video.Child(ElementId.PixelWidth).SmallNumber(),
            Height = video.Child(ElementId.PixelHeight).SmallNumber(),
            IsHdr = ColourDescription.IsHdr(transfer),
        };
        return VideoCodecs.Check(stated, entry.Child(ElementId.CodecPrivate).Body);
    }

    private static MediaStream? ReadAudio(EbmlFields entry, int index, string? codecId)
    {
        var audio = entry.Child(ElementId.Audio);
        var codec = codecId switch
        {
            "A_AAC" => "aac",
            "A_AC3" => "ac3",
            "A_EAC3" => "eac3",
            "A_DTS" => "dts",
            "A_TRUEHD" => "truehd",
            "A_OPUS" => "opus",
            "A_VORBIS" => "vorbis",
            "A_FLAC" => "flac",
            "A_ALAC" => "alac",
            "A_MPEG/L2" => "mp2",
            "A_MPEG/L3" => "mp3",
            "A_PCM/INT/LIT" when audio.Child(ElementId.BitDepth).Number() == 16 => "pcm_s16le",
            "A_PCM/INT/LIT" when audio.Child(ElementId.BitDepth).Number() == 24 => "pcm_s24le",
            _ => null,
        };
        if (codec is null)
        {
            return null;
        }

        var channels = codec == "aac"
            ? AacHeader.Channels(entry.Child(ElementId.CodecPrivate).Body)
            : audio.Child(ElementId.Channels).SmallNumber(byDefault: 1);
        return new MediaStream(index, StreamKind.Audio, codec) { Channels = channels };
    }

    private static MediaStream? ReadSubtitle(int index, string? codecId)
    {
        var codec = codecId switch
        {
            "S_TEXT/UTF8" => "subrip",
            "S_TEXT/ASS" or "S_TEXT/SSA" or "S_ASS" or "S_SSA" => "ass",
            "S_HDMV/PGS" => "hdmv_pgs_subtitle",
            "S_VOBSUB" => "dvd_subtitle",
            "S_DVBSUB" => "dvb_subtitle",
            "D_WEBVTT/SUBTITLES" or "D_WEBVTT/CAPTIONS" => "webvtt",

            // This is mkvmerge's name for WebVTT. ffmpeg 5.1 lists such a track, but has no codec for it.
            "S_TEXT/WEBVTT" => "unknown",
            _ => null,
        };
        return codec is null ? null : new MediaStream(index, StreamKind.Subtitle, codec);
    }

    // mkvmerge compresses the frames of subtitles, which does no harm. Encryption or a compressed header does.
    private static bool HasPlainHeader(EbmlFields entry)
    {
        var encoding = entry.Child(ElementId.ContentEncodings).Child(ElementId.ContentEncoding);
        return encoding.Child(ElementId.ContentEncodingScope).Number(FramesOnlyScope) == FramesOnlyScope
            && encoding.Child(ElementId.ContentEncodingType).Number(CompressionType) == CompressionType;
    }
}
