using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>Picks the places that are worth a closer look. Of a common name, those are the ones near a town that is also typed.</summary>
internal static class Candidates
{
    private const int MostKeys = 40;

    private const string Towns =
        """
        SELECT n.place, n.x, n.y, n.weight, n.rank, n.key, n.number FROM unnest(@keys::text[]) typed, LATERAL (
            SELECT * FROM osm.names WHERE key = typed AND number = '' AND weight > 0.29 ORDER BY weight DESC LIMIT 5
        ) n
        WHERE rank BETWEEN 10 AND 22 ORDER BY weight DESC LIMIT 8
        """;

    private const string Named =
        """
        SELECT n.place, n.x, n.y, n.weight, n.rank, n.key, n.number
        FROM unnest(@keys::text[]) typed, unnest(@numbers::text[]) house, LATERAL (
            (SELECT * FROM osm.names WHERE key = typed AND number = house ORDER BY weight DESC LIMIT 300)
            UNION
            SELECT near.* FROM unnest(@xs, @ys) town (x, y), LATERAL (
                SELECT * FROM osm.names WHERE key = typed AND number = house
                ORDER BY point(x, y) <-> point(town.x, town.y) LIMIT 40
            ) near
        ) n
        """;

    // A house with no street in its tags belongs to the nearest one.
    private const string Streetless =
        """
        SELECT DISTINCT id FROM unnest(@xs, @ys) street (x, y), LATERAL (
            SELECT id FROM osm.places
            WHERE street IS NULL AND number IS NOT NULL AND geom && ST_Expand(ST_Point(x, y), 2000)
                AND lower(replace(number, ' ', '')) = ANY (@numbers) LIMIT 10
        ) houses
        """;

    public static async Task<List<long>> FindAsync(Sql sql, Phrase phrase, Bounds? view, int count)
    {
        var keys = phrase.Readings.OrderBy(reading => reading.Cost + reading.First - reading.End)
            .Select(reading => reading.Key).Distinct().Take(MostKeys).ToArray();
        var whole = phrase.Readings.Where(reading => reading.Cost is 0 or Readings.Typo).Select(reading => reading.Key).ToArray();
        var centres = (await sql.ListAsync<Hit>(Towns, new { keys = whole })).ConvertAll(town => (town.X, town.Y, town.Key));
        if (view is { } box)
        {
            centres.Add(((float)(box.West + box.East) / 2, (float)(box.South + box.North) / 2, ""));
        }

        string[] numbers = ["", .. phrase.Numbers.Select(number => number.Key).Distinct()];
        var (xs, ys) = (centres.Select(centre => centre.X).ToArray(), centres.Select(centre => centre.Y).ToArray());

        // A street or a river is many ways, and one for each kilometre stands for them.
        var hits = (await sql.ListAsync<Hit>(Named, new { keys, numbers, xs, ys }))
            .OrderBy(hit => (-hit.Weight, hit.Place))
            .DistinctBy(hit => (hit.Key, hit.Number, hit.Rank is Ranks.Street or Ranks.Landscape
                ? ((long)(hit.X / 1500) << 32) + (long)(hit.Y / 1500)
                : hit.Place))
            .OrderByDescending(Promise)
            .DistinctBy(hit => hit.Place)
            .Take(count)
            .ToList();

        var streets = hits.Where(hit => hit.Rank == Ranks.Street && numbers.Length > 1).Take(5).ToList();
        (xs, ys) = ([.. streets.Select(street => street.X)], [.. streets.Select(street => street.Y)]);
        var houses = streets is [] ? [] : await sql.ListAsync<long>(Streetless, new { xs, ys, numbers });
        return [.. hits.Select(hit => hit.Place), .. houses];

        // About how many of the words it will explain.
        double Promise(Hit hit) =>
            phrase.Readings.Where(reading => reading.Key == hit.Key).Max(reading => reading.End - reading.First - reading.Cost)
            + (hit.Number == "" ? 0 : 1) + (hit.Weight / 4)
            + centres.Where(centre => centre.Key != hit.Key)
                .Select(centre => 1.5 / (1 + (double.Hypot(hit.X - centre.X, hit.Y - centre.Y) / 20_000))).DefaultIfEmpty().Max();
    }

    private sealed record Hit(long Place, float X, float Y, float Weight, short Rank, string Key, string Number);
}
