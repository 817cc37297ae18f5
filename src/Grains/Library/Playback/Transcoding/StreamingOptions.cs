namespace Lada.Grains.Library.Playback.Transcoding;

/// <param name="MostTranscodes">How many pictures one silo encodes at once.</param>
/// <param name="CacheBytes">The cap on cached segments.</param>
/// <param name="VaapiDevice">Null encodes with the processor.</param>
internal sealed record StreamingOptions(int MostTranscodes, long CacheBytes, string? VaapiDevice)
{
    public static readonly StreamingOptions Default = new(Math.Max(2, Environment.ProcessorCount / 2), 4_000_000_000, null);
}
