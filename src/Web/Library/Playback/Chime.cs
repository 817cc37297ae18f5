namespace Lada.Web.Library.Playback;

/// <summary>Something to play that needs no archive: three rising notes.</summary>
internal static class Chime
{
    private const int Rate = 22_050;
    private const int Samples = 4 * Rate;

    private static readonly double[] Notes = [523.25, 659.26, 783.99];

    public static Lazy<byte[]> Wav { get; } = new(() => Make(Samples, Notes));

    /// <summary>A moment of nothing, for an entry of a playlist that is only there to be reached.</summary>
    public static Lazy<byte[]> Silence { get; } = new(() => Make(Rate / 10, []));

    private static byte[] Make(int samples, double[] notes)
    {
        using var bytes = new MemoryStream();
        using var wav = new BinaryWriter(bytes);
        wav.Write("RIFF"u8);
        wav.Write(36 + (2 * samples));
        wav.Write("WAVEfmt "u8);
        // The size of this block; PCM in one channel; samples and bytes a second; two bytes, or 16 bits, a sample.
        Array.ForEach([16, 1 | (1 << 16), Rate, 2 * Rate, 2 | (16 << 16)], wav.Write);
        wav.Write("data"u8);
        wav.Write(2 * samples);
        for (var sample = 0; sample < samples; sample++)
        {
            wav.Write((short)notes.Select((hertz, i) => Bell(hertz, ((double)sample / Rate) - (0.5 * (i + 1)))).Sum());
        }

        return bytes.ToArray();
    }

    private static double Bell(double hertz, double second) =>
        second < 0 ? 0 : 5_000 * Math.Exp(-2.5 * second) * Math.Sin(Math.Tau * hertz * second);
}
