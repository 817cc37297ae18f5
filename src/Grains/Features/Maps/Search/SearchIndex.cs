using Lada.Grains.Features.Maps.Data;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>Fills the tables that a search reads from osm2pgsql's table of places.</summary>
internal static class SearchIndex
{
    /// <summary>Where a place is said to be: on a line, and inside an area.</summary>
    public const string Middle =
        """
        CASE WHEN GeometryType(p.geom) = 'LINESTRING' THEN ST_LineInterpolatePoint(p.geom, 0.5)
            WHEN ST_Intersects(p.geom, ST_Centroid(p.geom)) THEN ST_Centroid(p.geom) ELSE ST_PointOnSurface(p.geom) END
        """;

    private const string Changed = "(SELECT id FROM changes WHERE origin = 'places')";
    private const int BatchSize = 20_000;

    public static async Task BuildAsync(MapSession session, Action<long> reportDone)
    {
        await session.ExecuteAsync("BEGIN");
        await AddAsync(session, "true", reportDone);
        await session.ExecuteAsync(
            """
            CREATE INDEX ON names (key, number, weight DESC);
            CREATE INDEX ON names (place);
            CREATE INDEX ON area_pieces USING gist (geom);
            CREATE INDEX ON area_pieces (place);
            COMMIT
            """);
        await IndexPostcodesAsync(session);
    }

    /// <summary>An earlier release has imported without this index, which makes postcodes quick to find.</summary>
    public static Task IndexPostcodesAsync(MapSession session) => session.ExecuteAsync(
        $"""
        DO $$ BEGIN
            IF to_regclass(current_schema() || '.places_by_postcode') IS NULL THEN
                CREATE INDEX places_by_postcode ON places (({Postcodes.Key})) WHERE postcode IS NOT NULL;
                ANALYZE places;
            END IF;
        END $$
        """);

    /// <summary>Spellings stay, as other places may share them. A search passes over those that lead nowhere.</summary>
    public static async Task UpdateAsync(MapSession session)
    {
        await session.ExecuteAsync($"DELETE FROM names WHERE place IN {Changed}; DELETE FROM area_pieces WHERE place IN {Changed}");
        await AddAsync(session, $"id IN {Changed}", _ => { });
    }

    private static async Task AddAsync(MapSession session, string wanted, Action<long> reportDone)
    {
        await session.ExecuteAsync("CREATE TEMPORARY TABLE spelled (LIKE spellings) ON COMMIT DROP");
        var next =
            $"""
            SELECT id, ST_X(middle)::real AS x, ST_Y(middle)::real AS y, (weight + least(ST_Length(geom), 5000) / 1e6)::real AS weight,
                rank, name, aliases, number, street
            FROM (SELECT * FROM places WHERE {wanted} AND id > @after ORDER BY id LIMIT {BatchSize}) p,
                LATERAL (SELECT {Middle} OFFSET 0) point (middle)
            ORDER BY id
            """;
        var (after, done) = (long.MinValue, 0L);
        while (await session.ListAsync<Row>(next, new { after }) is [.., var last] rows)
        {
            var entries = rows.SelectMany(EntriesOf).ToList();
            await session.CopyAsync("names", entries
                .DistinctBy(entry => (entry.Row.Id, entry.Key, entry.Number))
                .Select(entry =>
                    new object[] { entry.Row.Id, entry.Row.X, entry.Row.Y, entry.Row.Weight, entry.Row.Rank, entry.Key, entry.Number }));
            await session.CopyAsync("spelled", entries
                .DistinctBy(entry => string.Join(' ', entry.Words))
                .SelectMany(
                entry => NameKeys.Spellings(entry.Words).Select(form => new object[] { form.Spelling, entry.Key, form.IsWhole })));
            after = last.Id;
            reportDone(done += rows.Count);
        }

        await session.ExecuteAsync(
            $"""
            INSERT INTO spellings SELECT DISTINCT * FROM spelled ORDER BY 1 ON CONFLICT DO NOTHING;
            INSERT INTO area_pieces SELECT id, ST_Subdivide(ST_MakeValid(geom), 128) FROM places
            WHERE {wanted} AND rank <= {Ranks.Neighbourhood} AND name IS NOT NULL AND ST_Dimension(geom) = 2
            """);
    }

    private static IEnumerable<Entry> EntriesOf(Row row) => $"{row.Name};{row.Aliases}".Split(';').Select(name => (Name: name, Number: ""))
        .Concat(NameKeys.Numbers(row.Number).Select(number => (Name: row.Street ?? "", Number: number)))
        .Select(entry => new Entry(row, NameKeys.Words(entry.Name), entry.Number))
        .Where(entry => entry.Words.Length > 0);

    private sealed record Row(
        long Id, float X, float Y, float Weight, short Rank, string? Name, string? Aliases, string? Number, string? Street);

    private sealed record Entry(Row Row, string[] Words, string Number)
    {
        public string Key { get; } = NameKeys.Key(Words);
    }
}

/// <summary>Nominatim's, which osm2pgsql.lua gives to each place: the lower, the larger.</summary>
internal static class Ranks
{
    public const int Country = 4;
    public const int Town = 16;
    public const int Postcode = 21;
    public const int Neighbourhood = 22;
    public const int Landscape = 25;
    public const int Street = 26;
    public const int House = 30;
}
