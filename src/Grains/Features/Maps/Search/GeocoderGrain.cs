using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Maps.Search;

[GenerateSerializer, Immutable, Alias("place-search")]
internal sealed record PlaceSearch(string Text, int Limit, bool WithOutline = false)
{
    /// <summary>West, south, east and north in metres. What lies in it comes first.</summary>
    [Id(0)] public double[]? View { get; init; }

    /// <summary>Nothing outside the view is wanted.</summary>
    [Id(1)] public bool IsBounded { get; init; }

    public Bounds? ViewBounds =>
        View is [var west, var south, var east, var north] ? new Bounds(west, south, east, north) : null;

    public bool IsInView(double x, double y) => ViewBounds?.Meets(new Bounds(x, y, x, y)) != false;
}

[Alias("geocoder")]
internal interface IGeocoderGrain : IGrainWithStringKey
{
    /// <summary>The best first. Before any import, only coordinates are found.</summary>
    [Alias("search")]
    Task<List<Found>> SearchAsync(PlaceSearch search);

    /// <param name="rank">That of the smallest kind of place that is wanted.</param>
    [Alias("reverse")]
    Task<Found?> ReverseAsync(double latitude, double longitude, int rank, bool withOutline);

    /// <param name="ids">As <see cref="OsmIds"/> makes them. Those that the map lacks are left out.</param>
    [Alias("lookup")]
    Task<List<Found>> LookUpAsync(long[] ids, bool withOutline);

    /// <summary>The closest zoom at which the map has something to show around a point.</summary>
    [Alias("zoom-at")]
    Task<int> ZoomAtAsync(double latitude, double longitude);
}

[GrainType("geocoder"), StatelessWorker, Reentrant]
internal sealed class GeocoderGrain(Sql sql, Atlas atlas) : Grain, IGeocoderGrain
{
    private const int MostWords = 16;

    // Much worse results than the best one are noise.
    private const double WidestGap = 1.2;

    // Unless its best result is better than one with a typo, a search is tried again for abbreviations.
    private const double GoodMatch = Readings.Typo - 0.05;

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
        if (Coordinates.Parse(search.Text) is { } position)
        {
            return KeepInBounds([await DescribeAsync(position)], search);
        }

        var words = NameKeys.Words(search.Text);
        if (words.Length is 0 or > MostWords || !await HasDataAsync())
        {
            return [];
        }

        var places = await Found.DescribeAsync(sql, await FindByNameAsync(search, words), search.WithOutline);
        if (words.Length > Postcodes.MostWords && places is [{ Rank: >= Ranks.Street }, ..])
        {
            // A postcode in this search is only part of an address.
            return places;
        }

        var postcodes = KeepInBounds(await Postcodes.FindAsync(sql, words, search.ViewBounds), search);
        return [.. postcodes.Concat(places).Take(search.Limit)];
    }

    public async Task<Found?> ReverseAsync(double latitude, double longitude, int rank, bool withOutline) =>
        await FindNearestAsync(new Coordinates(latitude, longitude), rank) is { } place
            ? (await Found.DescribeAsync(sql, [place], withOutline)).FirstOrDefault()
            : null;

    public async Task<List<Found>> LookUpAsync(long[] ids, bool withOutline)
    {
        var places = await HasDataAsync() ? await Place.ReadAsync(sql, ids) : [];
        return await Found.DescribeAsync(sql, [.. places.OrderBy(place => Array.IndexOf(ids, place.Id))], withOutline);
    }

    public async Task<int> ZoomAtAsync(double latitude, double longitude) => await HasDataAsync()
        ? await Coverage.ZoomAtAsync(sql, Mercator.X(longitude), Mercator.Y(latitude))
        : Coverage.WorldZoom;

    private static List<Found> KeepInBounds(List<Found> found, PlaceSearch search) =>
        found.FindAll(one => !search.IsBounded || search.IsInView(Mercator.X(one.Longitude), Mercator.Y(one.Latitude)));

    private async Task<Found> DescribeAsync(Coordinates position)
    {
        var x = Mercator.X(position.Longitude);
        var y = Mercator.Y(position.Latitude);
        var reach = Coverage.ReachAt(await ZoomAtAsync(position.Latitude, position.Longitude));
        var nearest = await FindNearestAsync(position, Ranks.House);
        return Found.OfCoordinates(position, nearest, new Bounds(x, y, x, y).Grow(reach));
    }

    private async Task<Place?> FindNearestAsync(Coordinates position, int rank)
    {
        if (!await HasDataAsync())
        {
            return null;
        }

        var x = Mercator.X(position.Longitude);
        var y = Mercator.Y(position.Latitude);
        var ids = await sql.ListAsync<long>(Nearest, new { x, y, rank, stretch = 1 / Mercator.ScaleAt(y) });
        return ids is [] ? null : (await Place.ReadAsync(sql, ids)).FirstOrDefault();
    }

    private async Task<List<Place>> FindByNameAsync(PlaceSearch search, string[] words)
    {
        var readings = await Readings.FindAsync(sql, words);
        var ranking = await RankAsync(search, words, readings);
        if (ranking.BestCost < GoodMatch)
        {
            return ranking.Places;
        }

        var abbreviated = (await Abbreviations.FindAsync(sql, words)).Where(reading => !IsInWholeName(reading));
        var more = Readings.Cheapest(readings.Concat(abbreviated));
        return more.SequenceEqual(readings) ? ranking.Places : (await RankAsync(search, words, more)).Places;

        bool IsInWholeName(Reading part) =>
            readings.Exists(known => known.Cost == 0 && known.First <= part.First && part.End <= known.End);
    }

    private async Task<Ranking> RankAsync(PlaceSearch search, string[] words, List<Reading> readings)
    {
        if (readings is [])
        {
            return new Ranking([], double.PositiveInfinity);
        }

        var phrase = new Phrase(search.Text, words, readings);
        var candidates = await Candidates.FindAsync(sql, phrase, search.ViewBounds, 25 + (2 * search.Limit));
        var places = await Place.ReadAsync(sql, candidates);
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
        var bestCost = ranked is [] ? double.PositiveInfinity : ranked[0].Cost;
        var best = ranked.TakeWhile(entry => entry.Cost < bestCost + WidestGap)
            .Select(entry => points[entry.Place.Id].FirstOrDefault(entry.Place))
            .DistinctBy(place => place.Rank is Ranks.Street or Ranks.Landscape
                ? $"{place.Class} {place.Name} {Addresses.TownOf(place)}"
                : $"{place.OutlineId}");
        return new Ranking([.. best.Take(search.Limit)], bestCost);

        bool IsInView(Place place) => search.IsInView(place.X, place.Y);
    }

    private async Task<bool> HasDataAsync() => (await atlas.RequireAsync()).Import is not null;

    private sealed record Ranking(List<Place> Places, double BestCost);
}
