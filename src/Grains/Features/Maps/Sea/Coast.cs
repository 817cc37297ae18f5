using Lada.Grains.Features.Maps.Data;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Lada.Grains.Features.Maps.Sea;

/// <summary>
/// Works out the sea in each tile of zoom 12 that a coastline crosses, and in those around it, where Natural Earth could be wrong.
/// It is stored, so that every metatile at every zoom has the same shore.
/// </summary>
internal static class Coast
{
    public const int CellZoom = 12;

    // Links end beyond the cells that are stored, and a cell with no line in it asks those within this many cells.
    private const int Reach = 3;

    private const string OpenEnds =
        """
        WITH tips AS (
            SELECT ST_StartPoint(geom) AS tip, -1 AS sign FROM coastlines UNION ALL SELECT ST_EndPoint(geom), 1 FROM coastlines
        )
        SELECT ST_X(tip), ST_Y(tip), sum(sign) > 0 FROM tips
        WHERE abs(ST_X(tip)) < @Edge - 1 GROUP BY 1, 2 HAVING sum(sign) <> 0 ORDER BY 1, 2
        """;

    private const string LinesNear =
        """
        WITH cell AS (SELECT ST_MakeEnvelope(@West, @South, @East, @North, 3857) AS box),
        near AS (
            SELECT geom, ST_Distance(geom, box) AS distance, box FROM cell,
            LATERAL (
                SELECT geom FROM coastlines WHERE geom && ST_Expand(box, @reach)
                UNION ALL SELECT geom FROM coast_links WHERE geom && ST_Expand(box, @reach)
            ) lines
        )
        SELECT ST_AsBinary(geom) FROM near WHERE distance <= (SELECT min(distance) * 1.01 FROM near) ORDER BY 1
        """;

    private const string Store =
        """
        WITH gone AS (DELETE FROM coast WHERE (x, y) = (@x, @y) RETURNING geom)
        INSERT INTO changes SELECT 'sea', NULL, 9, part.geom
        FROM (SELECT (TABLE gone) AS old, ST_GeomFromWKB(@sea::bytea, 3857) AS new) sea,
            ST_Dump(CASE WHEN old IS NULL OR new IS NULL THEN ST_MakeEnvelope(@West, @South, @East, @North, 3857)
                ELSE ST_SymDifference(ST_MakeValid(old), ST_MakeValid(new)) END) part
        WHERE @isUpdate AND (old IS NOT NULL OR new IS NOT NULL);

        INSERT INTO coast SELECT @x, @y, sea, coalesce(ST_Simplify(sea, @tolerance), 'SRID=3857;MULTIPOLYGON EMPTY')
        FROM ST_GeomFromWKB(@sea::bytea, 3857) sea WHERE sea IS NOT NULL
        """;

    private static readonly double Width = Mercator.TileWidth(CellZoom);

    public static (int X, int Y) CellOf(double x, double y) =>
        ((int)Math.Floor((x + Mercator.Edge) / Width), (int)Math.Floor((Mercator.Edge - y) / Width));

    public static async Task BuildAsync(MapSession session)
    {
        var cells = await CellsAsync(session, "coastlines", 1);
        await session.ExecuteAsync("BEGIN");
        await LinkAsync(session, cells);
        await FillAsync(session, cells, cells, isUpdate: false);
        await session.ExecuteAsync("TRUNCATE changes; COMMIT");
    }

    /// <summary>Notes as changes where sea has become land, or land sea.</summary>
    public static async Task UpdateAsync(MapSession session)
    {
        if (await session.OneAsync<bool>("SELECT EXISTS (SELECT FROM changes WHERE origin = 'coastlines')"))
        {
            var cells = await CellsAsync(session, "coastlines", 1);
            await LinkAsync(session, cells);
            await FillAsync(session, await CellsAsync(session, "changes WHERE origin = 'coastlines'", Reach), cells, isUpdate: true);
        }
    }

    private static async Task<HashSet<(int X, int Y)>> CellsAsync(MapSession session, string source, int around) =>
    [
        .. await session.ListAsync<(int, int)>(
            $"""
            WITH crossed AS (
                SELECT DISTINCT floor((ST_X(point) + @Edge) / @Width)::int AS x, floor((@Edge - ST_Y(point)) / @Width)::int AS y
                FROM (SELECT (ST_DumpPoints(ST_Segmentize(geom, @Width / 2))).geom AS point FROM {source}) points
            )
            SELECT DISTINCT x + dx, y + dy FROM crossed, generate_series(-@around, @around) dx, generate_series(-@around, @around) dy
            WHERE x + dx BETWEEN 0 AND 4095 AND y + dy BETWEEN 0 AND 4095
            """,
            new { Mercator.Edge, Width, around }),
    ];

    private static async Task LinkAsync(MapSession session, HashSet<(int X, int Y)> cells)
    {
        var tips = (await session.ListAsync<(double X, double Y, bool IsEnd)>(OpenEnds, new { Mercator.Edge }))
            .ToLookup(tip => tip.IsEnd, tip => new Coordinate(tip.X, tip.Y));
        var links = CoastLinks.Find([.. tips[true]], [.. tips[false]], point => cells.Contains(CellOf(point.X, point.Y)));
        await session.ExecuteAsync(
            """
            WITH wanted AS (SELECT ST_GeomFromWKB(line, 3857) AS geom FROM unnest(@lines::bytea[]) line),
            gone AS (DELETE FROM coast_links WHERE geom NOT IN (TABLE wanted) RETURNING geom),
            added AS (INSERT INTO coast_links TABLE wanted EXCEPT TABLE coast_links RETURNING geom)
            INSERT INTO changes SELECT 'coastlines', NULL, NULL, geom FROM (TABLE gone UNION ALL TABLE added) links
            """,
            new { lines = links.Select(link => link.AsBinary()).ToArray() });
    }

    private static async Task FillAsync(MapSession session, HashSet<(int X, int Y)> dirty, HashSet<(int, int)> wanted, bool isUpdate)
    {
        foreach (var (x, y) in dirty)
        {
            var (west, south, east, north) = Bounds.OfTiles(CellZoom, x, y);
            var lines = wanted.Contains((x, y))
                ? await session.ListAsync<byte[]>(
                    LinesNear, new { West = west, South = south, East = east, North = north, reach = Width * 1.5 })
                : [];
            var sea = lines is []
                ? null
                : SeaFaces.In(Bounds.OfTiles(CellZoom, x, y), [.. lines.Select(line => (LineString)new WKBReader().Read(line))]).AsBinary();
            var tolerance = Mercator.PixelWidth(CellZoom) * 0.4;
            await session.ExecuteAsync(
                Store, new { x, y, sea, West = west, South = south, East = east, North = north, tolerance, isUpdate });
        }
    }
}
