using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Features.Maps.Labels;
using Lada.Grains.Features.Maps.Sea;
using Npgsql;

namespace Lada.Grains.Features.Maps.Drawing;

/// <summary>Fetches what a metatile shows, with one round trip to the database.</summary>
internal static class SceneReader
{
    /// <summary>Up to here, the sea and the countries' borders are Natural Earth's.</summary>
    public const int LastWorldZoom = 8;

    private const string Box = "ST_MakeEnvelope($1, $2, $3, $4, 3857)";
    private const string Plain = "0::smallint, 0::smallint, NULL::text, NULL::text, NULL::text";

    /// <summary>The table with a zoom's shapes. Its numbers are written out, so that PostgreSQL sees which partial index serves.</summary>
    public static string ShapesAt(int zoom) => zoom <= Overview.HighestZoom
        ? $"osm.overview WHERE band = {Overview.BandFor(zoom)} AND min_zoom <= {zoom}"
        : $"osm.shapes WHERE min_zoom <= {zoom}";

    public static async Task<Scene> ReadAsync(NpgsqlConnection connection, MapData data, Viewport view)
    {
        var scene = new Scene(view);
        var (zoom, near) = (view.Zoom, view.Around(Viewport.ShapeMargin));
        var sea = zoom <= Coast.CellZoom ? "coarse" : "geom";
        await using var batch = connection.CreateBatch();
        if (data.Import is not null)
        {
            const string Columns = "kind, id, size, level, flags, name, latin, ref, ST_AsBinary(geom, 'NDR')";
            Ask($"SELECT {Columns} FROM {ShapesAt(zoom)} AND geom && {Box}", near);
            Ask(
                $"SELECT kind, id, size, name, latin, ST_X(geom), ST_Y(geom) FROM osm.labels WHERE min_zoom <= {zoom} AND geom && {Box}",
                view.Around(PointLabels.Margin));
        }

        var hasWater = data.HasWater && zoom > LastWorldZoom;
        if (data.Import is not null && zoom > LastWorldZoom)
        {
            var (first, last) = (Coast.CellOf(near.West, near.North), Coast.CellOf(near.East, near.South));
            batch.BatchCommands.Add(new NpgsqlBatchCommand(
                $"""
                SELECT kind, x * 4096::bigint + y, 1::real, {Plain}, ST_AsBinary(shape, 'NDR')
                FROM osm.coast, ST_TileEnvelope({Coast.CellZoom}, x, y) cell,
                    LATERAL (VALUES ('land', cell), ('sea', {sea})) parts (kind, shape)
                WHERE x BETWEEN $1 AND $2 AND y BETWEEN $3 AND $4 {(hasWater ? "AND NOT cell @ (SELECT bounds FROM osm_water.about)" : "")}
                """)
            {
                Parameters = { new() { Value = first.X }, new() { Value = last.X }, new() { Value = first.Y }, new() { Value = last.Y } },
            });
        }

        if (hasWater)
        {
            Ask(
                $"""
                SELECT 'land', 0::bigint, 1::real, {Plain}, ST_AsBinary(bounds, 'NDR') FROM osm_water.about WHERE bounds && {Box}
                UNION ALL SELECT 'sea', id, 1, {Plain}, ST_AsBinary({sea}, 'NDR') FROM osm_water.sea WHERE geom && {Box}
                """,
                near);
        }

        if (batch.BatchCommands.Count > 0)
        {
            await ReadAllAsync(batch, scene);
        }

        scene.HasDetail = scene.Shapes.Count + scene.Spots.Count > 0;
        WorldScene.AddTo(scene, hasImport: data.Import is not null);
        return scene;

        void Ask(string query, Bounds box) => batch.BatchCommands.Add(new NpgsqlBatchCommand(query)
        {
            Parameters =
                { new() { Value = box.West }, new() { Value = box.South }, new() { Value = box.East }, new() { Value = box.North } },
        });
    }

    private static async Task ReadAllAsync(NpgsqlBatch batch, Scene scene)
    {
        const int SpotColumns = 7;
        var tracer = new Tracer(scene.View);
        batch.Timeout = 300;
        await using var row = await batch.ExecuteReaderAsync();
        do
        {
            while (await row.ReadAsync())
            {
                if (row.FieldCount == SpotColumns)
                {
                    var at = scene.View.Pixel(row.GetDouble(5), row.GetDouble(6));
                    scene.Spots.Add(new Spot(row.GetString(0), row.GetInt64(1), row.GetFloat(2), at, NameAt(row, 3)));
                }
                else if (tracer.Trace(row.GetFieldValue<byte[]>(8)) is [_, ..] parts)
                {
                    scene.Shapes.Add(new Shape(row.GetString(0), row.GetInt64(1), row.GetFloat(2), parts)
                    {
                        Level = row.GetInt16(3),
                        Flags = (ShapeFlags)row.GetInt16(4),
                        Name = NameAt(row, 5),
                        Ref = row.IsDBNull(7) ? null : row.GetString(7),
                    });
                }
            }
        }
        while (await row.NextResultAsync());
    }

    private static Name? NameAt(NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : new Name(row.GetString(column), row.IsDBNull(column + 1) ? null : row.GetString(column + 1));
}
