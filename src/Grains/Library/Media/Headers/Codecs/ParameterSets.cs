namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>The parts that the sequence parameter sets of H.264 and HEVC have in common.</summary>
internal static class ParameterSets
{
    public const int Chroma420 = 1;
    public const int Chroma444 = 3;

    private const int Chroma422 = 2;
    private const int LongestUnit = 4096;
    private const int CustomAspectRatio = 255;

    /// <summary>Opens a unit that follows its length in two bytes.</summary>
    public static BitReader Open(FileSlice sizedUnit)
    {
        var unit = sizedUnit.Slice(2, sizedUnit.BigEndian(0, 2));
        return BitReader.OfNalUnit(unit.AtMost(LongestUnit).ToArray());
    }

    public static int ReadChromaFormat(BitReader bits)
    {
        var chroma = bits.Golomb(most: Chroma444);
        if (chroma == Chroma444)
        {
            bits.Skip(1); // Separate colour planes
        }

        return chroma;
    }

    /// <summary>Takes off the margins, which are stated in colour samples.</summary>
    /// <param name="fields">2 for interlaced H.264, whose margins are those of one field.</param>
    public static VideoFormat ReadCropped(BitReader bits, int width, int height, int chroma, int fields = 1)
    {
        if (!bits.Flag())
        {
            return new VideoFormat(width, height, null);
        }

        var left = bits.Golomb();
        var right = bits.Golomb();
        var top = bits.Golomb();
        var bottom = bits.Golomb();
        var sampleWidth = chroma is Chroma420 or Chroma422 ? 2 : 1;
        var sampleHeight = (chroma == Chroma420 ? 2 : 1) * fields;
        return new VideoFormat(width - ((left + right) * sampleWidth), height - ((top + bottom) * sampleHeight), null);
    }

    /// <summary>Reads the optional "video usability information" as far as the colours.</summary>
    public static ColourDescription? ReadColour(BitReader bits)
    {
        var hasUsabilityInformation = bits.Flag();
        if (!hasUsabilityInformation)
        {
            return null;
        }

        var hasAspectRatio = bits.Flag();
        if (hasAspectRatio && bits.Bits(8) == CustomAspectRatio)
        {
            bits.Skip(32);
        }

        bits.SkipOptional(1); // Overscan
        var hasSignalType = bits.Flag();
        if (!hasSignalType)
        {
            return null;
        }

        bits.Skip(4); // Video format and range
        return ColourDescription.ReadOptional(bits);
    }
}
