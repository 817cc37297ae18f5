using System.Runtime.InteropServices;
using Dapper;
using Lada.Grains.Files;
using Lada.Grains.Maps.Data;
using Lada.Grains.Maps.Drawing;
using Lada.Grains.Maps.Labels;
using Lada.Grains.Maps.Styles;
using Npgsql;
using SkiaSharp;

namespace Lada.Grains.Maps.Tiles;

/// <summary>From the database to a file in the cache.</summary>
internal sealed class MetatileRenderer(NpgsqlDataSource database, TileCache cache)
{
    /// <returns>What it was drawn from, and the file's length.</returns>
    public async Task<(MapData Data, int Bytes)> RenderAsync(Metatile metatile)
    {
        await using var connection = await database.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(MapSession.BeginRender);
        var data = await MapData.ReadAsync(connection);
        var scene = await SceneReader.ReadAsync(connection, data, new Viewport(metatile.Zoom, metatile.X, metatile.Y));

        using var picture = Paint(scene, Layer.Named(metatile.Layer));
        var stamp = new Stamp(TileCache.EditionOf(data, metatile.Layer), data.Import?.Revision ?? 0, scene.HasDetail ? Marks.None : Marks.Bare);
        var file = MetaFile.Compose(metatile, Cut(picture), stamp);
        WholeFile.Write(cache.PathOf(metatile), file);
        return (data, file.Length);
    }

    public static SKBitmap Paint(Scene scene, Layer layer)
    {
        var picture = new SKBitmap(scene.View.Size, scene.View.Size, SKImageInfo.PlatformColorType, SKAlphaType.Premul);
        using var canvas = new SKCanvas(picture);
        using var shapes = new ShapePainter(canvas, layer, scene.View.Zoom);
        using var labels = new LabelPainter(canvas, layer);
        shapes.Paint(MapStyle.Standard, scene.Shapes);
        LabelPlacer.Place(scene, MapStyle.Standard, layer).ForEach(labels.Paint);
        return picture;
    }

    private static byte[]?[] Cut(SKBitmap picture)
    {
        var (tiles, writer) = (new byte[]?[Metatile.Span * Metatile.Span], new PngWriter());
        var pixels = MemoryMarshal.Cast<byte, uint>(picture.GetPixelSpan());
        for (var y = 0; y < picture.Height / Viewport.TileSize; y++)
        {
            for (var x = 0; x < picture.Width / Viewport.TileSize; x++)
            {
                tiles[Metatile.IndexOf(x, y)] = writer.Write(pixels[(((y * picture.Width) + x) * Viewport.TileSize)..], picture.Width);
            }
        }

        return tiles;
    }
}
