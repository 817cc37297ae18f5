using Lada.Grains.Storage;

namespace Lada.Grains.Maps.Search;

/// <summary>A place as Nominatim would describe it. Positions are in degrees.</summary>
/// <param name="Address">From the smallest part to the country, under Nominatim's names.</param>
/// <param name="Box">South, north, west and east.</param>
/// <param name="Outline">As GeoJSON, if it was asked for.</param>
[GenerateSerializer, Immutable, Alias("found-place")]
internal sealed record Found(
    string OsmType,
    long OsmId,
    double Latitude,
    double Longitude,
    string Class,
    string Type,
    int Rank,
    double Importance,
    string? Name,
    List<KeyValuePair<string, string>> Address,
    double[] Box,
    string? Outline)
{
    private const long FirstRelation = -100_000_000_000_000_000;

    // A point has the box that things of its rank usually fill. A long outline is thinned to what a screen can show.
    private const string Shapes =
        """
        SELECT id, ARRAY[ST_YMin(box), ST_YMax(box), ST_XMin(box), ST_XMax(box)], CASE WHEN @withOutline THEN ST_AsGeoJSON(ST_Transform(
            CASE WHEN ST_NPoints(geom) > 5000 THEN ST_Simplify(geom, sqrt(ST_Area(ST_Envelope(geom))) / 4000, true)
            ELSE geom END, 4326), 7) END
        FROM osm.places, ST_Expand(
            geom, CASE WHEN id < 0 THEN 0 WHEN rank <= 12 THEN 200000 WHEN rank <= 18 THEN 3000 WHEN rank <= 25 THEN 700 ELSE 8 END) box
        WHERE id = ANY (@ids)
        """;

    public string DisplayName => string.Join(", ", Address.Where(part => part.Key != "country_code").Select(part => part.Value).Distinct());

    public static async Task<List<Found>> DescribeAsync(Sql sql, List<Place> places, bool withOutline)
    {
        var ids = places.Select(place => place.Twin?.Id ?? place.Id).ToArray();
        var shapes = (await sql.ListAsync<(long Id, double[] Box, string? Outline)>(Shapes, new { ids, withOutline }))
            .ToLookup(row => row.Id);
        return
        [
            .. from place in places
               from shape in shapes[place.Twin?.Id ?? place.Id].Take(1)
               select new Found(
                   place.Id > 0 ? "node" : place.Id > FirstRelation ? "way" : "relation",
                   place.Id > FirstRelation ? Math.Abs(place.Id) : FirstRelation - place.Id,
                   Mercator.Latitude(place.Y),
                   Mercator.Longitude(place.X),
                   place.Class,
                   place.Type,
                   place.Rank,
                   Math.Round(Math.Min(1, place.Weight), 3),
                   place.Name,
                   Addresses.Of(place),
                   [.. shape.Box[..2].Select(Mercator.Latitude), .. shape.Box[2..].Select(Mercator.Longitude)],
                   shape.Outline),
        ];
    }
}
