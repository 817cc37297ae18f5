using static System.Buffers.Binary.BinaryPrimitives;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>A frame of picture or sound in an MP4. Its times are in the track's ticks.</summary>
internal readonly record struct Mp4Sample(long DecodedAt, long ShownAt, int Duration, int Flags, ReadOnlyMemory<byte> Bytes)
{
    private const int IsNoKeyframe = 0x10000;

    public bool IsKeyframe => (Flags & IsNoKeyframe) == 0;
}

/// <summary>Reads and writes the fragments of an MP4 with one track. Each is a moof box that describes samples, and their data.</summary>
internal static class Mp4Fragment
{
    public const int BoxHeaderLength = 8;

    // The boxes tfhd and trun begin with flags, whose bits say which fields follow.
    private const int HasBaseOffset = 0x1;
    private const int HasDescription = 0x2;
    private const int HasDefaultDuration = 0x8;
    private const int HasDefaultSize = 0x10;
    private const int HasDefaultFlags = 0x20;
    private const int CountsFromFragment = 0x20000;
    private const int HasDataOffset = 0x1;
    private const int HasFirstFlags = 0x4;
    private const int HasDurations = 0x100;
    private const int HasSizes = 0x200;
    private const int HasFlags = 0x400;
    private const int HasOffsets = 0x800;

    // In tfdt this stands for a time of 64 bits, and in trun for offsets that may be negative.
    private const int Version1 = 0x01000000;

    /// <param name="description">A moof box as ffmpeg writes it, with one run of samples.</param>
    /// <param name="data">The body of the mdat box after it.</param>
    /// <returns>In the order of decoding.</returns>
    public static Mp4Sample[] Read(ReadOnlySpan<byte> description, ReadOnlyMemory<byte> data)
    {
        var track = Find(Find(description, "moof"u8), "traf"u8);
        var header = new Fields(Find(track, "tfhd"u8));
        header.Next();
        header.NextIf(HasBaseOffset);
        header.NextIf(HasBaseOffset);
        header.NextIf(HasDescription);
        var usualDuration = header.NextIf(HasDefaultDuration) ?? 0;
        var usualSize = header.NextIf(HasDefaultSize) ?? 0;
        var usualFlags = header.NextIf(HasDefaultFlags) ?? 0;

        var run = new Fields(Find(track, "trun"u8));
        var samples = new Mp4Sample[run.Next()];
        run.NextIf(HasDataOffset);
        var firstFlags = run.NextIf(HasFirstFlags);
        var time = ReadInt64BigEndian(Find(track, "tfdt"u8)[4..]);
        for (var i = 0; i < samples.Length; i++)
        {
            var duration = run.NextIf(HasDurations) ?? usualDuration;
            var size = run.NextIf(HasSizes) ?? usualSize;
            var flags = run.NextIf(HasFlags) ?? (i == 0 ? firstFlags : null) ?? usualFlags;
            var offset = run.NextIf(HasOffsets) ?? 0;
            samples[i] = new Mp4Sample(time, time + offset, duration, flags, data[..size]);
            data = data[size..];
            time += duration;
        }

        return samples;
    }

    public static bool IsBox(ReadOnlySpan<byte> box, ReadOnlySpan<byte> type) => box[4..].StartsWith(type);

    /// <returns>The body of the first box of that type.</returns>
    public static ReadOnlySpan<byte> Find(ReadOnlySpan<byte> boxes, ReadOnlySpan<byte> type)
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

    /// <summary>
    /// A fragment of this sample alone. Firefox works out how long frames last within each fragment, and gets that wrong where
    /// reordered frames lie on both sides of a fragment's end.
    /// </summary>
    /// <param name="number">Its place among the fragments, from 1.</param>
    public static byte[] Write(Mp4Sample sample, int number)
    {
        // The moof box says how far after its own start the data begins, so it is made once to learn its length.
        var dataOffset = Describe(sample, number, dataOffset: 0).Length + BoxHeaderLength;
        var dataHeader = Numbers(BoxHeaderLength + sample.Bytes.Length);
        return [.. Describe(sample, number, dataOffset), .. dataHeader, .. "mdat"u8, .. sample.Bytes.Span];
    }

    private static byte[] Box(ReadOnlySpan<byte> type, params ReadOnlySpan<byte> body) =>
        [.. Numbers(BoxHeaderLength + body.Length), .. type, .. body];

    private static byte[] Numbers(params ReadOnlySpan<int> numbers)
    {
        var bytes = new byte[numbers.Length * sizeof(int)];
        for (var i = 0; i < numbers.Length; i++)
        {
            WriteInt32BigEndian(bytes.AsSpan(i * sizeof(int)), numbers[i]);
        }

        return bytes;
    }

    private static byte[] Describe(Mp4Sample sample, int number, int dataOffset)
    {
        const int Track = 1;
        const int Count = 1;
        const int Present = Version1 | HasDataOffset | HasDurations | HasSizes | HasFlags | HasOffsets;
        var offset = (int)(sample.ShownAt - sample.DecodedAt);
        byte[] track =
        [
            .. Box("tfhd"u8, Numbers(CountsFromFragment, Track)),
            .. Box("tfdt"u8, Numbers(Version1, (int)(sample.DecodedAt >> 32), (int)sample.DecodedAt)),
            .. Box("trun"u8, Numbers(Present, Count, dataOffset, sample.Duration, sample.Bytes.Length, sample.Flags, offset)),
        ];
        return Box("moof"u8, [.. Box("mfhd"u8, Numbers(0, number)), .. Box("traf"u8, track)]);
    }

    /// <summary>Reads the numbers of a box that begins with flags.</summary>
    private ref struct Fields(ReadOnlySpan<byte> box)
    {
        private readonly int present = ReadInt32BigEndian(box);
        private ReadOnlySpan<byte> rest = box[sizeof(int)..];

        public int Next()
        {
            var number = ReadInt32BigEndian(rest);
            rest = rest[sizeof(int)..];
            return number;
        }

        public int? NextIf(int flag) => (present & flag) == 0 ? null : Next();
    }
}
