using System.Globalization;
using System.Text;

namespace Lada.Grains.Text;

/// <summary>Makes text comparable whatever its case and accents, with no help from the database's locale.</summary>
internal static class Folding
{
    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text.ToLowerInvariant();
        }

        var folded = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.IsAscii)
            {
                folded.Append(char.ToLowerInvariant((char)rune.Value));
            }
            else if (Rune.GetUnicodeCategory(rune) is UnicodeCategory.OtherNotAssigned or UnicodeCategory.OtherSymbol)
            {
                // Normalizing throws on non-characters, and would glue a trade mark's "tm" to the word before it.
                folded.Append(' ');
            }
            else
            {
                AppendWithoutAccents(folded, rune.ToString().Normalize(NormalizationForm.FormKD));
            }
        }

        // Korean syllables and voiced kana fall apart above, and names from a Mac arrive that way.
        return folded.ToString().Normalize(NormalizationForm.FormC);
    }

    /// <summary>A key that sorts "Part 2" before "Part 10".</summary>
    public static string SortKey(string text)
    {
        const int NumberWidth = 10;
        var folded = Fold(text).AsSpan();
        var key = new StringBuilder();
        while (!folded.IsEmpty)
        {
            var digits = folded.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : folded.Length;
            if (digits > 0)
            {
                key.Append('0', Math.Max(0, NumberWidth - digits)).Append(folded[..digits]);
            }
            else if (key.Length > 0 || char.IsLetter(folded[0]))
            {
                key.Append(folded[0]);
            }

            folded = folded[Math.Max(digits, 1)..];
        }

        return Prose.Cut(key.ToString(), 200) ?? "";
    }

    private static void AppendWithoutAccents(StringBuilder folded, string decomposed)
    {
        foreach (var letter in decomposed.ToLowerInvariant())
        {
            _ = letter switch
            {
                // Accents of Latin, Greek and Cyrillic; vowel points of Hebrew and Arabic; soft hyphens; emoji variants.
                (>= '\u0300' and <= '\u036F') or (>= '\u05B0' and <= '\u05BD') or (>= '\u064B' and <= '\u0655') => folded,
                '\u00AD' or (>= '\uFE00' and <= '\uFE0F') => folded,
                'ß' => folded.Append("ss"),
                'æ' => folded.Append("ae"),
                'œ' => folded.Append("oe"),
                'þ' => folded.Append("th"),
                'ø' => folded.Append('o'),
                'ł' => folded.Append('l'),
                'đ' or 'ð' => folded.Append('d'),
                'ħ' => folded.Append('h'),
                'ı' => folded.Append('i'),
                'ς' => folded.Append('σ'),
                '’' or 'ʼ' => folded.Append('\''),
                _ => folded.Append(letter),
            };
        }
    }
}
