using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>A row of osm.places, with its middle in metres.</summary>
/// <param name="Road">Its address's street, or else the nearest one.</param>
internal sealed record Place(
    long Id,
    float Weight,
    short Rank,
    string Class,
    string Type,
    string? Name,
    string? Number,
    string? Road,
    string? Postcode,
    string? City,
    string? CountryCode,
    double X,
    double Y)
{
    private const string Rows =
        $"""
        SELECT p.id, p.weight, p.rank, p.class, p.type, p.name, p.number,
            CASE WHEN p.street IS NULL AND p.rank = 30 THEN (
                SELECT name FROM osm.places road WHERE road.rank = 26 AND road.geom && ST_Expand(middle, 150)
                ORDER BY ST_Distance(road.geom, middle), road.id LIMIT 1
            ) ELSE p.street END AS road,
            p.postcode, p.city, p.country_code, ST_X(middle) AS x, ST_Y(middle) AS y
        FROM osm.places p, LATERAL (SELECT {SearchIndex.Middle} OFFSET 0) point (middle) WHERE p.id = ANY (@ids)
        """;

    // A settlement with no boundary reaches as far as those of its kind usually do, in metres of the projection.
    private const string Surroundings =
        """
        SELECT here.id AS of, found.* FROM unnest(@ids, @xs, @ys) here (id, x, y), ST_SetSRID(ST_Point(x, y), 3857) spot, LATERAL (
            SELECT DISTINCT p.id, true AS is_area, rank, type, name, country_code, 0::float8 AS distance
            FROM osm.area_pieces piece JOIN osm.places p ON p.id = piece.place WHERE ST_Intersects(piece.geom, spot)
            UNION ALL
            SELECT id, false, rank, type, name, NULL, ST_Distance(geom, spot) FROM osm.places
            WHERE class = 'place' AND rank BETWEEN 16 AND 22 AND geom && ST_Expand(spot, 15000) AND id > 0 AND name IS NOT NULL
                AND ST_Distance(geom, spot) < CASE type WHEN 'city' THEN 15000 WHEN 'town' THEN 6000 WHEN 'village' THEN 3500 ELSE 1200 END
        ) found
        WHERE found.id <> here.id ORDER BY found.rank DESC, found.distance, found.id
        """;

    /// <summary>The smallest and nearest first.</summary>
    public List<Surrounding> Around { get; } = [];

    /// <summary>For a town's point, the boundary of the same name.</summary>
    public Surrounding? Twin =>
        Class == "place" && Rank <= Ranks.Neighbourhood ? Around.Find(area => area.IsArea && area.Name == Name) : null;

    /// <summary>The place whose shape stands for this one.</summary>
    public long OutlineId => Twin?.Id ?? Id;

    public static async Task<List<Place>> ReadAsync(Sql sql, IEnumerable<long> ids)
    {
        var places = (await sql.ListAsync<Place>(Rows, new { ids = ids.ToArray() })).DistinctBy(place => place.Id).ToList();
        var arguments = new { ids = Column(place => place.Id), xs = Column(place => place.X), ys = Column(place => place.Y) };
        var around = (await sql.ListAsync<Surrounding>(Surroundings, arguments)).ToLookup(area => area.Of);
        places.ForEach(place => place.Around.AddRange(around[place.Id]));
        return places;

        T[] Column<T>(Func<Place, T> field) => [.. places.Select(field)];
    }
}

/// <summary>An area that a place lies in, or a settlement's point near it.</summary>
internal sealed record Surrounding(
    long Of, long Id, bool IsArea, short Rank, string Type, string Name, string? CountryCode, double Distance);
