using System.Runtime.InteropServices;
using SkiaSharp;

namespace Lada.Grains.Library.Artwork;

/// <summary>
/// Reads a progressive JPEG at an eighth of its size, in a small part of the memory that libjpeg needs. Such a file
/// begins with the mean of each block of 8 by 8 pixels, its DC coefficient, and nothing else is decoded.
/// </summary>
internal sealed class JpegPreview(Stream jpeg, JpegFrame frame)
{
    private const int LongestCode = 16;

    // One byte for each block of a component, row by row. Null until its scan has come.
    private readonly byte[]?[] planes = new byte[frame.Components.Count][];
    private readonly Dictionary<int, byte[]> huffmanTables = [];
    private readonly Dictionary<int, int> quantizationSteps = [];
    private int restartInterval;
    private bool isRgb = frame.Components[0].Id == 'R';
    private int bits;
    private int bitsLeft;

    public static SKSizeI SizeOf(JpegFrame frame) => new(
        JpegFrame.DivideUp(frame.Width, JpegFrame.BlockSide), JpegFrame.DivideUp(frame.Height, JpegFrame.BlockSide));

    /// <summary>Null if the file is damaged, or of a rare kind: CMYK, or with arithmetic coding.</summary>
    public SKBitmap? Read(SKColorSpace? colours)
    {
        if (frame.Components.Count is not (1 or 3))
        {
            return null;
        }

        try
        {
            jpeg.Position = 0;
            while (planes.Contains(null))
            {
                Take(JpegSegment.ReadNext(jpeg) ?? throw new InvalidDataException());
            }
        }
        catch (InvalidDataException)
        {
            return null;
        }

        return ToBitmap(colours);
    }

    private static byte[] Part(byte[] content, int start, int length) =>
        start + length <= content.Length ? content[start..(start + length)] : throw new InvalidDataException();

    private static T Table<T>(Dictionary<int, T> tables, int id) =>
        tables.TryGetValue(id, out var table) ? table : throw new InvalidDataException();

    private static byte ToByte(double level) => (byte)Math.Clamp(Math.Round(level), 0, byte.MaxValue);

    private void Take(JpegSegment segment)
    {
        switch (segment)
        {
            case { Marker: JpegSegment.HuffmanTables }:
                TakeHuffmanTables(segment.Content);
                break;
            case { Marker: JpegSegment.QuantizationTables }:
                TakeQuantizationSteps(segment.Content);
                break;
            case { Marker: JpegSegment.RestartInterval, Content: [var high, var low] }:
                restartInterval = (high << 8) | low;
                break;
            case { Marker: JpegSegment.Adobe, Content: [(byte)'A', .., var transform] }:
                isRgb = transform == 0;
                break;

            // The coefficients from 0 to 0, and their first bits. Later scans add less than one level of brightness.
            case { Marker: JpegSegment.Scan, Content: [_, .. var selectors, 0, 0, < 0x10 and var droppedBits] }:
                ReadScan(selectors, droppedBits);
                break;
        }
    }

    // A table is the number of codes of each length, and then their values.
    private void TakeHuffmanTables(byte[] content)
    {
        for (var start = 0; start < content.Length;)
        {
            var length = LongestCode + Part(content, start + 1, LongestCode).Sum(count => count);
            huffmanTables[content[start]] = Part(content, start + 1, length);
            start += 1 + length;
        }
    }

    private void TakeQuantizationSteps(byte[] content)
    {
        for (var start = 0; start < content.Length;)
        {
            var isWide = content[start] >= 0x10;
            var steps = Part(content, start + 1, isWide ? 128 : 64);
            quantizationSteps[content[start] & 0xF] = isWide ? (steps[0] << 8) | steps[1] : steps[0];
            start += 1 + steps.Length;
        }
    }

    private void ReadScan(byte[] selectors, int droppedBits)
    {
        List<ScannedComponent> components = [.. selectors.Chunk(2).Select(selector => Begin(selector, droppedBits))];
        var units = new SKSizeI(frame.UnitsAcross, frame.UnitsDown);

        // In a scan of one component each block is a unit, and none lies wholly outside the picture.
        if (components is [var only])
        {
            units.Width = JpegFrame.DivideUp(frame.Width * only.Blocks.Width, JpegFrame.BlockSide * frame.MostAcross);
            units.Height = JpegFrame.DivideUp(frame.Height * only.Blocks.Height, JpegFrame.BlockSide * frame.MostDown);
            only.Blocks = new SKSizeI(1, 1);
        }

        bitsLeft = 0;
        for (var unit = 0; unit < units.Width * units.Height; unit++)
        {
            if (restartInterval > 0 && unit > 0 && unit % restartInterval == 0)
            {
                PassRestartMarker();
                components.ForEach(component => component.Coefficient = 0);
            }

            foreach (var component in components)
            {
                ReadBlocks(component, unit % units.Width, unit / units.Width);
            }
        }
    }

    private ScannedComponent Begin(byte[] selector, int droppedBits)
    {
        var index = frame.Components.FindIndex(component => component.Id == selector[0]);
        if (index < 0 || selector.Length < 2)
        {
            throw new InvalidDataException();
        }

        var component = frame.Components[index];
        var stride = frame.UnitsAcross * component.Across;
        var plane = new byte[stride * frame.UnitsDown * component.Down];
        planes[index] = plane;
        var step = (double)(Table(quantizationSteps, component.QuantizationTable) << droppedBits) / JpegFrame.BlockSide;
        return new ScannedComponent(plane, stride, Table(huffmanTables, selector[1] >> 4), step)
        {
            Blocks = new SKSizeI(component.Across, component.Down),
            Rounding = droppedBits == 0 ? 0 : 0.5 - (0.5 / (1 << droppedBits)),
        };
    }

    private void ReadBlocks(ScannedComponent component, int unitX, int unitY)
    {
        var blocks = component.Blocks;
        for (var y = unitY * blocks.Height; y < (unitY + 1) * blocks.Height; y++)
        {
            for (var x = unitX * blocks.Width; x < (unitX + 1) * blocks.Width; x++)
            {
                component.Coefficient += ReadDifference(component.HuffmanTable);
                var level = 128 + ((component.Coefficient + component.Rounding) * component.Step);
                component.Plane[(y * component.Stride) + x] = ToByte(level);
            }
        }
    }

    // A code says how many bits follow. Those that begin with 0 stand for a negative number.
    private int ReadDifference(byte[] huffmanTable)
    {
        var length = ReadCode(huffmanTable);
        var number = 0;
        for (var i = 0; i < length; i++)
        {
            number = (number << 1) | ReadBit();
        }

        return length == 0 || number >= 1 << (length - 1) ? number : number + 1 - (1 << length);
    }

    private int ReadCode(byte[] table)
    {
        var firstValue = LongestCode;
        var placeInLength = 0;
        foreach (var count in table.AsSpan(0, LongestCode))
        {
            placeInLength = (placeInLength << 1) | ReadBit();
            if (placeInLength < count)
            {
                return table[firstValue + placeInLength];
            }

            placeInLength -= count;
            firstValue += count;
        }

        throw new InvalidDataException();
    }

    // In a scan's data, 0xFF is followed by a zero. Anything else is a marker that has come too early.
    private int ReadBit()
    {
        if (bitsLeft == 0)
        {
            bits = jpeg.ReadByte();
            bitsLeft = 8;
            if (bits < 0 || (bits == 0xFF && jpeg.ReadByte() != 0))
            {
                throw new InvalidDataException();
            }
        }

        bitsLeft--;
        return (bits >> bitsLeft) & 1;
    }

    private void PassRestartMarker()
    {
        bitsLeft = 0;
        if (jpeg.ReadByte() != 0xFF || jpeg.ReadByte() is < 0xD0 or > 0xD7)
        {
            throw new InvalidDataException();
        }
    }

    private SKBitmap ToBitmap(SKColorSpace? colours)
    {
        var size = SizeOf(frame);
        using var stored = new SKBitmap(
            new SKImageInfo(size.Width, size.Height, SKColorType.Bgra8888, SKAlphaType.Opaque, colours));
        var pixels = MemoryMarshal.Cast<byte, SKColor>(stored.GetPixelSpan());
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = ColourAt(i % size.Width, i / size.Width);
        }

        var converted = new SKBitmap(stored.Info.WithColorSpace(SKColorSpace.CreateSrgb()));
        using var source = stored.PeekPixels();
        source.ReadPixels(converted.Info, converted.GetPixels(), converted.RowBytes);
        return converted;
    }

    private SKColor ColourAt(int x, int y)
    {
        var first = LevelAt(0, x, y);
        if (planes.Length == 1)
        {
            return new SKColor(first, first, first);
        }

        if (isRgb)
        {
            return new SKColor(first, LevelAt(1, x, y), LevelAt(2, x, y));
        }

        // JFIF's conversion from YCbCr.
        var blue = LevelAt(1, x, y) - 128;
        var red = LevelAt(2, x, y) - 128;
        return new SKColor(
            ToByte(first + (1.402 * red)),
            ToByte(first - (0.344 * blue) - (0.714 * red)),
            ToByte(first + (1.772 * blue)));
    }

    private byte LevelAt(int index, int x, int y)
    {
        var component = frame.Components[index];
        var row = y * component.Down / frame.MostDown;
        var column = x * component.Across / frame.MostAcross;
        return planes[index]![(row * frame.UnitsAcross * component.Across) + column];
    }

    /// <param name="Step">The levels of brightness that one step of the coefficient stands for.</param>
    private sealed record ScannedComponent(byte[] Plane, int Stride, byte[] HuffmanTable, double Step)
    {
        /// <summary>In each unit.</summary>
        public SKSizeI Blocks { get; set; }

        /// <summary>What the bits that this scan leaves out add on average.</summary>
        public double Rounding { get; init; }

        /// <summary>That of the block before, from which the next one is given as a difference.</summary>
        public int Coefficient { get; set; }
    }
}
