using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>
/// Finds names whose words were typed in short, in any language: by their beginning ("av." for Avinguda), or with
/// letters left out ("ctra." for Carretera). The index has no word boundaries, so the names themselves are compared.
/// </summary>
internal static class Abbreviations
{
    private const double Beginning = 0.12;
    private const double Contraction = 0.2;
    private const double SkippedWord = 0.1;
    private const int LongestContraction = 5;
    private const int LongestSkipped = 4;
    private const int ShortestClue = 3;
    private const int MostClues = 8;

    private const string NamesByClue =
        """
        SELECT key, names FROM (
            SELECT DISTINCT key FROM unnest(@clues::text[]) clue, LATERAL (
                SELECT key FROM osm.spellings WHERE spelling >= clue AND spelling < clue || chr(65535)
                ORDER BY spelling LIMIT 200
            ) found
        ) keys, LATERAL (
            SELECT concat_ws(';', p.name, p.aliases, p.street) AS names
            FROM (SELECT place FROM osm.names n WHERE n.key = keys.key LIMIT 1) one
                JOIN osm.places p ON p.id = one.place
        ) named
        """;

    public static async Task<List<Reading>> FindAsync(Sql sql, string[] words)
    {
        var readings = new List<Reading>();
        if (words.Count(word => !word.Any(char.IsDigit)) < 2)
        {
            return readings;
        }

        var clues = CluesIn(words);
        foreach (var row in await sql.ListAsync<(string Key, string Names)>(NamesByClue, new { clues }))
        {
            var names = row.Names.Split(';').Where(name => NameKeys.Key(NameKeys.Words(name)) == row.Key).Distinct();
            readings.AddRange(names.SelectMany(name => ReadingsOf(words, name)));
        }

        return readings;
    }

    /// <summary>Each run of two or more typed words that stands for the name, or for a part of it.</summary>
    public static List<Reading> ReadingsOf(string[] typed, string name)
    {
        var words = NameKeys.Words(name);
        var key = NameKeys.Key(words);
        var folded = Folding.Fold(name);
        var readings = new List<Reading>();
        for (var first = 0; first < typed.Length; first++)
        {
            for (var start = 0; start < words.Length; start++)
            {
                var isWhole = words.Take(start).All(NameKeys.IsFiller);
                Extend(first, first, start, isWhole ? 0 : Readings.Ending);
            }
        }

        return readings;

        // Pairs the typed word at "at" with the name's word at "next", and goes on with the words after them.
        void Extend(int first, int at, int next, double cost)
        {
            if (at == typed.Length || next == words.Length)
            {
                return;
            }

            if (CostOf(typed[at], words[next], folded) is { } more)
            {
                if (at > first)
                {
                    var rest = next + 1 == words.Length ? 0 : Readings.Beginning;
                    readings.Add(new Reading(first, at + 1, key, cost + more + rest));
                }

                Extend(first, at + 1, next + 1, cost + more);
            }
            else if (at > first && NameKeys.IsFiller(typed[at]))
            {
                Extend(first, at + 1, next, cost);
            }
            else if (at > first && words[next].Length <= LongestSkipped)
            {
                Extend(first, at, next + 1, cost + (NameKeys.IsFiller(words[next]) ? 0 : SkippedWord));
            }
        }
    }

    // The index is asked for each word, and for each two in a row, which narrows down a common word.
    private static string[] CluesIn(string[] words)
    {
        var singles = words.Where(word => !NameKeys.IsFiller(word)).Select(word => NameKeys.Plain([word]));
        var pairs = words.Zip(words.Skip(1), (word, next) => NameKeys.Key([word, next]));
        return [.. singles.Concat(pairs).Where(IsClue).Distinct().Take(MostClues)];

        static bool IsClue(string text) => text.Length >= ShortestClue && !text.Any(char.IsDigit);
    }

    /// <returns>Null unless one of the words is the other, or short for it.</returns>
    private static double? CostOf(string typed, string word, string name)
    {
        if (NameKeys.Key([typed]) == NameKeys.Key([word]))
        {
            return 0;
        }

        // The map's own name may have the short form, as in "Av. Meritxell".
        var isShortInName = name.Contains($"{word}.", StringComparison.Ordinal);
        return CostOfShortening(typed, word) ?? (isShortInName ? CostOfShortening(word, typed) : null);
    }

    private static double? CostOfShortening(string shortened, string full)
    {
        if (shortened[0] != full[0] || shortened.Any(char.IsDigit))
        {
            return null;
        }

        if (NameKeys.Plain([full]).StartsWith(NameKeys.Plain([shortened]), StringComparison.Ordinal))
        {
            return Beginning;
        }

        return shortened.Length <= LongestContraction && HasInOrder(full, shortened) ? Contraction : null;
    }

    private static bool HasInOrder(string word, string letters)
    {
        var found = 0;
        foreach (var letter in word)
        {
            if (found < letters.Length && letter == letters[found])
            {
                found++;
            }
        }

        return found == letters.Length;
    }
}
