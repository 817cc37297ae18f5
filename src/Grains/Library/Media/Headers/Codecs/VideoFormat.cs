namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>What a video codec's own header says of the picture.</summary>
internal sealed record VideoFormat(int Width, int Height, ColourDescription? Colour);

/// <summary>By the numbers of ITU-T H.273, which all codecs and containers use.</summary>
internal readonly record struct ColourDescription(int Primaries, int Transfer)
{
    private const int Pq = 16;
    private const int Hlg = 18;
    private const int Bt2020Primaries = 9;

    /// <summary>
    /// Broadcasters state an ordinary transfer for old receivers, and name HLG only among the frames.
    /// </summary>
    public bool MayHideHlg => Primaries == Bt2020Primaries && !IsHdr(Transfer);

    public static bool IsHdr(long transfer) => transfer is Pq or Hlg;

    /// <summary>Reads a flag, and the description if the flag is set.</summary>
    public static ColourDescription? ReadOptional(BitReader bits)
    {
        if (!bits.Flag())
        {
            return null;
        }

        var primaries = bits.Bits(8);
        var transfer = bits.Bits(8);
        return new ColourDescription(primaries, transfer);
    }
}
