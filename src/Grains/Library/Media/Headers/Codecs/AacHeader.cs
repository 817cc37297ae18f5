namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>Reads an AudioSpecificConfig (ISO 14496-3), because containers often call any AAC stereo.</summary>
internal static class AacHeader
{
    private const int LowComplexity = 2;
    private const int HighEfficiency = 5;
    private const int HighEfficiencyV2 = 29;
    private const int IndexOf24KHz = 6;
    private const int CustomRateIndex = 15;
    private const int ExtensionMark = 0x2B7;

    /// <summary>0 if only decoding can tell.</summary>
    public static int Channels(FileSlice configuration)
    {
        var bits = new BitReader(configuration.AtMost(64).ToArray());
        var objectType = bits.Bits(5);
        var rateIndex = bits.Bits(4);
        var layout = bits.Bits(4);
        var isKnownType = objectType is LowComplexity or HighEfficiency or HighEfficiencyV2;
        if (!isKnownType || rateIndex == CustomRateIndex)
        {
            return 0;
        }

        var channels = layout switch
        {
            0 when objectType == LowComplexity => CountListedChannels(bits),
            1 when objectType == LowComplexity => IsSurelyMono(bits, rateIndex) ? 1 : 0,
            1 => 2, // ffmpeg decodes one channel of HE-AAC as stereo.
            >= 2 and <= 6 => layout,
            7 => 8,
            _ => 0,
        };
        return bits.IsDamaged ? 0 : channels;
    }

    // At a low rate, HE-AAC can pass for plain AAC until a frame is decoded, unless an extension rules that out.
    private static bool IsSurelyMono(BitReader bits, int rateIndex)
    {
        bits.Skip(3); // Frame length, core coder and extension flags
        if (bits.Remaining < 17)
        {
            return rateIndex < IndexOf24KHz;
        }

        var mark = bits.Bits(11);
        var extensionType = bits.Bits(5);
        var isExtensionUsed = bits.Flag();
        return mark == ExtensionMark && extensionType == HighEfficiency && !isExtensionUsed;
    }

    // A layout that has no number, such as 5.1 with side speakers, is listed in a "program config element".
    private static int CountListedChannels(BitReader bits)
    {
        bits.Skip(3 + 10); // Three flags, then the element's tag, profile and rate
        var front = bits.Bits(4);
        var side = bits.Bits(4);
        var back = bits.Bits(4);
        var channels = bits.Bits(2); // Those for low frequencies
        bits.Skip(3 + 4); // The numbers of data and coupling elements
        bits.SkipOptional(4); // Three kinds of downmix
        bits.SkipOptional(4);
        bits.SkipOptional(3);
        for (var i = 0; i < front + side + back; i++)
        {
            var isPair = bits.Flag();
            channels += isPair ? 2 : 1;
            bits.Skip(4);
        }

        return channels > 1 ? channels : 0;
    }
}
