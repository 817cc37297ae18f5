using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Reads an Ogg file that holds one stream of Vorbis or Opus.</summary>
internal static class OggReader
{
    private const int OpusSampleRate = 48_000;
    private const double NegligibleSeconds = 0.05;

    public static void Read(FileSlice content, FactsBuilder facts)
    {
        // The first page has only the codec's identification.
        var first = OggPage.First(content);
        var isOpus = first.Body.StartsWith("OpusHead"u8);
        if (!content.Require(isOpus || first.Body.StartsWith("\u0001vorbis"u8)))
        {
            return;
        }

        // The comments come next, and Vorbis has one more header after them. The sound begins on a new page.
        var pieces = new List<FileSlice>();
        var page = first;
        var headersLeft = isOpus ? 1 : 2;
        do
        {
            page = OggPage.First(content.After(page.Body));
            pieces.Add(page.Body);
            headersLeft -= page.CountPackets();
        }
        while (content.Require(page.Serial == first.Serial && headersLeft >= 0) && headersLeft > 0);

        var language = ReadComments(new PieceReader(pieces), isOpus ? "OpusTags"u8 : "\u0003vorbis"u8, facts);
        facts.Streams.Add(new MediaStream(0, StreamKind.Audio, isOpus ? "opus" : "vorbis")
        {
            Channels = first.Body.Byte(isOpus ? 9 : 11),
            Language = FactsBuilder.LanguageOf(language),
            Title = Prose.Line(facts.Tags.GetValueOrDefault("title")),
        });

        // A recording of a broadcast does not count its samples from zero, and only decoding finds its start.
        var sound = OggPage.First(content.After(page.Body));
        var longestPacket = isOpus ? SamplesOfOpusPacket(sound.Body) : LongestVorbisPacket(first.Body);
        double sampleRate = isOpus ? OpusSampleRate : first.Body.LittleEndian(12, 4);
        var start = (sound.Granule - (sound.CountPackets() * longestPacket)) / sampleRate;
        content.Require(sound.Serial == first.Serial && start <= NegligibleSeconds);

        // In a chain of several streams, the last page counts only the last one's samples.
        if (OggPage.Last(content) is { EndsStream: true } last && last.Serial == first.Serial)
        {
            facts.Duration = last.Granule / sampleRate;
        }
    }

    private static string? ReadComments(PieceReader packet, ReadOnlySpan<byte> signature, FactsBuilder facts)
    {
        Span<byte> start = stackalloc byte[signature.Length];
        packet.Read(start);
        packet.Require(start.SequenceEqual(signature));
        return VorbisComments.Read(packet, facts);
    }

    // Blocks overlap by half.
    private static int LongestVorbisPacket(FileSlice identification) => (1 << (identification.Byte(28) >> 4)) / 2;

    // The first byte gives the length and the number of the packet's frames (RFC 6716, 3.1).
    private static int SamplesOfOpusPacket(FileSlice packet)
    {
        var configuration = packet.Byte(0) >> 3;
        ReadOnlySpan<int> speechFrames = [480, 960, 1920, 2880];
        var samples = configuration switch
        {
            < 12 => speechFrames[configuration % 4],
            < 16 => 480 << (configuration % 2),
            _ => 120 << (configuration % 4),
        };
        var frames = (packet.Byte(0) & 3) switch
        {
            0 => 1,
            3 => packet.Byte(1) & 0x3F,
            _ => 2,
        };
        return samples * frames;
    }
}
