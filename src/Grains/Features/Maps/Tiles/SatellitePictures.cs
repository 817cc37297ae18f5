using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Platform.FileSystem;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>What stands in for a satellite tile that the archive lacks.</summary>
internal static class SatellitePictures
{
    private const int Size = Viewport.TileSize;
    private const int WidestPicture = 4096;

    public static byte[] Ocean { get; } = Jpeg(canvas => canvas.Clear(new SKColor(0x0B, 0x22, 0x3D)));

    /// <summary>A tile's part of the picture that lies so many zooms above it.</summary>
    /// <returns>Null if the file is no picture.</returns>
    public static byte[]? Enlarge(string path, int steps, int x, int y)
    {
        using var handle = Disk.TryOpenRead(path);
        using var file = handle is null ? null : new FileStream(handle, FileAccess.Read);
        using var codec = file is null ? null : SKCodec.Create(file);
        using var bitmap = codec is { Info: { Width: <= WidestPicture, Height: <= WidestPicture } } ? SKBitmap.Decode(codec) : null;
        if (bitmap is null)
        {
            return null;
        }

        var parts = 1 << steps;
        var placing = SKMatrix.CreateScaleTranslation(
            (float)Size * parts / bitmap.Width, (float)Size * parts / bitmap.Height, -(x % parts) * Size, -(y % parts) * Size);
        using var shader = bitmap.ToShader(
            SKShaderTileMode.Clamp, SKShaderTileMode.Clamp, new SKSamplingOptions(SKFilterMode.Linear), placing);
        using var paint = new SKPaint { Shader = shader };
        return Jpeg(canvas => canvas.DrawPaint(paint));
    }

    private static byte[] Jpeg(Action<SKCanvas> draw)
    {
        using var tile = new SKBitmap(Size, Size, isOpaque: true);
        using var canvas = new SKCanvas(tile);
        draw(canvas);
        using var jpeg = tile.Encode(SKEncodedImageFormat.Jpeg, 85);
        return jpeg.ToArray();
    }
}
