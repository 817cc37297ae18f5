using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>The words of a search, and how well a place explains them.</summary>
internal sealed class Phrase(string typed, string[] words, List<Reading> readings)
{
    /// <summary>What a word costs that nothing explains. It is more than a number's, so the town outranks the house number.</summary>
    public const double StrayWord = 1.5;

    private const double StrayNumber = 0.6;
    private const double MerelyNear = 0.25;

    // For an address alone, the house comes before the shop in it.
    private const double NamedHouse = 0.06;

    [Flags]
    private enum Said
    {
        Nothing = 0,
        Name = 1,
        Road = 2,
        Number = 4,
    }

    public List<Reading> Readings => readings;

    /// <summary>What could be a house number or a postcode, such as "55" and "55 a".</summary>
    public List<Reading> Numbers { get; } =
    [
        .. from first in Enumerable.Range(0, words.Length)
           where words[first].Any(char.IsDigit)
           from end in Enumerable.Range(first + 1, Math.Min(2, words.Length - first))
           where end == first + 1 || words[first + 1].Length <= 3
           select new Reading(first, end, NameKeys.Number(words.AsSpan(first..end)), 0),
    ];

    /// <param name="keysOf">Those names of each place and area that are among the readings.</param>
    /// <returns>The cost of the best way to share the words among its name and its address; infinite if they name something else.</returns>
    public double CostOf(Place place, ILookup<long, string> keysOf)
    {
        var steps = StepsFor(place, keysOf).ToLookup(step => step.Reading.First);
        var costs = new double[words.Length + 1, 8];
        for (var state = 1; state < costs.Length; state++)
        {
            costs[state / 8, state % 8] = double.PositiveInfinity;
        }

        for (var state = 0; state < words.Length * 8; state++)
        {
            var (at, said) = (state / 8, (Said)(state % 8));
            foreach (var (reading, part) in steps[at].Where(step => (step.Part & said) == 0).Append((Stray(at, said), Said.Nothing)))
            {
                ref var best = ref costs[reading.End, (int)(said | part)];
                best = Math.Min(best, costs[at, (int)said] + reading.Cost);
            }
        }

        return Enumerable.Range(0, 8).Select(said => (Said)said).Where(Identifies).Min(said => costs[words.Length, (int)said]
            + (said.HasFlag(Said.Name) ? AccentCost(place.Name) : place.Name is null ? 0 : NamedHouse)
            + (said.HasFlag(Said.Road) ? AccentCost(place.Road) : 0));
    }

    private static bool Identifies(Said said) => said.HasFlag(Said.Name) || said.HasFlag(Said.Road | Said.Number);

    private static string? KeyOf(string? name) => name is null ? null : NameKeys.Key(NameKeys.Words(name));

    // Of two names that differ only in their accents, the one that was typed wins.
    private double AccentCost(string? name) =>
        (name ?? "").Where(letter => !char.IsAscii(letter) && char.IsLetter(letter)).Take(3)
        .Sum(letter => typed.Contains(letter, StringComparison.OrdinalIgnoreCase)
            || typed.Contains($"{Folding.Fold($"{letter}")}e", StringComparison.OrdinalIgnoreCase) ? -0.005 : 0.005);

    // An unknown word may be a region that the extract lacks, which comes last. Before the name, it is what was really meant.
    private Reading Stray(int at, Said said) => new(
        at,
        at + 1,
        "",
        NameKeys.IsFiller(words[at]) ? 0.05
        : words[at].Any(char.IsDigit) || words[at].Length == 1 ? StrayNumber
        : said.HasFlag(Said.Name) || said.HasFlag(Said.Road) ? StrayWord
        : double.PositiveInfinity);

    private IEnumerable<(Reading Reading, Said Part)> StepsFor(Place place, ILookup<long, string> keysOf)
    {
        var (road, city) = (KeyOf(place.Road), KeyOf(place.City));
        foreach (var reading in readings)
        {
            if (keysOf[place.Id].Contains(reading.Key))
            {
                yield return (reading, Said.Name);
            }

            if (reading.Key == road)
            {
                yield return (reading, Said.Road);
            }

            foreach (var area in place.Around.Where(area => keysOf[area.Id].Contains(reading.Key)))
            {
                var cost = area.IsArea ? 0.02 : MerelyNear + (area.Distance / 20_000);
                yield return (reading with { Cost = reading.Cost + cost }, Said.Nothing);
            }

            if (reading.Key == city)
            {
                yield return (reading with { Cost = reading.Cost + 0.01 }, Said.Nothing);
            }
        }

        var postcode = NameKeys.Number(NameKeys.Words(place.Postcode ?? ""));
        foreach (var number in Numbers.Where(number => number.Key == postcode || NameKeys.Numbers(place.Number).Contains(number.Key)))
        {
            yield return (number, number.Key == postcode ? Said.Nothing : Said.Number);
        }

        // Its kind, as in "restaurant Adler", and a town that only its tags know.
        string[] extras = [.. NameKeys.Words($"{place.Type} {place.City}")];
        foreach (var at in Enumerable.Range(0, words.Length).Where(at => extras.Contains(words[at])))
        {
            yield return (new Reading(at, at + 1, "", 0.1), Said.Nothing);
        }
    }
}
