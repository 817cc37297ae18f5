namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>Reads the sequence header (AV1 specification, 5.5) in an av1C record.</summary>
internal static class Av1Header
{
    private const int FixedFields = 4;
    private const int HighBitDepthFlag = 0x40;
    private const int SequenceHeaderWithSize = 0x0A;

    /// <summary>True if the record lacks its optional sequence header, but shows too few bits for HDR.</summary>
    public static bool IsBareAndEightBit(FileSlice record) =>
        record.Length == FixedFields && (record.Byte(2) & HighBitDepthFlag) == 0;

    public static VideoFormat? Read(FileSlice record)
    {
        // A size of 128 and more would take a second byte, and no real header is that long.
        var size = record.Byte(FixedFields + 1);
        if (record.Byte(FixedFields) != SequenceHeaderWithSize || size >= 128)
        {
            return null;
        }

        var bits = new BitReader(record.Slice(FixedFields + 2, size).ToArray());
        var profile = bits.Bits(3);
        var isStillPicture = bits.Bits(2) != 0;
        if (isStillPicture || !TrySkipTiming(bits))
        {
            return null;
        }

        SkipOperatingPoints(bits);
        var widthBits = bits.Bits(4) + 1;
        var heightBits = bits.Bits(4) + 1;
        var width = bits.Bits(widthBits) + 1;
        var height = bits.Bits(heightBits) + 1;
        SkipCodingTools(bits);

        var hasHighBitDepth = bits.Flag();
        bits.Skip(profile == 2 && hasHighBitDepth ? 1 : 0); // Twelve bits
        bits.Skip(profile == 1 ? 0 : 1); // Monochrome
        var colour = ColourDescription.ReadOptional(bits);
        return bits.IsDamaged ? null : new VideoFormat(width, height, colour);
    }

    /// <summary>False if there is a decoder model, which is rare and changes the fields that follow.</summary>
    private static bool TrySkipTiming(BitReader bits)
    {
        var hasTiming = bits.Flag();
        if (!hasTiming)
        {
            return true;
        }

        bits.Skip(64); // The clock
        var hasConstantRate = bits.Flag();
        bits.SkipGolombs(hasConstantRate ? 1 : 0);
        var hasDecoderModel = bits.Flag();
        return !hasDecoderModel;
    }

    private static void SkipOperatingPoints(BitReader bits)
    {
        var hasDisplayDelays = bits.Flag();
        var count = bits.Bits(5) + 1;
        for (var i = 0; i < count; i++)
        {
            bits.Skip(12); // Its layers
            var level = bits.Bits(5);
            bits.Skip(level > 7 ? 1 : 0); // Its tier
            if (hasDisplayDelays)
            {
                bits.SkipOptional(4);
            }
        }
    }

    private static void SkipCodingTools(BitReader bits)
    {
        bits.SkipOptional(7); // The size of frame ids
        bits.Skip(7); // Tools of prediction
        var hasOrderHints = bits.Flag();
        bits.Skip(hasOrderHints ? 2 : 0);
        var framesChooseScreenTools = bits.Flag();
        if (framesChooseScreenTools || bits.Flag())
        {
            var framesChooseWholePixelMotion = bits.Flag();
            bits.Skip(framesChooseWholePixelMotion ? 0 : 1);
        }

        bits.Skip(hasOrderHints ? 3 : 0);
        bits.Skip(3); // Filters
    }
}
