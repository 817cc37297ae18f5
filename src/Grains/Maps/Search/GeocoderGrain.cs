using Lada.Grains.Storage;
using Orleans.Concurrency;

namespace Lada.Grains.Maps.Search;

[GenerateSerializer, Immutable, Alias("place-search")]
internal sealed record PlaceSearch(string Text, int Limit, bool WithOutline = false)
{
    /// <summary>West, south, east and north in metres. What lies in it comes first.</summary>
    [Id(0)] public double[]? View { get; init; }

    /// <summary>Nothing outside the view is wanted.</summary>
    [Id(1)] public bool IsBounded { get; init; }
}

[Alias("geocoder")]
internal interface IGeocoderGrain : IGrainWithStringKey
{
    /// <summary>The best first. Before any import there are none.</summary>
    [Alias("search")]
    Task<List<Found>> SearchAsync(PlaceSearch search);

    /// <param name="rank">That of the smallest kind of place that is wanted.</param>
    [Alias("reverse")]
    Task<Found?> ReverseAsync(double latitude, double longitude, int rank, bool withOutline);
}

[GrainType("geocoder"), StatelessWorker, Reentrant]
internal sealed class GeocoderGrain(Sql sql, Atlas atlas) : Grain, IGeocoderGrain
{
    private const int MostWords = 16;

    // Much worse results than the best one are noise.
    private const double WidestGap = 1.2;

    private const string KeysInUse =
        "SELECT place, key FROM osm.names WHERE place = ANY (@ids) AND number = '' AND key || '' = ANY (@keys)";

    // Each step is tried if the one before it has found nothing: a house, a street, the area around, a settlement.
    private const string Nearest =
        """
        WITH here AS (SELECT ST_SetSRID(ST_Point(@x, @y), 3857) AS spot)
        (SELECT id FROM here, osm.places, ST_Distance(geom, spot) distance
            WHERE @rank >= 30 AND rank = 30 AND geom && ST_Expand(spot, 100 * @stretch) AND distance < 100 * @stretch
                AND (number IS NOT NULL OR (ST_Dimension(geom) <> 1 AND ST_Area(geom) < 1e5))
            ORDER BY distance + CASE WHEN number IS NULL THEN 30 * @stretch ELSE 0 END, name IS NOT NULL, id LIMIT 1)
        UNION ALL
        (SELECT id FROM here, osm.places, ST_Distance(geom, spot) distance
            WHERE @rank >= 26 AND rank = 26 AND geom && ST_Expand(spot, 500 * @stretch) AND distance < 500 * @stretch
            ORDER BY distance, id LIMIT 1)
        UNION ALL
        (SELECT id FROM here, LATERAL (
            SELECT id, rank, 0 AS distance FROM osm.area_pieces piece JOIN osm.places ON id = place WHERE ST_Intersects(piece.geom, spot)
            UNION ALL
            SELECT id, 15, ST_Distance(geom, spot) FROM osm.places
            WHERE class = 'place' AND rank BETWEEN 16 AND 22 AND rank <= @rank AND id > 0 AND geom && ST_Expand(spot, 3000 * @stretch)
        ) around WHERE rank <= @rank ORDER BY rank DESC, distance, id LIMIT 1)
        LIMIT 1
        """;

    public async Task<List<Found>> SearchAsync(PlaceSearch search)
    {
        var words = NameKeys.Words(search.Text);
        if (words.Length is 0 or > MostWords || !await HasDataAsync() || await Readings.FindAsync(sql, words) is not [_, ..] readings)
        {
            return [];
        }

        var phrase = new Phrase(search.Text, words, readings);
        Bounds? view = search.View is [var west, var south, var east, var north] ? new Bounds(west, south, east, north) : null;
        var places = await Place.ReadAsync(sql, await Candidates.FindAsync(sql, phrase, view, 25 + (2 * search.Limit)));
        var ids = places.SelectMany(place => place.Around.Select(area => area.Id).Append(place.Id)).Distinct().ToArray();
        var keys = readings.Select(reading => reading.Key).Distinct().ToArray();
        var keysOf = (await sql.ListAsync<(long Id, string Key)>(KeysInUse, new { ids, keys })).ToLookup(row => row.Id, row => row.Key);

        var ranked = places.Where(place => IsInView(place) || !search.IsBounded)
            .Select(place => (Place: place, Cost: phrase.CostOf(place, keysOf)))
            .Where(entry => entry.Cost < Phrase.StrayWord * Math.Max(1.5, words.Length / 2.0))
            .OrderBy(entry => (entry.Cost + (IsInView(entry.Place) ? 0 : 0.15) - (entry.Place.Weight / 2), entry.Place.Id))
            .ToList();

        // A town's point stands for its boundary, whose middle can lie far up a mountain.
        var points = places.Where(place => place.Twin is not null).OrderByDescending(place => place.Weight)
            .ToLookup(place => place.Twin!.Id);
        var best = ranked.TakeWhile(entry => entry.Cost < ranked[0].Cost + WidestGap)
            .Select(entry => points[entry.Place.Id].FirstOrDefault(entry.Place))
            .DistinctBy(place => place.Rank is Ranks.Street or Ranks.Landscape
                ? $"{place.Class} {place.Name} {Addresses.TownOf(place)}"
                : $"{place.Twin?.Id ?? place.Id}");
        return await Found.DescribeAsync(sql, [.. best.Take(search.Limit)], search.WithOutline);

        bool IsInView(Place place) => view?.Meets(new Bounds(place.X, place.Y, place.X, place.Y)) != false;
    }

    public async Task<Found?> ReverseAsync(double latitude, double longitude, int rank, bool withOutline)
    {
        var (x, y) = (Mercator.X(longitude), Mercator.Y(latitude));
        var ids = await HasDataAsync() ? await sql.ListAsync<long>(Nearest, new { x, y, rank, stretch = 1 / Mercator.ScaleAt(y) }) : [];
        return ids is [] ? null : (await Found.DescribeAsync(sql, await Place.ReadAsync(sql, ids), withOutline)).FirstOrDefault();
    }

    private async Task<bool> HasDataAsync() => (await atlas.RequireAsync()).Import is not null;
}
