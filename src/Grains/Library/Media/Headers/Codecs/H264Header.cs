namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>Reads the sequence parameter set (ITU-T H.264, 7.3.2.1) in an avcC record.</summary>
internal static class H264Header
{
    private const int MacroblockSize = 16;

    public static VideoFormat? Read(FileSlice record)
    {
        var version = record.Byte(0);
        var setCount = record.Byte(5) & 0x1F;
        if (version != 1 || setCount == 0)
        {
            return null;
        }

        var bits = ParameterSets.Open(record.From(6));
        bits.Skip(8); // The unit's header
        var profile = bits.Bits(8);
        bits.Skip(16); // Constraints and level
        bits.SkipGolombs(1); // The set's id
        var isBasicProfile = profile is 66 or 77 or 88;
        var chroma = isBasicProfile ? ParameterSets.Chroma420 : ReadHighProfileFields(bits);
        SkipFrameOrder(bits);

        var columns = bits.Golomb() + 1;
        var rows = bits.Golomb() + 1;
        var isProgressive = bits.Flag();
        var fields = isProgressive ? 1 : 2;
        bits.Skip(isProgressive ? 1 : 2); // Adaptive interlacing and direct inference
        var width = columns * MacroblockSize;
        var height = rows * MacroblockSize * fields;
        var size = ParameterSets.ReadCropped(bits, width, height, chroma, fields);
        var colour = ParameterSets.ReadColour(bits);
        return bits.IsDamaged ? null : size with { Colour = colour };
    }

    /// <returns>The chroma format.</returns>
    private static int ReadHighProfileFields(BitReader bits)
    {
        var chroma = ParameterSets.ReadChromaFormat(bits);
        bits.SkipGolombs(2); // Bit depths
        bits.Skip(1); // Lossless mode
        var hasScalingLists = bits.Flag();
        if (!hasScalingLists)
        {
            return chroma;
        }

        var listCount = chroma == ParameterSets.Chroma444 ? 12 : 8;
        for (var list = 0; list < listCount; list++)
        {
            if (bits.Flag())
            {
                SkipScalingList(bits, size: list < 6 ? 16 : 64);
            }
        }

        return chroma;
    }

    // Each entry is a difference from the one before, and a sum of zero ends the list early.
    private static void SkipScalingList(BitReader bits, int size)
    {
        var scale = 8;
        for (var i = 0; i < size && scale != 0; i++)
        {
            scale = (scale + bits.SignedGolomb()) & 0xFF;
        }
    }

    private static void SkipFrameOrder(BitReader bits)
    {
        bits.SkipGolombs(1); // The size of frame numbers
        var orderType = bits.Golomb(most: 2);
        if (orderType == 0)
        {
            bits.SkipGolombs(1);
        }
        else if (orderType == 1)
        {
            bits.Skip(1);
            bits.SkipGolombs(2);
            var cycleLength = bits.Golomb(most: 255);
            bits.SkipGolombs(cycleLength);
        }

        bits.SkipGolombs(1); // The number of reference frames
        bits.Skip(1); // Gaps in frame numbers
    }
}
