using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Maps.Search;

/// <param name="GeoJson">Null unless it was asked for.</param>
internal sealed record PlaceOutline(long Id, double West, double South, double East, double North, string? GeoJson)
{
    public Bounds Bounds => new(West, South, East, North);
}

/// <summary>Reads the shapes of places. A street or a river is many ways in the data, which are joined here.</summary>
internal static class Outlines
{
    // Ways of one name belong together across a gap as wide as a square or a roundabout. A street ends with its town.
    // Joining takes as long as the search itself, so it is done only for those who will draw the outline.
    private const string Parts =
        $"""
        WITH RECURSIVE part AS (
            SELECT own.id, own.geom
            UNION
            SELECT p.id, p.geom FROM part, LATERAL (
                SELECT id, geom FROM osm.places
                WHERE own.rank = 26 AND rank = 26 AND name = own.name AND ST_DWithin(geom, part.geom, 300)
                UNION ALL
                SELECT id, geom FROM osm.places
                WHERE own.rank = 25 AND rank = 25 AND name = own.name AND geom && part.geom AND class = own.class
                    AND ST_Dimension(own.geom) = 1 AND ST_Dimension(geom) = 1
            ) p
            WHERE @withGeoJson AND (own.rank = 25 OR wanted.town = 0 OR EXISTS (
                SELECT FROM osm.area_pieces piece
                WHERE piece.place = wanted.town AND ST_Intersects(piece.geom, {SearchIndex.Middle})))
        )
        SELECT geom FROM part LIMIT 400
        """;

    // A point has the box that things of its rank usually fill. A long outline is thinned to what a screen can show.
    private const string Shapes =
        $"""
        SELECT wanted.id, ST_XMin(box) AS west, ST_YMin(box) AS south, ST_XMax(box) AS east, ST_YMax(box) AS north,
            CASE WHEN @withGeoJson THEN ST_AsGeoJSON(ST_Transform(
                CASE WHEN ST_NPoints(shape) > 5000
                    THEN ST_Simplify(shape, sqrt(ST_Area(ST_Envelope(shape))) / 4000, true)
                ELSE shape END, 4326), 7) END AS geo_json
        FROM unnest(@ids, @towns) wanted (id, town) JOIN osm.places own ON own.id = wanted.id,
            LATERAL (
                SELECT CASE WHEN count(*) = 1 THEN own.geom
                    WHEN max(ST_Dimension(geom)) = 1 THEN ST_LineMerge(ST_Collect(geom))
                    ELSE ST_Collect(geom) END AS shape
                FROM ({Parts}) parts
            ) whole,
            ST_Expand(shape, CASE WHEN own.id < 0 THEN 0 WHEN own.rank <= 12 THEN 200000 WHEN own.rank <= 18 THEN 3000
                WHEN own.rank <= 25 THEN 700 ELSE 8 END) box
        """;

    /// <returns>By <see cref="Place.OutlineId"/>.</returns>
    public static async Task<Dictionary<long, PlaceOutline>> ReadAsync(Sql sql, List<Place> places, bool withGeoJson)
    {
        var ids = places.Select(place => place.OutlineId).ToArray();
        var towns = places.Select(TownBoundaryOf).ToArray();
        var outlines = await sql.ListAsync<PlaceOutline>(Shapes, new { ids, towns, withGeoJson });
        return outlines.DistinctBy(outline => outline.Id).ToDictionary(outline => outline.Id);
    }

    private static long TownBoundaryOf(Place place) =>
        place.Around.Find(area => area.IsArea && area.Rank == Ranks.Town)?.Id ?? 0;
}
