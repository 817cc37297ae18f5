namespace Lada.Grains.Library.Artwork;

/// <param name="Across">With <paramref name="Down"/>, how many blocks it has in each unit of the picture.</param>
internal sealed record JpegComponent(int Id, int Across, int Down, int QuantizationTable);

/// <summary>A JPEG's frame header.</summary>
internal sealed record JpegFrame(bool IsProgressive, int Width, int Height, List<JpegComponent> Components)
{
    public const int BlockSide = 8;

    public int MostAcross { get; } = Components.Max(component => component.Across);

    public int MostDown { get; } = Components.Max(component => component.Down);

    public int UnitsAcross => DivideUp(Width, BlockSide * MostAcross);

    public int UnitsDown => DivideUp(Height, BlockSide * MostDown);

    /// <summary>
    /// Two bytes for each sample. Whatever size is asked of libjpeg, it holds them all for a JPEG of several scans.
    /// </summary>
    public long CoefficientBytes =>
        2L * BlockSide * BlockSide * UnitsAcross * UnitsDown
        * Components.Sum(component => component.Across * component.Down);

    public static int DivideUp(int total, int part) => (total + part - 1) / part;

    /// <summary>Null if the segment is cut short or holds impossible numbers.</summary>
    public static JpegFrame? Parse(JpegSegment segment)
    {
        if (segment.Content
            is not [_, var heightHigh, var heightLow, var widthHigh, var widthLow, var count, .. var rest]
            || count == 0
            || rest.Length != count * 3)
        {
            return null;
        }

        List<JpegComponent> components =
            [.. rest.Chunk(3).Select(bytes => new JpegComponent(bytes[0], bytes[1] >> 4, bytes[1] & 0xF, bytes[2]))];
        if (components.Exists(component => component.Across is < 1 or > 4 || component.Down is < 1 or > 4))
        {
            return null;
        }

        var isProgressive = segment.Marker is JpegSegment.ProgressiveFrame or JpegSegment.ArithmeticProgressiveFrame;
        return new JpegFrame(isProgressive, (widthHigh << 8) | widthLow, (heightHigh << 8) | heightLow, components);
    }
}

/// <summary>One of the marked parts that a JPEG consists of, as ITU-T T.81 defines them.</summary>
internal sealed record JpegSegment(int Marker, byte[] Content)
{
    public const int ProgressiveFrame = 0xC2;
    public const int HuffmanTables = 0xC4;
    public const int ArithmeticProgressiveFrame = 0xCA;
    public const int Scan = 0xDA;
    public const int QuantizationTables = 0xDB;
    public const int RestartInterval = 0xDD;
    public const int Adobe = 0xEE;

    private const int EndOfImage = 0xD9;

    public bool IsFrame => Marker is 0xC0 or 0xC1 or ProgressiveFrame or 0xC9 or ArithmeticProgressiveFrame;

    /// <summary>The next one from the stream's position on, past any of a scan's data; null at the end.</summary>
    public static JpegSegment? ReadNext(Stream jpeg)
    {
        var marker = NextMarker(jpeg);
        if (marker == EndOfImage)
        {
            return null;
        }

        var length = ((jpeg.ReadByte() << 8) | jpeg.ReadByte()) - 2;
        var content = new byte[Math.Max(0, length)];
        var isWhole = jpeg.ReadAtLeast(content, content.Length, throwOnEndOfStream: false) == content.Length;
        return isWhole ? new JpegSegment(marker, content) : null;
    }

    // Stuffed zeros, fill bytes, restarts and the image's start have no content.
    private static int NextMarker(Stream jpeg)
    {
        var previous = 0;
        for (var next = jpeg.ReadByte(); next >= 0; next = jpeg.ReadByte())
        {
            if (previous == 0xFF && next is not (0 or 1 or 0xFF or (>= 0xD0 and <= 0xD8)))
            {
                return next;
            }

            previous = next;
        }

        return EndOfImage;
    }
}
