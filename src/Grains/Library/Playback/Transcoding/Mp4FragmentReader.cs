using static System.Buffers.Binary.BinaryPrimitives;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Reads a fragmented MP4 of one track, as ffmpeg writes it. Each packet is a fragment with one frame.</summary>
/// <param name="clock">For a copied picture. Sound and a converted picture run evenly, and keep their timing.</param>
internal sealed class Mp4FragmentReader(Stream input, FrameClock? clock) : PacketReader
{
    private const int LargestBox = 256 << 20;

    private readonly Queue<Mp4Sample> unread = new();
    private byte[] initialization = [];
    private double timescale;
    private int count;

    public override byte[] Initialization => initialization;

    public override async ValueTask<Packet?> ReadAsync(CancellationToken cancel)
    {
        var next = clock is null ? await ReadSampleAsync(cancel) : await ReadRetimedAsync(clock, cancel);
        if (next is not { } sample)
        {
            return null;
        }

        count++;
        return new Packet(Mp4Fragment.Write(sample, count), sample.IsKeyframe ? sample.ShownAt / timescale : null);
    }

    private static uint ReadTimescale(byte[] movie)
    {
        var track = Mp4Fragment.Find(Mp4Fragment.Find(movie, "moov"u8), "trak"u8);
        var header = Mp4Fragment.Find(Mp4Fragment.Find(track, "mdia"u8), "mdhd"u8);
        var hasLongTimes = header[0] == 1;
        return ReadUInt32BigEndian(header[(hasLongTimes ? 20 : 12)..]);
    }

    private async ValueTask<Mp4Sample?> ReadRetimedAsync(FrameClock frames, CancellationToken cancel)
    {
        while (frames.NeedsMore && await ReadSampleAsync(cancel) is { } sample)
        {
            frames.Add(sample);
        }

        return frames.Take();
    }

    private async ValueTask<Mp4Sample?> ReadSampleAsync(CancellationToken cancel)
    {
        byte[] description = [];
        while (unread.Count == 0 && await ReadBoxAsync(cancel) is { } box)
        {
            if (Mp4Fragment.IsBox(box, "mdat"u8))
            {
                Array.ForEach(Mp4Fragment.Read(description, box.AsMemory(Mp4Fragment.BoxHeaderLength)), unread.Enqueue);
                description = [];
            }
            else if (Mp4Fragment.IsBox(box, "moov"u8))
            {
                initialization = [.. description, .. box];
                timescale = ReadTimescale(box);
                description = [];
            }
            else
            {
                description = [.. description, .. box];
            }
        }

        return unread.TryDequeue(out var sample) ? sample : null;
    }

    private async ValueTask<byte[]?> ReadBoxAsync(CancellationToken cancel)
    {
        var header = new byte[Mp4Fragment.BoxHeaderLength];
        if (!await TryFillAsync(input, header, cancel))
        {
            return null;
        }

        var size = ReadInt32BigEndian(header);
        if (size is < Mp4Fragment.BoxHeaderLength or > LargestBox)
        {
            throw new InvalidDataException("ffmpeg's output has a box of an impossible size.");
        }

        var box = new byte[size];
        header.CopyTo(box, 0);
        return await TryFillAsync(input, box.AsMemory(header.Length), cancel) ? box : null;
    }
}
