namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Reads an MPEG transport stream of one track, as ffmpeg writes it.</summary>
/// <param name="expectedTime">About where it begins. Its clock starts again after 26 hours, which an audiobook may outlast.</param>
internal sealed class TsPacketReader(Stream input, double expectedTime) : PacketReader
{
    private const int PacketLength = 188;
    private const double TicksPerSecond = 90_000;
    private const double ClockPeriod = (1L << 33) / TicksPerSecond;

    // These are ffmpeg's defaults.
    private const int ProgramTableId = 0;
    private const int TrackTableId = 0x1000;
    private const int TrackId = 0x100;

    private readonly byte[] packet = new byte[PacketLength];
    private readonly byte[] tables = new byte[2 * PacketLength];
    private double lastTime = expectedTime;

    public override async ValueTask<Packet?> ReadAsync(CancellationToken cancel)
    {
        while (await TryFillAsync(input, packet, cancel))
        {
            var id = ((packet[1] & 0x1F) << 8) | packet[2];
            if (id == TrackId)
            {
                return new Packet(packet, ReadKeyTime());
            }

            if (id is ProgramTableId or TrackTableId)
            {
                packet.CopyTo(tables, id == ProgramTableId ? 0 : PacketLength);
            }
        }

        return null;
    }

    /// <summary>The two tables that say what the stream holds. They come once in a segment, so its number counts them.</summary>
    public override byte[] HeaderOf(int segment)
    {
        var header = tables.ToArray();
        foreach (var counter in new[] { 3, PacketLength + 3 })
        {
            header[counter] = (byte)((header[counter] & 0xF0) | (segment & 0x0F));
        }

        return header;
    }

    private double? ReadKeyTime()
    {
        var beginsFrame = (packet[1] & 0x40) != 0;
        var hasAdaptationField = (packet[3] & 0x20) != 0 && packet[4] > 0;
        var isRandomAccess = hasAdaptationField && (packet[5] & 0x40) != 0;
        if (!beginsFrame || !isRandomAccess)
        {
            return null;
        }

        // The timestamp lies nine bytes into the frame's header. Its 33 bits are spread over five bytes, between marker bits.
        var stamp = packet.AsSpan(5 + packet[4] + 9, 5);
        var high = (long)(stamp[0] >> 1) & 0x7;
        var middle = (long)((stamp[1] << 8) | stamp[2]) >> 1;
        var low = (long)((stamp[3] << 8) | stamp[4]) >> 1;
        var time = ((high << 30) | (middle << 15) | low) / TicksPerSecond;
        lastTime = time + (ClockPeriod * Math.Round((lastTime - time) / ClockPeriod));
        return lastTime;
    }
}
