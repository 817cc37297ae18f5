using Dapper;
using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Features.Maps.Labels;
using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Platform.FileSystem;
using Npgsql;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>From the database to a file in the cache.</summary>
internal sealed class MetatileRenderer(NpgsqlDataSource database, TileCache cache, Easels easels)
{
    /// <returns>What it was drawn from, and the file's length.</returns>
    public async Task<(MapData Data, int Bytes)> RenderAsync(Metatile metatile)
    {
        await using var connection = await database.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(MapSession.BeginRender);
        var data = await MapData.ReadAsync(connection);
        var scene = await SceneReader.ReadAsync(connection, data, new Viewport(metatile.Zoom, metatile.X, metatile.Y));

        var tiles = easels.Use(easel => Paint(scene, Layer.Named(metatile.Layer), easel));
        var marks = scene.HasDetail ? Marks.None : Marks.Bare;
        var file = MetaFile.Compose(
            metatile, tiles, new Stamp(TileCache.EditionOf(data, metatile.Layer), data.Import?.Revision ?? 0, marks));
        WholeFile.Write(cache.PathOf(metatile), file);
        return (data, file.Length);
    }

    private static byte[]?[] Paint(Scene scene, Layer layer, Easel easel)
    {
        using var canvas = new SKCanvas(easel.Picture);
        using var shapes = new ShapePainter(canvas, layer, scene.View.Zoom);
        using var labels = new LabelPainter(canvas, layer);
        shapes.Paint(MapStyle.Standard, scene);
        LabelPlacer.Place(scene, MapStyle.Standard, layer).ForEach(labels.Paint);
        return easel.Cut(scene.View.Tiles);
    }
}
