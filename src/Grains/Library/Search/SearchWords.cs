using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Search;

/// <summary>A word of a search. Unless it is whole, it matches any word that begins with it.</summary>
internal readonly record struct Term(string Word, bool IsWhole);

/// <summary>
/// Splits text into words, for a WordIndex or a tsvector column. They hold only letters and digits, so nothing needs quoting.
/// Scripts written without spaces are indexed as overlapping pairs, which finds a word anywhere in a sentence.
/// </summary>
internal static class SearchWords
{
    public const int LongestQuery = 200;
    public const int LongestWord = 40;

    private const int MostTerms = 16;

    /// <summary>The words of the texts with a space after each. They may repeat.</summary>
    public static string Of(params IEnumerable<string?> texts) => Split(string.Join(' ', texts), forIndex: true);

    public static Term[] ToTerms(string text)
    {
        var words = Split(text, forIndex: false).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        // A lone letter before other words is meant whole ("vitamin d pills"), and as a beginning it would match everything.
        return
        [
            .. words
                .Select((word, i) => new Term(word, IsWhole: word is [< '\u0080'] && i < words.Length - 1))
                .Distinct()
                .Take(MostTerms),
        ];
    }

    /// <summary>For a list that is short enough to be searched in memory.</summary>
    /// <param name="words">What <see cref="Of"/> gave.</param>
    public static bool Match(string words, Term[] terms) => terms.Length > 0
        && terms.All(term => $" {words}".Contains(term.IsWhole ? $" {term.Word} " : $" {term.Word}", StringComparison.Ordinal));

    public static string ToTsQuery(Term[] terms) =>
        string.Join(" & ", terms.Select(term => term.IsWhole ? term.Word : term.Word + ":*"));

    private static string Split(string original, bool forIndex)
    {
        var text = Folding.Fold(original).AsSpan();
        var words = new StringBuilder(text.Length + 1);
        for (var start = 0; start < text.Length;)
        {
            var (script, end) = RunAt(text, start);
            if (script == Script.Spaced)
            {
                AppendWord(words, text[start..end]);
                if (forIndex && text[end..] is ['\'', _, ..] && RunAt(text, end + 1) is (Script.Spaced, var joinedEnd))
                {
                    // "don't" is also found as "dont", and "l'été" still as "ete".
                    AppendWord(words, string.Concat(text[start..end], text[(end + 1)..joinedEnd]));
                }
            }
            else if (script == Script.Unspaced)
            {
                // The last character stands alone too, so that each one begins some word.
                for (var i = start; i < end && (forIndex || i == start || i + 1 < end); i++)
                {
                    AppendWord(words, text[i..Math.Min(i + 2, end)]);
                }
            }

            start = end;
        }

        return words.ToString();
    }

    private static void AppendWord(StringBuilder words, ReadOnlySpan<char> word)
    {
        if (word.Length > LongestWord)
        {
            word = word[..(char.IsLowSurrogate(word[LongestWord]) ? LongestWord - 1 : LongestWord)];
        }

        words.Append(word).Append(' ');
    }

    private static (Script Script, int End) RunAt(ReadOnlySpan<char> text, int start)
    {
        var script = ScriptAt(text[start..], out var length);
        var end = start + length;
        while (end < text.Length && ScriptAt(text[end..], out length) == script)
        {
            end += length;
        }

        return (script, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Script ScriptAt(ReadOnlySpan<char> text, out int length)
    {
        length = 1;
        return !char.IsAscii(text[0]) ? ScriptBeyondAscii(text, out length)
            : char.IsAsciiLetterOrDigit(text[0]) ? Script.Spaced
            : Script.None;
    }

    private static Script ScriptBeyondAscii(ReadOnlySpan<char> text, out int length)
    {
        Rune.DecodeFromUtf16(text, out var rune, out length);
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
