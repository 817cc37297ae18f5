namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>A page of Ogg (RFC 3533).</summary>
/// <param name="Serial">The number of the stream that it belongs to.</param>
/// <param name="Granule">The number of samples up to its end.</param>
/// <param name="Segments">The lengths of the parts of its body. One below 255 ends a packet.</param>
internal readonly record struct OggPage(int Flags, long Granule, long Serial, FileSlice Segments, FileSlice Body)
{
    private const int HeaderLength = 27;
    private const int FullSegment = 255;
    private const int LongestPage = HeaderLength + 255 + (255 * FullSegment);
    private const int EndOfStreamFlag = 4;

    public bool EndsStream => (Flags & EndOfStreamFlag) != 0;

    /// <summary>The page at the start of a range.</summary>
    public static OggPage First(FileSlice range)
    {
        range.Require(range.StartsWith("OggS\0"u8));
        var segments = range.Slice(HeaderLength, range.Byte(HeaderLength - 1));
        var body = range.After(segments).Slice(0, Sum(segments.Bytes()));
        return new OggPage(range.Byte(5), range.LittleEndian(6, 8), range.LittleEndian(14, 4), segments, body);
    }

    /// <summary>The page that ends exactly where the file does. Null if the file is cut short.</summary>
    public static OggPage? Last(FileSlice content) => LastWithin(content, 8192) ?? LastWithin(content, LongestPage);

    /// <summary>How many packets end on this page.</summary>
    public int CountPackets()
    {
        var lengths = Segments.Bytes();
        return lengths.Length - lengths.Count((byte)FullSegment);
    }

    private static OggPage? LastWithin(FileSlice content, int length)
    {
        var tail = content.From(Math.Max(content.Length - length, 0));
        var bytes = tail.Bytes();
        var start = bytes.LastIndexOf("OggS\0"u8);
        while (start >= 0 && !IsWholePage(bytes[start..]))
        {
            start = bytes[..start].LastIndexOf("OggS\0"u8);
        }

        return start < 0 ? null : First(tail.From(start));
    }

    private static bool IsWholePage(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderLength)
        {
            return false;
        }

        var bodyStart = HeaderLength + bytes[HeaderLength - 1];
        return bodyStart <= bytes.Length && bodyStart + Sum(bytes[HeaderLength..bodyStart]) == bytes.Length;
    }

    private static int Sum(ReadOnlySpan<byte> lengths)
    {
        var sum = 0;
        foreach (var length in lengths)
        {
            sum += length;
        }

        return sum;
    }
}
