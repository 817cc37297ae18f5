namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>A piece of ffmpeg's output.</summary>
/// <param name="Bytes">They are valid until the next piece is read.</param>
/// <param name="KeyTime">Set if a segment may begin with it: when its first frame is shown, in seconds.</param>
internal readonly record struct Packet(ReadOnlyMemory<byte> Bytes, double? KeyTime);

/// <summary>
/// Reads what ffmpeg writes, so that Lada cuts the segments itself. It then matters not where a seek has landed, and ffmpeg waits
/// for as long as its output is not read.
/// </summary>
internal abstract class PacketReader
{
    /// <summary>What a player needs before any segment. It is known once a packet has been read, and empty for MPEG-TS.</summary>
    public virtual byte[] Initialization => [];

    /// <summary>Null at the end, also where that comes in the middle of a packet.</summary>
    public abstract ValueTask<Packet?> ReadAsync(CancellationToken cancel);

    /// <summary>What stands before a segment's first packet.</summary>
    public virtual byte[] HeaderOf(int segment) => [];

    protected static async ValueTask<bool> TryFillAsync(Stream input, Memory<byte> buffer, CancellationToken cancel) =>
        await input.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancel) == buffer.Length;
}
