using Lada.Grains.Library.Media.Headers.Audio;
using Lada.Grains.Library.Media.Headers.Codecs;

namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>Reads a track's sample description, which names its codec.</summary>
internal static class Mp4Codecs
{
    private const int VideoFieldsLength = 78;

    /// <summary>Null for a codec that is not known here.</summary>
    public static MediaStream? Read(Box description, Mp4Track track, int index, FileSlice content)
    {
        if (track.Handler == "vide")
        {
            return ReadVideo(description, index);
        }

        if (track.Handler == "soun")
        {
            var sound = ReadSound(description, track, content);
            return sound is null ? null : sound with { Index = index };
        }

        var codec = description.Type switch
        {
            "tx3g" or "text" => "mov_text",
            "mp4s" when track.Handler == "subp" && IsVobSub(description) => "dvd_subtitle",
            _ => null,
        };
        return codec is null ? null : new MediaStream(index, StreamKind.Subtitle, codec);
    }

    private static bool IsVobSub(Box description) =>
        DecoderConfig.Read(description.Children(skipped: 8)["esds"]).ObjectType == DecoderConfig.VobSub;

    private static MediaStream? ReadVideo(Box description, int index)
    {
        var parts = description.Children(VideoFieldsLength);
        var codec = description.Type switch
        {
            "avc1" or "avc3" => "h264",
            "hvc1" or "hev1" => "hevc",
            "av01" => "av1",
            "vp09" => "vp9",
            "mp4v" when DecoderConfig.Read(parts["esds"]).ObjectType == DecoderConfig.Mpeg4Video => "mpeg4",
            _ => null,
        };
        if (codec is null)
        {
            return null;
        }

        var stated = new MediaStream(index, StreamKind.Video, codec)
        {
            Width = (int)description.Body.BigEndian(24, 2),
            Height = (int)description.Body.BigEndian(26, 2),
            IsHdr = ColourDescription.IsHdr(TransferOf(parts)),
        };
        var configuration = codec switch
        {
            "h264" => parts["avcC"],
            "hevc" => parts["hvcC"],
            "av1" => parts["av1C"],
            _ => parts.Absent,
        };
        return VideoCodecs.Check(stated, configuration.Body);
    }

    private static long TransferOf(BoxList parts)
    {
        long transfer = 0;
        foreach (var box in parts.All)
        {
            if (box.Type == "colr" && box.Body.Code(0) is "nclx" or "nclc")
            {
                transfer = box.Body.BigEndian(6, 2);
            }
            else if (box.Type == "vpcC" && box.Body.Byte(0) == 1)
            {
                transfer = box.Body.Byte(8);
            }
        }

        return transfer;
    }

    // The description's own count of channels is 2 in most files, whatever they hold.
    private static MediaStream? ReadSound(Box description, Mp4Track track, FileSlice content)
    {
        var version = description.Body.BigEndian(8, 2);
        if (version > 1)
        {
            return null;
        }

        // QuickTime has four more fields, and wraps the codec's boxes in one more.
        var parts = description.Children(skipped: version == 0 ? 28 : 44);
        if (parts["wave"].Exists)
        {
            parts = parts["wave"].Children();
        }

        var statedChannels = (int)description.Body.BigEndian(16, 2);
        var hasSixteenBits = description.Body.BigEndian(18, 2) == 16;
        return description.Type switch
        {
            "mp4a" => ReadMpegSound(DecoderConfig.Read(parts["esds"]), track, content),
            "ac-3" => Sound("ac3", DolbyChannels(parts["dac3"].Body.Byte(1) >> 2)),
            "ec-3" => Sound("eac3", EnhancedDolbyChannels(parts["dec3"].Body)),
            "Opus" => Sound("opus", parts["dOps"].Body.Byte(1)),
            "fLaC" => Sound("flac", FlacReader.ChannelsOf(parts["dfLa"].Body.From(8))),
            "alac" => Sound("alac", parts["alac"].Body.Byte(13)),
            "sowt" when hasSixteenBits => Sound("pcm_s16le", statedChannels),
            "twos" when hasSixteenBits => Sound("pcm_s16be", statedChannels),
            _ => null,
        };
    }

    private static MediaStream? ReadMpegSound(DecoderConfig config, Mp4Track track, FileSlice content)
    {
        if (config.ObjectType == DecoderConfig.Aac)
        {
            return Sound("aac", AacHeader.Channels(config.CodecHeader));
        }

        if (config.ObjectType is not (DecoderConfig.Mpeg1Audio or DecoderConfig.Mpeg2Audio))
        {
            return null;
        }

        var firstFrame = Mp3Frame.At(content, track.ChunkOffset(0));
        return firstFrame is { } frame ? Sound("mp3", frame.Channels) : null;
    }

    /// <param name="layout">Ends in three bits for the arrangement of speakers, and one for low frequencies.</param>
    private static int DolbyChannels(int layout)
    {
        ReadOnlySpan<int> speakers = [2, 1, 2, 3, 3, 4, 4, 5];
        return speakers[(layout >> 1) & 7] + (layout & 1);
    }

    // Channels beyond 5.1 are in further substreams, which only decoding adds up reliably.
    private static int EnhancedDolbyChannels(FileSlice record)
    {
        var furtherStreams = record.Byte(1) & 7;
        var dependentStreams = (record.Byte(4) >> 1) & 0xF;
        return furtherStreams + dependentStreams == 0 ? DolbyChannels(record.Byte(3)) : 0;
    }

    private static MediaStream Sound(string codec, int channels) =>
        new(0, StreamKind.Audio, codec) { Channels = channels };
}
