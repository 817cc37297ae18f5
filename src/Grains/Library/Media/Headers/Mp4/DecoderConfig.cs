namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>What an esds box (ISO 14496-1) says of a codec.</summary>
internal readonly record struct DecoderConfig(int ObjectType, FileSlice CodecHeader)
{
    public const int Mpeg4Video = 0x20;
    public const int Aac = 0x40;
    public const int Mpeg2Audio = 0x69;
    public const int Mpeg1Audio = 0x6B;
    public const int VobSub = 0xE0;

    private const int StreamTag = 3;
    private const int DecoderTag = 4;
    private const int CodecHeaderTag = 5;
    private const int OptionalFieldFlags = 0xE0;

    public static DecoderConfig Read(Box esds)
    {
        var stream = Descriptor(esds.Body.From(4), StreamTag);
        stream.Require((stream.Byte(2) & OptionalFieldFlags) == 0);
        var decoder = Descriptor(stream.From(3), DecoderTag);
        var rest = decoder.From(13);
        return new DecoderConfig(decoder.Byte(0), rest.IsEmpty ? rest : Descriptor(rest, CodecHeaderTag));
    }

    // A descriptor is a tag, a length and a body. Each byte of the length gives seven bits, and says if one follows.
    private static FileSlice Descriptor(FileSlice range, int tag)
    {
        range.Require(range.Byte(0) == tag);
        var length = 0;
        for (var at = 1; at <= 4; at++)
        {
            var next = range.Byte(at);
            length = (length << 7) | (next & 0x7F);
            if (next < 0x80)
            {
                return range.Slice(at + 1, length);
            }
        }

        range.MarkDoubtful();
        return range.Empty;
    }
}
