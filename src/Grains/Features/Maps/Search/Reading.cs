using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>The words of a search from First up to End, taken for a known name.</summary>
/// <param name="Cost">0 for the whole name, rightly spelled.</param>
internal readonly record struct Reading(int First, int End, string Key, double Cost);

/// <summary>Finds the known names among the words of a search.</summary>
internal static class Readings
{
    public const double Typo = 0.4;
    public const double Ending = 0.3;
    public const double Beginning = 0.5;

    private const int MostWords = 8;
    private const int ShortestWithTypo = 4;
    private const int MostTypoStretches = 12;

    private const string IsInUse = "EXISTS (SELECT FROM osm.names n WHERE n.key = s.key)";

    private const string Beginnings =
        $"""
        SELECT typed, spelling, key, is_whole FROM unnest(@typed::text[]) typed, LATERAL (
            SELECT * FROM osm.spellings s WHERE spelling >= typed AND spelling < typed || chr(65535) AND {IsInUse}
            ORDER BY spelling LIMIT 16
        ) found
        UNION SELECT spelling, spelling, key, true FROM osm.spellings s WHERE spelling = ANY (@typed::text[]) AND is_whole AND {IsInUse}
        """;

    private const string Exactly =
        $"SELECT spelling, key, is_whole FROM osm.spellings s WHERE spelling = ANY (@typed::text[]) AND {IsInUse} LIMIT 200";

    private static readonly string[] Alphabets =
        ["abcdefghijklmnopqrstuvwxyz", "абвгдежзиклмнопрстуфхцчшщъыьэюяіє", "αβγδεζηθικλμνξοπρστυφχψω"];

    public static async Task<List<Reading>> FindAsync(Sql sql, string[] words)
    {
        var stretches = (
            from first in Enumerable.Range(0, words.Length)
            from end in Enumerable.Range(first + 1, Math.Min(MostWords, words.Length - first))
            from text in new[] { NameKeys.Shortened(words.AsSpan(first..end)), string.Concat(words[first..end]) }.Distinct()
            select (First: first, End: end, Text: text)).ToList();
        var byText = stretches.ToLookup(stretch => NameKeys.WithoutUmlauts(stretch.Text));
        var found = await sql.ListAsync<(string Typed, string Spelling, string Key, bool IsWhole)>(
            Beginnings, new { typed = byText.Select(same => same.Key).ToArray() });
        var readings = (
            from row in found
            where row.Typed == row.Spelling || (row.Typed.Count(char.IsLetter) >= 3 && !char.IsDigit(row.Typed[^1]))
            from stretch in byText[row.Typed]
            let cost = (row.IsWhole ? 0 : Ending) + (row.Typed == row.Spelling ? 0 : Beginning + (row.Spelling.Length / 1000.0))
            select new Reading(stretch.First, stretch.End, row.Key, cost)).ToList();

        // Trying every text that is one edit away costs the same in a database of any size. Umlauts go last, as a typo
        // can make an "oe".
        var doubtful = stretches
            .Where(stretch => stretch.Text.Length is >= ShortestWithTypo and <= 60 && !stretch.Text.Any(char.IsDigit))
            .Where(stretch => !readings.Exists(known => known.First <= stretch.First && stretch.End <= known.End && known.Cost == 0))
            .OrderBy(stretch => (IsKnownWordByWord(stretch.First, stretch.End), stretch.End - stretch.First))
            .Take(MostTypoStretches)
            .SelectMany(stretch => OneEditFrom(stretch.Text).Select(text => stretch with { Text = text }))
            .ToLookup(stretch => NameKeys.WithoutUmlauts(stretch.Text));
        if (doubtful.Count > 0)
        {
            var mended = await sql.ListAsync<(string Spelling, string Key, bool IsWhole)>(
                Exactly, new { typed = doubtful.Select(same => same.Key).ToArray() });
            readings.AddRange(mended.SelectMany(row => doubtful[row.Spelling]
                .Select(stretch => new Reading(stretch.First, stretch.End, row.Key, Typo + (row.IsWhole ? 0 : Ending)))));
        }

        return Cheapest(readings);

        bool IsKnownWordByWord(int first, int end) => Enumerable.Range(first, end - first)
            .All(word => readings.Exists(known => known.First <= word && word < known.End && known.Cost == 0));
    }

    /// <summary>Of those that take the same words for the same name, only the cheapest.</summary>
    public static List<Reading> Cheapest(IEnumerable<Reading> readings) =>
        [.. readings.OrderBy(reading => reading.Cost).DistinctBy(reading => reading with { Cost = 0 })];

    /// <summary>With a letter left out, added, replaced, or swapped with the next.</summary>
    public static IEnumerable<string> OneEditFrom(string text)
    {
        var letters = Array.Find(Alphabets, alphabet => alphabet.Contains(text[0], StringComparison.Ordinal)) ?? "";
        for (var at = 0; at <= text.Length; at++)
        {
            var (before, after) = (text[..at], text[at..]);
            foreach (var letter in letters)
            {
                yield return $"{before}{letter}{after}";
                yield return after is [_, .. var rest] ? $"{before}{letter}{rest}" : before[..^1];
            }

            if (after is [var one, var other, .. var tail])
            {
                yield return $"{before}{other}{tail}";
                yield return $"{before}{other}{one}{tail}";
            }
        }
    }
}
