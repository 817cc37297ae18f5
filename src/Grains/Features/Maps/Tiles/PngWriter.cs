using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Lada.Grains.Features.Maps.Drawing;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>Writes tiles as PNGs with a palette, which Skia cannot, and which are a third the size of its own.</summary>
internal sealed class PngWriter
{
    private const int Size = Viewport.TileSize;
    private const int MostPlainTiles = 200;

    private readonly Palette palette = new();
    private readonly byte[] rows = new byte[Size * (Size + 1)];
    private readonly Dictionary<uint, byte[]> plainTiles = [];

    /// <param name="pixels">Premultiplied RGBA, beginning at the tile's first pixel.</param>
    public byte[] Write(ReadOnlySpan<uint> pixels, int stride)
    {
        if (plainTiles.Count > MostPlainTiles)
        {
            plainTiles.Clear();
        }

        var isPlain = true;
        for (var y = 0; y < Size && isPlain; y++)
        {
            isPlain = !pixels.Slice(y * stride, Size).ContainsAnyExcept(pixels[0]);
        }

        return !isPlain
            ? Encode(pixels, stride)
            : plainTiles.GetValueOrDefault(pixels[0]) ?? (plainTiles[pixels[0]] = Encode(pixels, stride));
    }

    private static void WriteChunk(MemoryStream png, ReadOnlySpan<byte> type, ReadOnlySpan<byte> content)
    {
        Span<byte> number = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(number, content.Length);
        png.Write(number);
        var start = (int)png.Position;
        png.Write(type);
        png.Write(content);
        BinaryPrimitives.WriteUInt32BigEndian(number, Crc32.HashToUInt32(png.GetBuffer().AsSpan(start..(int)png.Position)));
        png.Write(number);
    }

    private byte[] Encode(ReadOnlySpan<uint> pixels, int stride)
    {
        var colours = palette.Reduce(pixels, stride, rows)
            .ConvertAll(colour => SKPMColor.UnPreMultiply(new SKPMColor(colour)));
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            deflate.Write(rows);
        }

        using var png = new MemoryStream((int)packed.Length + 512);
        png.Write([0x89, .. "PNG\r\n\u001A\n"u8]);

        // Width, height, 8 bits, with a palette.
        WriteChunk(png, "IHDR"u8, [0, 0, 1, 0, 0, 0, 1, 0, 8, 3, 0, 0, 0]);
        WriteChunk(png, "PLTE"u8, [.. colours.SelectMany(colour => new[] { colour.Red, colour.Green, colour.Blue })]);
        if (colours.Exists(colour => colour.Alpha < byte.MaxValue))
        {
            WriteChunk(png, "tRNS"u8, [.. colours.Select(colour => colour.Alpha)]);
        }

        WriteChunk(png, "IDAT"u8, packed.GetBuffer().AsSpan(0, (int)packed.Length));
        WriteChunk(png, "IEND"u8, []);
        return png.ToArray();
    }
}
