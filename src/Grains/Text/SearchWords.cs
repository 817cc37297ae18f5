using System.Globalization;
using System.Text;

namespace Lada.Grains.Text;

/// <summary>
/// Turns text into PostgreSQL's tsvector and tsquery forms. Words hold only letters and digits, so nothing needs quoting.
/// Scripts written without spaces are indexed as overlapping pairs, which finds a word anywhere in a sentence.
/// </summary>
internal static class SearchWords
{
    public const int LongestQuery = 200;

    private const int LongestWord = 40;
    private const int MostWords = 5_000;
    private const int MostQueryWords = 16;

    public static string ToVector(params IEnumerable<string?> texts)
    {
        var words = new HashSet<string>(StringComparer.Ordinal);
        foreach (var text in texts)
        {
            var folded = Folding.Fold(text ?? "");
            Split(folded, forIndex: true, words);
            if (folded.Contains('\'', StringComparison.Ordinal))
            {
                // "don't" is found as "dont", and "l'été" still as "ete".
                Split(folded.Replace("'", "", StringComparison.Ordinal), forIndex: true, words);
            }
        }

        return string.Join(' ', words.Take(MostWords));
    }

    /// <summary>A query for texts that have a word beginning with each given word; null if it holds no word.</summary>
    public static string? ToQuery(string text)
    {
        var words = new List<string>();
        Split(Folding.Fold(text), forIndex: false, words);
        if (words.Count == 0)
        {
            return null;
        }

        // A lone letter before other words is meant whole ("vitamin d pills"), and as a beginning it would match everything.
        var terms = words.Select((word, i) => word is [< '\u0080'] && i < words.Count - 1 ? word : word + ":*");
        return string.Join(" & ", terms.Distinct().Take(MostQueryWords));
    }

    private static void Split(string text, bool forIndex, ICollection<string> words)
    {
        var start = 0;
        var position = 0;
        var current = Script.None;
        foreach (var rune in text.EnumerateRunes())
        {
            var script = ScriptOf(rune);
            if (script != current)
            {
                Add(text.AsSpan(start, position - start), current, forIndex, words);
                (start, current) = (position, script);
            }

            position += rune.Utf16SequenceLength;
        }

        Add(text.AsSpan(start), current, forIndex, words);
    }

    private static void Add(ReadOnlySpan<char> run, Script script, bool forIndex, ICollection<string> words)
    {
        if (script == Script.Spaced)
        {
            words.Add(Prose.Cut(run.ToString(), LongestWord)!);
        }
        else if (script == Script.Unspaced)
        {
            for (var i = 0; i + 1 < run.Length; i++)
            {
                words.Add(run.Slice(i, 2).ToString());
            }

            if (forIndex || run.Length == 1)
            {
                words.Add(run[^1..].ToString());
            }
        }
    }

    private static Script ScriptOf(Rune rune)
    {
        if (rune.IsAscii)
        {
            return char.IsAsciiLetterOrDigit((char)rune.Value) ? Script.Spaced : Script.None;
        }

        var isMark = Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
        if (!Rune.IsLetterOrDigit(rune) && !isMark)
        {
            return Script.None;
        }

        // Thai and Lao; kana and Han.
        return rune.Value is (>= 0x0E00 and <= 0x0EFF) or (>= 0x3040 and <= 0x9FFF) ? Script.Unspaced : Script.Spaced;
    }

    private enum Script
    {
        None,
        Spaced,
        Unspaced,
    }
}
