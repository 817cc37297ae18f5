namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>The header of a frame of MPEG 1, 2 or 2.5, layer III.</summary>
/// <param name="BitRate">In bits a second.</param>
/// <param name="Padding">1 if the frame has the extra byte that keeps the average length right.</param>
internal readonly record struct Mp3Frame(int SampleRate, int BitRate, int Channels, int Padding)
{
    public const int HeaderLength = 4;

    private const int Sync = 0x7FF;
    private const int Layer3 = 1;
    private const int MonoMode = 3;

    public int Samples => IsMpeg1 ? 1152 : 576;

    public double Seconds => (double)Samples / SampleRate;

    /// <summary>In bytes, over many frames of this bit rate.</summary>
    public double AverageLength => Samples / 8.0 * BitRate / SampleRate;

    public int Length => (int)AverageLength + Padding;

    /// <summary>Where its sound begins, after the header and the "side information".</summary>
    public int DataOffset => HeaderLength + (IsMpeg1, Channels) switch
    {
        (true, 2) => 32,
        (false, 1) => 9,
        _ => 17,
    };

    private bool IsMpeg1 => SampleRate >= 32_000;

    /// <summary>Null if no frame begins there.</summary>
    public static Mp3Frame? At(FileSlice range, long at)
    {
        if (at < 0 || at > range.Length - HeaderLength)
        {
            return null;
        }

        var header = range.BigEndian(at, HeaderLength);
        var version = Field(19, bits: 2);
        var bitRateIndex = Field(12, bits: 4);
        var sampleRateIndex = Field(10, bits: 2);
        var isFrame = Field(21, bits: 11) == Sync && Field(17, bits: 2) == Layer3;
        if (!isFrame || version == 1 || bitRateIndex is 0 or 15 || sampleRateIndex == 3)
        {
            return null;
        }

        // The versions are numbered 0 for MPEG 2.5, 2 for MPEG 2 and 3 for MPEG 1.
        ReadOnlySpan<int> rateDivisors = [4, 0, 2, 1];
        ReadOnlySpan<int> sampleRates = [44_100, 48_000, 32_000];
        ReadOnlySpan<int> kilobits = version == 3
            ? [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
            : [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
        return new Mp3Frame(
            sampleRates[sampleRateIndex] / rateDivisors[version],
            kilobits[bitRateIndex] * 1000,
            Channels: Field(6, bits: 2) == MonoMode ? 1 : 2,
            Padding: Field(9, bits: 1));

        int Field(int shift, int bits) => (int)(header >> shift) & ((1 << bits) - 1);
    }
}
