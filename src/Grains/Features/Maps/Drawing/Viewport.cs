using SkiaSharp;

namespace Lada.Grains.Features.Maps.Drawing;

/// <summary>The square of the world that one metatile shows.</summary>
internal sealed class Viewport(int zoom, int x, int y)
{
    public const int TileSize = 256;

    /// <summary>More than half of the widest line.</summary>
    public const int ShapeMargin = 28;

    private readonly double pixelsPerMetre = 1 / Mercator.PixelWidth(zoom);

    public int Zoom => zoom;

    public int Tiles { get; } = Math.Min(8, 1 << zoom);

    public int Size => Tiles * TileSize;

    /// <summary>The world's edges, in this picture's pixels.</summary>
    public SKRectI World => SKRectI.Create(-x * TileSize, -y * TileSize, TileSize << zoom, TileSize << zoom);

    public Bounds Around(int pixels) => Bounds.OfTiles(zoom, x, y, Tiles).Grow(pixels / pixelsPerMetre);

    public double X(double metres) => ((metres + Mercator.Edge) * pixelsPerMetre) - ((double)x * TileSize);

    public double Y(double metres) => ((Mercator.Edge - metres) * pixelsPerMetre) - ((double)y * TileSize);

    /// <summary>A whole pixel, which every metatile of this zoom agrees on.</summary>
    public SKPointI Pixel(double east, double north) => new((int)Math.Floor(X(east)), (int)Math.Floor(Y(north)));
}
