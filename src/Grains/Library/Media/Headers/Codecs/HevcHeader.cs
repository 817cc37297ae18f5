namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>Reads the sequence parameter set (ITU-T H.265, 7.3.2.2) in an hvcC record.</summary>
internal static class HevcHeader
{
    private const int SequenceParameterSet = 33;
    private const int ProfileBits = 88;
    private const int LevelBits = 8;

    public static VideoFormat? Read(FileSlice record)
    {
        var arrayCount = record.Byte(22);
        var rest = record.From(23);
        for (var array = 0; array < arrayCount; array++)
        {
            var unitType = rest.Byte(0) & 0x3F;
            var unitCount = rest.BigEndian(1, 2);
            rest = rest.From(3);
            if (unitType == SequenceParameterSet && unitCount > 0)
            {
                return ReadSet(ParameterSets.Open(rest));
            }

            for (var unit = 0; unit < unitCount && !rest.IsEmpty; unit++)
            {
                rest = rest.From(2 + rest.BigEndian(0, 2));
            }
        }

        return null;
    }

    private static VideoFormat? ReadSet(BitReader bits)
    {
        bits.Skip(16 + 4); // The unit's header, and the id of the video parameter set
        var extraLayers = bits.Bits(3);
        bits.Skip(1); // Temporal nesting
        SkipProfiles(bits, extraLayers);
        bits.SkipGolombs(1); // The set's id
        var chroma = ParameterSets.ReadChromaFormat(bits);
        var width = bits.Golomb();
        var height = bits.Golomb();
        var size = ParameterSets.ReadCropped(bits, width, height, chroma);

        bits.SkipGolombs(2); // Bit depths
        var frameOrderBits = bits.Golomb(most: 12) + 4;
        var hasBuffersPerLayer = bits.Flag();
        bits.SkipGolombs(3 * (hasBuffersPerLayer ? extraLayers + 1 : 1));
        SkipCodingTools(bits);
        SkipShortTermReferences(bits);
        var hasLongTermReferences = bits.Flag();
        if (hasLongTermReferences)
        {
            var count = bits.Golomb(most: 32);
            bits.Skip(count * (frameOrderBits + 1));
        }

        bits.Skip(2); // Motion prediction and smoothing
        var colour = ParameterSets.ReadColour(bits);
        return bits.IsDamaged ? null : size with { Colour = colour };
    }

    private static void SkipProfiles(BitReader bits, int extraLayers)
    {
        bits.Skip(ProfileBits + LevelBits);
        if (extraLayers == 0)
        {
            return;
        }

        var layerBits = 0;
        for (var layer = 0; layer < extraLayers; layer++)
        {
            layerBits += bits.Flag() ? ProfileBits : 0;
            layerBits += bits.Flag() ? LevelBits : 0;
        }

        bits.Skip(2 * (8 - extraLayers)); // The flags are filled up as if for eight layers
        bits.Skip(layerBits);
    }

    private static void SkipCodingTools(BitReader bits)
    {
        bits.SkipGolombs(6); // Sizes and depths of blocks
        var usesScalingLists = bits.Flag();
        if (usesScalingLists && bits.Flag())
        {
            SkipScalingLists(bits);
        }

        bits.Skip(2); // Asymmetric partitions and adaptive offsets
        var hasRawBlocks = bits.Flag();
        if (hasRawBlocks)
        {
            bits.Skip(8);
            bits.SkipGolombs(2);
            bits.Skip(1);
        }
    }

    private static void SkipScalingLists(BitReader bits)
    {
        // The four block sizes have so many lists, each of so many numbers.
        ReadOnlySpan<int> listCounts = [6, 6, 6, 2];
        ReadOnlySpan<int> listLengths = [16, 64, 65, 65];
        for (var size = 0; size < listCounts.Length; size++)
        {
            for (var list = 0; list < listCounts[size]; list++)
            {
                var isSpelledOut = bits.Flag();
                bits.SkipGolombs(isSpelledOut ? listLengths[size] : 1);
            }
        }
    }

    private static void SkipShortTermReferences(BitReader bits)
    {
        var setCount = bits.Golomb(most: 64);
        var pictures = 0;
        for (var set = 0; set < setCount; set++)
        {
            var isPredicted = set > 0 && bits.Flag();
            pictures = isPredicted ? ReadPredictedSet(bits, pictures) : ReadListedSet(bits);
        }
    }

    /// <returns>How many pictures the set refers to.</returns>
    private static int ReadPredictedSet(BitReader bits, int picturesOfPrevious)
    {
        bits.Skip(1);
        bits.SkipGolombs(1);
        var pictures = 0;
        for (var i = 0; i <= picturesOfPrevious; i++)
        {
            var isUsedNow = bits.Flag();
            if (isUsedNow || bits.Flag())
            {
                pictures++;
            }
        }

        return pictures;
    }

    /// <returns>How many pictures the set refers to.</returns>
    private static int ReadListedSet(BitReader bits)
    {
        var earlier = bits.Golomb(most: 16);
        var later = bits.Golomb(most: 16);
        for (var i = 0; i < earlier + later; i++)
        {
            bits.SkipGolombs(1);
            bits.Skip(1);
        }

        return earlier + later;
    }
}
