using System.Globalization;
using System.Text;

namespace Lada.Grains.Platform.Text;

/// <summary>Makes text comparable whatever its case and accents, with no help from the database's locale.</summary>
internal static class Folding
{
    private const char FirstComposing = '\u0900';

    // Normalizing a character is slow, and a language has few. Threads that race here store the same value.
    private static readonly string?[] Folded = new string?[0x2100];

    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        var rest = text.AsSpan();
        while (rest.IndexOfAnyExceptInRange('\0', '\u007F') is >= 0 and var next)
        {
            Rune.DecodeFromUtf16(rest[next..], out var rune, out var length);
            folded.Append(rest[..next]).Append(rune.Value < Folded.Length ? Folded[rune.Value] ??= Fold(rune) : Fold(rune));
            rest = rest[(next + length)..];
        }

        // Korean syllables and voiced kana fall apart above, and names from a Mac arrive that way.
        var result = folded.Append(rest).ToString().ToLowerInvariant();
        return result.AsSpan().ContainsAnyExceptInRange('\0', FirstComposing) ? result.Normalize(NormalizationForm.FormC) : result;
    }

    /// <summary>Only its letters and digits, folded, so that names which differ in punctuation are one.</summary>
    public static string Letters(string text) => string.Concat(Fold(text).EnumerateRunes().Where(Rune.IsLetterOrDigit));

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

    private static string Fold(Rune rune)
    {
        // Normalizing throws on non-characters, and would glue a trade mark's "tm" to the word before it.
        if (Rune.GetUnicodeCategory(rune) is UnicodeCategory.OtherNotAssigned or UnicodeCategory.OtherSymbol)
        {
            return " ";
        }

        return string.Concat(rune.ToString().Normalize(NormalizationForm.FormKD).ToLowerInvariant().Select(WithoutAccent));
    }

    private static string WithoutAccent(char letter) => letter switch
    {
        // Accents of Latin, Greek and Cyrillic; vowel points of Hebrew and Arabic; soft hyphens; emoji variants.
        (>= '\u0300' and <= '\u036F') or (>= '\u05B0' and <= '\u05BD') or (>= '\u064B' and <= '\u0655') => "",
        '\u00AD' or (>= '\uFE00' and <= '\uFE0F') => "",
        'ß' => "ss",
        'æ' => "ae",
        'œ' => "oe",
        'þ' => "th",
        'ø' => "o",
        'ł' => "l",
        'đ' or 'ð' => "d",
        'ħ' => "h",
        'ı' => "i",
        'ς' => "σ",
        '’' or 'ʼ' => "'",
        _ => letter.ToString(),
    };
}
