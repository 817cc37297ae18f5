using static System.Buffers.Binary.BinaryPrimitives;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Reads a fragmented MP4 of one track, as ffmpeg writes it. Each packet is a fragment: a moof box and its mdat.</summary>
internal sealed class Mp4FragmentReader(Stream input) : PacketReader
{
    private const int BoxHeaderLength = 8;
    private const int LargestBox = 256 << 20;

    // Reordered frames put a keyframe's decoding less than this before its showing, in seconds.
    private const double LongestReordering = 0.25;

    // Matroska rounds its times to milliseconds.
    private const double Rounding = 0.002;

    private byte[] buffer = new byte[64 << 10];
    private byte[] initialization = [];
    private int length;
    private double timescale;
    private int decodingDelay;

    public override byte[] Initialization => initialization;

    public override async ValueTask<Packet?> ReadAsync(CancellationToken cancel)
    {
        length = 0;
        while (true)
        {
            var start = length;
            if (!await AppendBoxAsync(cancel))
            {
                return null;
            }

            if (Mp4Fragment.IsBox(buffer.AsSpan(start), "moov"u8))
            {
                initialization = buffer[..length];
                timescale = ReadTimescale(initialization);
                length = 0;
            }
            else if (Mp4Fragment.IsBox(buffer.AsSpan(start), "mdat"u8))
            {
                return new Packet(buffer.AsMemory(0, length), Align(new Mp4Fragment(buffer.AsSpan(0, length))));
            }
        }
    }

    private static uint ReadTimescale(Span<byte> start)
    {
        var track = Mp4Fragment.Find(Mp4Fragment.Find(start, "moov"u8), "trak"u8);
        var header = Mp4Fragment.Find(Mp4Fragment.Find(track, "mdia"u8), "mdhd"u8);
        var hasLongTimes = header[0] == 1;
        return ReadUInt32BigEndian(header[(hasLongTimes ? 20 : 12)..]);
    }

    // hls.js places a segment by when its first frame is decoded, and moves the picture against the sound if that is far from the
    // playlist's time. With an uneven frame rate it can be seconds off, so decoding is moved to when the keyframe is shown.
    private double? Align(Mp4Fragment fragment)
    {
        if (!fragment.BeginsWithKeyframe)
        {
            fragment.DelayDecoding(decodingDelay);
            return null;
        }

        var shownAt = (fragment.DecodeTime + fragment.FirstOffset) / timescale;
        if ((fragment.FirstOffset - decodingDelay) / timescale is < -Rounding or > LongestReordering)
        {
            decodingDelay = fragment.FirstOffset;
        }

        fragment.DelayDecoding(decodingDelay);
        return shownAt;
    }

    private async ValueTask<bool> AppendBoxAsync(CancellationToken cancel)
    {
        MakeRoomFor(BoxHeaderLength);
        if (!await TryFillAsync(input, buffer.AsMemory(length, BoxHeaderLength), cancel))
        {
            return false;
        }

        var size = ReadInt32BigEndian(buffer.AsSpan(length));
        if (size is < BoxHeaderLength or > LargestBox)
        {
            throw new InvalidDataException("ffmpeg's output has a box of an impossible size.");
        }

        MakeRoomFor(size);
        var body = buffer.AsMemory(length + BoxHeaderLength, size - BoxHeaderLength);
        length += size;
        return await TryFillAsync(input, body, cancel);
    }

    private void MakeRoomFor(int count)
    {
        if (length + count > buffer.Length)
        {
            Array.Resize(ref buffer, Math.Max(length + count, 2 * buffer.Length));
        }
    }
}
