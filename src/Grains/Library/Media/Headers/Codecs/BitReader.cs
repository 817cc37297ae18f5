namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>Reads a codec's configuration, highest bit first. Past the end it gives zeros, and is damaged.</summary>
internal sealed class BitReader(byte[] bytes)
{
    private int position;

    public bool IsDamaged { get; private set; }

    public int Remaining => (bytes.Length * 8) - position;

    /// <summary>
    /// Reads a unit of H.264 or HEVC, in which encoders put a 3 after two zeros to avoid a start code.
    /// </summary>
    public static BitReader OfNalUnit(ReadOnlySpan<byte> unit)
    {
        var plain = new List<byte>(unit.Length);
        var zeros = 0;
        foreach (var next in unit)
        {
            if (zeros < 2 || next != 3)
            {
                plain.Add(next);
            }

            zeros = next == 0 ? zeros + 1 : 0;
        }

        return new BitReader([.. plain]);
    }

    public bool Flag()
    {
        if (Remaining == 0)
        {
            IsDamaged = true;
            return false;
        }

        var bit = (bytes[position / 8] >> (7 - (position % 8))) & 1;
        position++;
        return bit == 1;
    }

    public int Bits(int count)
    {
        var number = 0;
        for (var i = 0; i < count; i++)
        {
            number = (number << 1) | (Flag() ? 1 : 0);
        }

        return number;
    }

    public void Skip(int count)
    {
        IsDamaged |= count > Remaining;
        position += Math.Min(count, Remaining);
    }

    /// <summary>Reads a flag, and skips the field that is there only if the flag is set.</summary>
    public void SkipOptional(int count)
    {
        if (Flag())
        {
            Skip(count);
        }
    }

    /// <summary>An unsigned Exp-Golomb code. One above <paramref name="most"/> is damage, and gives 0.</summary>
    public int Golomb(int most = 1 << 20)
    {
        var zeros = 0;
        while (zeros < 30 && !Flag())
        {
            zeros++;
        }

        var number = (1 << zeros) - 1 + Bits(zeros);
        IsDamaged |= number > most;
        return IsDamaged ? 0 : number;
    }

    public int SignedGolomb()
    {
        var code = Golomb();
        return code % 2 == 1 ? (code + 1) / 2 : -code / 2;
    }

    public void SkipGolombs(int count)
    {
        for (var i = 0; i < count && !IsDamaged; i++)
        {
            Golomb();
        }
    }
}
