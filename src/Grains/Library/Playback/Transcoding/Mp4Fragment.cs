using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>The timing of one fragment of an MP4, as ffmpeg writes it: with one track, and one run of samples.</summary>
internal readonly ref struct Mp4Fragment
{
    private const int BoxHeaderLength = 8;
    private const uint IsNoKeyframe = 0x10000;

    // The boxes tfhd and trun begin with their flags and one more number. The flags' bits say which fields of four bytes follow.
    private const int FirstField = 8;
    private const uint HasDefaultSampleFlags = 0x20;
    private const uint HasFirstSampleFlags = 0x4;

    // These come once for each sample.
    private const uint HasSampleFlags = 0x400;
    private const uint HasOffsets = 0x800;
    private const uint AllSampleFields = 0xF00;

    private readonly Span<byte> header;
    private readonly Span<byte> time;
    private readonly Span<byte> run;

    public Mp4Fragment(Span<byte> boxes)
    {
        var track = Find(Find(boxes, "moof"u8), "traf"u8);
        header = Find(track, "tfhd"u8);
        time = Find(track, "tfdt"u8)[4..];
        run = Find(track, "trun"u8);
    }

    public bool BeginsWithKeyframe
    {
        get
        {
            var flags = Read(run, HasFirstSampleFlags) ?? Read(run, HasSampleFlags) ?? Read(header, HasDefaultSampleFlags) ?? 0;
            return (flags & IsNoKeyframe) == 0;
        }
    }

    /// <summary>When its first sample is decoded, in the track's ticks.</summary>
    public long DecodeTime => ReadInt64BigEndian(time);

    /// <summary>How many ticks after that the sample is shown.</summary>
    public int FirstOffset => (int)(Read(run, HasOffsets) ?? 0);

    public static bool IsBox(ReadOnlySpan<byte> box, ReadOnlySpan<byte> type) => box[4..].StartsWith(type);

    /// <returns>The body of the first box of that type.</returns>
    public static Span<byte> Find(Span<byte> boxes, ReadOnlySpan<byte> type)
    {
        while (boxes.Length >= BoxHeaderLength)
        {
            var size = Math.Clamp(ReadInt32BigEndian(boxes), BoxHeaderLength, boxes.Length);
            if (IsBox(boxes, type))
            {
                return boxes[BoxHeaderLength..size];
            }

            boxes = boxes[size..];
        }

        throw new InvalidDataException("ffmpeg's output lacks a box that every MP4 has.");
    }

    /// <summary>Moves when its samples are decoded, and leaves when they are shown.</summary>
    public void DelayDecoding(int ticks)
    {
        if (ticks == 0 || PlaceOf(run, HasOffsets) is not { } first)
        {
            return;
        }

        WriteInt64BigEndian(time, DecodeTime + ticks);
        var sampleLength = 4 * BitOperations.PopCount(ReadUInt32BigEndian(run) & AllSampleFields);
        for (var place = first; place < run.Length; place += sampleLength)
        {
            WriteInt32BigEndian(run[place..], ReadInt32BigEndian(run[place..]) - ticks);
        }
    }

    private static int? PlaceOf(ReadOnlySpan<byte> box, uint field)
    {
        var present = ReadUInt32BigEndian(box);
        return (present & field) == 0 ? null : FirstField + (4 * BitOperations.PopCount(present & (field - 1)));
    }

    private static uint? Read(ReadOnlySpan<byte> box, uint field) =>
        PlaceOf(box, field) is { } place ? ReadUInt32BigEndian(box[place..]) : null;
}
