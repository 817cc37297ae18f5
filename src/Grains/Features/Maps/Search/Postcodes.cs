using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>Finds a postcode as the area that its addresses cover.</summary>
internal static class Postcodes
{
    /// <summary>A postcode without its case, spaces and dashes. The table of places has an index on this.</summary>
    public const string Key = "lower(translate(postcode, ' -', ''))";

    /// <summary>A code is one word or two, as "SW1A 1AA" is.</summary>
    public const int MostWords = 2;

    private const int Shortest = 3;
    private const int LongestCountryPrefix = 2;
    private const int MostAreas = 10;

    // Countries use the same codes, so addresses that are further apart than this, in metres, are in different areas.
    private const double WidestArea = 100_000;

    private const string Houses =
        $"""
        SELECT id, code, ST_XMin(geom) AS x, ST_YMin(geom) AS y FROM unnest(@keys::text[]) code, LATERAL (
            SELECT id, geom FROM osm.places WHERE postcode IS NOT NULL AND {Key} = code LIMIT 5000
        ) found
        ORDER BY id
        """;

    /// <summary>A search that is a postcode, alone or with its town or country. The area in view is first.</summary>
    public static async Task<List<Found>> FindAsync(Sql sql, string[] words, Bounds? view)
    {
        var codes = CodesIn(words);
        if (codes.Count == 0)
        {
            return [];
        }

        var keys = codes.Select(code => code.Key).Distinct().ToArray();
        var houses = await sql.ListAsync<House>(Houses, new { keys });
        var areas = AreasOf(houses)
            .OrderByDescending(area => view?.Meets(BoundsOf(area)) == true)
            .ThenByDescending(area => area.Count)
            .Take(MostAreas);
        var found = new List<Found>();
        foreach (var area in areas)
        {
            var central = MostCentralOf(area);
            var code = codes.Find(one => one.Key == central.Code);
            string[] others = [.. words[..code.First], .. words[code.End..]];
            if (await Place.ReadAsync(sql, [central.Id]) is [var place] && LiesIn(place, others))
            {
                found.Add(Found.OfPostcode(place, BoundsOf(area)));
            }
        }

        return found;
    }

    private static List<Reading> CodesIn(string[] words) =>
    [
        .. from first in Enumerable.Range(0, words.Length)
           from end in Enumerable.Range(first + 1, Math.Min(MostWords, words.Length - first))
           let code = string.Concat(words[first..end])
           where code.Length >= Shortest && code.Any(char.IsDigit)
           select new Reading(first, end, code, 0),
    ];

    private static List<List<House>> AreasOf(List<House> houses)
    {
        var areas = new List<List<House>>();
        foreach (var house in houses)
        {
            var area = areas.Find(one =>
                one[0].Code == house.Code && house.DistanceTo(one[0].X, one[0].Y) < WidestArea);
            if (area is null)
            {
                areas.Add([house]);
            }
            else
            {
                area.Add(house);
            }
        }

        return areas;
    }

    private static House MostCentralOf(List<House> area)
    {
        var x = area.Select(house => house.X).Order().ElementAt(area.Count / 2);
        var y = area.Select(house => house.Y).Order().ElementAt(area.Count / 2);
        return area.MinBy(house => house.DistanceTo(x, y))!;
    }

    // The outermost houses are left out, because a few always have a wrong code.
    private static Bounds BoundsOf(List<House> area)
    {
        const double Margin = 200;
        var xs = area.Select(house => house.X).Order().ToList();
        var ys = area.Select(house => house.Y).Order().ToList();
        var strays = area.Count / 50;
        return new Bounds(xs[strays], ys[strays], xs[^(strays + 1)], ys[^(strays + 1)]).Grow(Margin);
    }

    // A letter or two may be the country's sign, as in "FL-9490".
    private static bool LiesIn(Place place, string[] words)
    {
        var names = place.Around.Where(area => area.IsArea).Select(area => area.Name)
            .Append(Addresses.TownOf(place) ?? "");
        var known = names.SelectMany(NameKeys.Words).Select(NameKeys.WithoutUmlauts).ToHashSet();
        return words.All(word => known.Contains(NameKeys.WithoutUmlauts(word))
            || (word.Length <= LongestCountryPrefix && word.All(char.IsLetter)));
    }

    private sealed record House(long Id, string Code, double X, double Y)
    {
        public double DistanceTo(double x, double y) => double.Hypot(X - x, Y - y);
    }
}
