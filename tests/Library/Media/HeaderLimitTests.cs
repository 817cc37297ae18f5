using System.Buffers.Binary;
using System.Text;
using Lada.Grains.Library.Media.Headers.Matroska;

namespace Lada.Tests.Library.Media;

/// <summary>
/// Files that are built to be large or to cause endless work, which random damage would hardly make.
/// </summary>
[Fast, Collection(nameof(MediaSamples))]
public class HeaderLimitTests(MediaSamples samples)
{
    private const int Kilobyte = 1024;
    private const int Megabyte = 1024 * Kilobyte;

    [Fact]
    public void An_ordinary_file_costs_a_few_pages_and_little_memory() => Assert.All(MediaSamples.Ordinary, name =>
    {
        // The first reading sets up tables and patterns.
        HeaderReading.TryRead(samples[name]);
        var reading = HeaderReading.Of(samples[name], name);
        Assert.InRange(reading.BytesRead, 1, 96 * Kilobyte);
        Assert.InRange(reading.BytesAllocated, 1, 64 * Kilobyte);
    });

    [Fact]
    public void Seek_heads_that_point_to_one_another_are_read_once()
    {
        var second = SeekHeadTo(0).Length;
        var reading = HeaderReading.Of(Matroska([.. SeekHeadTo(second), .. SeekHeadTo(0)]), "loop.mka");

        Assert.Equal(2, reading.Facts?.Duration);
        Assert.InRange(reading.Lookups, 1, 200);
    }

    [Fact]
    public void An_endless_chain_of_seek_heads_is_given_up()
    {
        var length = SeekHeadTo(0).Length;
        var chain = Enumerable.Range(1, 1000).SelectMany(next => SeekHeadTo(next % 1000 * length));
        var reading = HeaderReading.Of(Matroska([.. chain]), "chain.mka");

        Assert.Null(reading.Facts);
        Assert.InRange(reading.Lookups, 1, 200);
    }

    [Fact]
    public void Attachments_are_not_read()
    {
        const ElementId FileData = (ElementId)0x465C;
        var file = Element(ElementId.AttachedFile, Element(FileData, new byte[Megabyte]));
        var reading = HeaderReading.Of(Matroska(Element(ElementId.Attachments, file)), "fonts.mka");

        Assert.NotNull(reading.Facts);
        Assert.InRange(reading.BytesRead, 1, 32 * Kilobyte);
    }

    [Fact]
    public void Sample_tables_are_not_read()
    {
        var content = File.ReadAllBytes(samples["turned.mp4"]);
        var at = content.AsSpan().LastIndexOf("moov"u8);
        foreach (var type in (string[])["moov", "trak", "mdia", "minf", "stbl", "stsz"])
        {
            at += content.AsSpan(at).IndexOf(Encoding.ASCII.GetBytes(type));
            var size = content.AsSpan(at - 4);
            BinaryPrimitives.WriteInt32BigEndian(size, BinaryPrimitives.ReadInt32BigEndian(size) + Megabyte);
        }

        var table = at + 16;
        var reading = HeaderReading.Of([.. content[..table], .. new byte[Megabyte], .. content[table..]], "long.mp4");

        Assert.NotNull(reading.Facts);
        Assert.InRange(reading.BytesRead, 1, 32 * Kilobyte);
    }

    [Fact]
    public void A_chapter_before_the_start_is_doubtful()
    {
        var content = File.ReadAllBytes(samples["turned.mp4"]);
        var firstStart = content.AsSpan().IndexOf("chpl"u8) + 13;
        content[firstStart] = 0xFF;

        Assert.Null(HeaderReading.Of(content, "early.mp4").Facts);
    }

    [Theory]
    [InlineData("empty elements")]
    [InlineData("long tags")]
    [InlineData("empty boxes")]
    [InlineData("empty chunks")]
    [InlineData("empty comments")]
    [InlineData("repeated artists")]
    [InlineData("short frames")]
    public void Endless_repetition_is_given_up(string kind)
    {
        byte[] content = kind switch
        {
            "empty elements" => Matroska(Repeat([0xEC, 0x80])),
            "long tags" => Matroska(Element(ElementId.Tags, Repeat(TitleTag(100 * Kilobyte)))),
            "empty boxes" => [0, 0, 0, 8, .. "ftyp"u8, .. Repeat([0, 0, 0, 8, .. "free"u8])],
            "empty chunks" => [.. "RIFF\0\0\0\0WAVE"u8, .. Repeat([0])],
            "empty comments" => FlacWithComments(Repeat([0])),
            "repeated artists" => FlacWithComments(Repeat([8, 0, 0, 0, .. "ARTIST=A"u8])),
            _ => [.. "ID3"u8, 3, 0, 0, 0, 0x40, 0, 0, .. Repeat([.. "TIT2"u8, 0, 0, 0, 2, 0, 0, 0, 65])],
        };
        var reading = HeaderReading.Of(content, "endless");

        Assert.Null(reading.Facts);
        Assert.InRange(reading.Lookups, 1, 51_000);
        Assert.InRange(reading.BytesRead, 1, Megabyte);
        Assert.InRange(reading.BytesAllocated, 0, 4 * Megabyte);
    }

    // Its block of comments claims a megabyte, no vendor and two thousand million comments.
    private byte[] FlacWithComments(byte[] comments)
    {
        var streamInfo = File.ReadAllBytes(samples["song.flac"])[..42];
        return [.. streamInfo, 4, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 127, .. comments];
    }

    private static byte[] Repeat(byte[] unit)
    {
        var content = new byte[((2 * Megabyte / unit.Length) + 1) * unit.Length];
        for (var at = 0; at < content.Length; at += unit.Length)
        {
            unit.CopyTo(content, at);
        }

        return content;
    }

    /// <summary>Two seconds of FLAC, whose segment begins with the given elements.</summary>
    private static byte[] Matroska(byte[] start)
    {
        var duration = new byte[4];
        BinaryPrimitives.WriteSingleBigEndian(duration, 2000);
        var info = Element(ElementId.Info, Element(ElementId.Duration, duration));
        byte[] track = [.. Element(ElementId.TrackType, [2]), .. Element(ElementId.CodecId, [.. "A_FLAC"u8])];
        var tracks = Element(ElementId.Tracks, Element(ElementId.TrackEntry, track));
        return
        [
            .. Element((ElementId)0x1A45DFA3, Element(ElementId.DocType, [.. "matroska"u8])),
            .. Element(ElementId.Segment, [.. start, .. info, .. tracks, .. Element(ElementId.Cluster, [])]),
        ];
    }

    private static byte[] SeekHeadTo(int position)
    {
        var id = Element(ElementId.SeekId, BigEndian((int)ElementId.SeekHead));
        var place = Element(ElementId.SeekPosition, BigEndian(position));
        return Element(ElementId.SeekHead, Element(ElementId.Seek, [.. id, .. place]));
    }

    private static byte[] TitleTag(int length)
    {
        var name = Element(ElementId.TagName, [.. "TITLE"u8]);
        var value = Element(ElementId.TagString, Encoding.ASCII.GetBytes(new string('t', length)));
        return Element(ElementId.Tag, Element(ElementId.SimpleTag, [.. name, .. value]));
    }

    private static byte[] Element(ElementId id, byte[] body)
    {
        const int FourByteSize = 0x1000_0000;
        return [.. BigEndian((int)id).SkipWhile(next => next == 0), .. BigEndian(FourByteSize | body.Length), .. body];
    }

    private static byte[] BigEndian(int number)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, number);
        return bytes;
    }
}
