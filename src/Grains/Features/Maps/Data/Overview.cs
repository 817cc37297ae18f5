namespace Lada.Grains.Features.Maps.Data;

/// <summary>
/// Keeps the generalised copies that low zooms read. Each band is made from the one before it, cell by cell and in a fixed order,
/// so that a diff needs only its own cells made again, and gives the same rows as a fresh import.
/// </summary>
internal static class Overview
{
    public const int HighestZoom = 12;
    public const int LowestBand = 6;

    // A shape belongs to the cell of its box's north-western corner.
    private const string Cell = "floor((ST_XMin(s.geom) + @Edge) / @width)::int AS x, floor((@Edge - ST_YMax(s.geom)) / @width)::int AS y";

    private const string FromShapes = $"SELECT s.*, {Cell} FROM shapes s WHERE min_zoom <= 12";
    private const string FromBand =
        """
        SELECT id, x >> 2 AS x, y >> 2 AS y, size, min_zoom, level, flags, kind, name, latin, ref, geom
        FROM overview WHERE band = @band + 2
        """;

    /// <summary>The band that a zoom of up to 12 reads.</summary>
    public static int BandFor(int zoom) => Math.Max(LowestBand, zoom + (zoom & 1));

    public static async Task BuildAsync(MapSession session)
    {
        for (var band = HighestZoom; band >= LowestBand; band -= 2)
        {
            await FillAsync(session, band, band == HighestZoom ? FromShapes : FromBand);
        }
    }

    public static async Task UpdateAsync(MapSession session)
    {
        await session.ExecuteAsync(
            $"""
            CREATE TEMPORARY TABLE dirty (x integer, y integer, min_zoom smallint) ON COMMIT DROP;
            INSERT INTO dirty SELECT DISTINCT {Cell}, min_zoom FROM changes s WHERE origin = 'shapes' AND min_zoom <= 12
            """,
            ArgumentsFor(HighestZoom));
        for (var band = HighestZoom; band >= LowestBand; band -= 2)
        {
            const string Cells = "(SELECT DISTINCT x >> (12 - @band) AS x, y >> (12 - @band) AS y FROM dirty WHERE min_zoom <= @band) d";
            const string Near =
                "s.geom && ST_Expand(ST_Point(d.x * @width - @Edge + @width / 2, @Edge - d.y * @width - @width / 2), @width * 0.51)";
            await session.ExecuteAsync($"DELETE FROM overview o USING {Cells} WHERE (band, o.x, o.y) = (@band, d.x, d.y)", new { band });
            await FillAsync(session, band, band == HighestZoom
                ? $"SELECT s.* FROM {Cells}, LATERAL ({FromShapes} AND {Near} OFFSET 0) s WHERE (s.x, s.y) = (d.x, d.y)"
                : $"SELECT s.* FROM {Cells}, LATERAL ({FromBand} AND x BETWEEN d.x * 4 AND d.x * 4 + 3 AND y >> 2 = d.y OFFSET 0) s");
        }
    }

    // Only the highest band has names and tells bridges and tunnels apart; below it, a class of roads is one line.
    private static Task<int> FillAsync(MapSession session, int band, string source) => session.ExecuteAsync(
        $"""
        WITH shown AS (SELECT * FROM ({source}) source WHERE min_zoom <= @band)
        INSERT INTO overview
        SELECT id, x, y, size, @band, min_zoom, 0, 0, kind, NULL, NULL, NULL, simpler
        FROM shown, ST_Simplify(geom, @tolerance) simpler WHERE size > 0 AND simpler IS NOT NULL
        UNION ALL
        SELECT min(id), x, y, 0, @band, min_zoom, -tunnel / 2, tunnel, kind, named.name, named.latin, named.ref,
            ST_Simplify(ST_LineMerge(ST_Collect(part.geom ORDER BY id, ST_AsBinary(part.geom))), @tolerance, true)
        FROM shown
        CROSS JOIN LATERAL ST_Dump(shown.geom) part
        CROSS JOIN LATERAL (SELECT CASE WHEN @band = 12 THEN flags & 2 ELSE 0 END) flag (tunnel)
        LEFT JOIN LATERAL (SELECT name, latin, ref WHERE @band = 12 AND min_zoom <= 9) named ON true
        WHERE size = 0 AND ST_Dimension(part.geom) = 1
        GROUP BY x, y, min_zoom, tunnel, kind, named.name, named.latin, named.ref
        """,
        ArgumentsFor(band));

    private static object ArgumentsFor(int band) =>
        new { band, Mercator.Edge, width = Mercator.TileWidth(band), tolerance = Mercator.PixelWidth(band) * 0.4 };
}
