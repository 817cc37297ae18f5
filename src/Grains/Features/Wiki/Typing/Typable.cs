using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Features.Wiki.Links;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Typing;

/// <summary>Turns print into what the keyboard of its language can type.</summary>
internal static partial class Typable
{
    private const string PlainSigns = " .,;:!?'\"()-/&%$+=#@";

    // A language that is not listed keeps all the letters of its script. French keyboards have no key for œ.
    private static readonly Dictionary<string, string> LettersBeyondAscii = new()
    {
        ["en"] = "",
        ["simple"] = "",
        ["la"] = "",
        ["id"] = "",
        ["ca"] = "àçèéíïòóúü",
        ["cs"] = "áčďéěíňóřšťúůýž",
        ["da"] = "åæéø",
        ["de"] = "äöüß",
        ["eo"] = "ĉĝĥĵŝŭ",
        ["es"] = "áéíñóúü",
        ["fi"] = "åäö",
        ["fr"] = "àâçèéêëîïôùûüÿ",
        ["hu"] = "áéíóöőúüű",
        ["it"] = "àèéìòù",
        ["nl"] = "áèéëïóöü",
        ["no"] = "åæéø",
        ["pl"] = "ąćęłńóśźż",
        ["pt"] = "àáâãçéêíóôõúü",
        ["sk"] = "áäčďéíĺľňóôŕšťúýž",
        ["sv"] = "åäéö",
    };

    /// <summary>Replaces what has a plain stand-in. What has none stays, for <see cref="Is"/> to find.</summary>
    public static string Make(string text, string language)
    {
        var legal = string.Concat(text.EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF)));

        // French sets spaces inside its quotes; other languages turn the same signs around.
        var plain = new StringBuilder();
        foreach (var letter in (language == "fr" ? SpaceInGuillemets().Replace(legal, "") : legal).Normalize(NormalizationForm.FormC))
        {
            plain.Append(IsForeign(letter, language) ? WithoutAccent(letter) : StandIn(letter, plain));
        }

        var dashed = DoubleHyphen().Replace(Footnote().Replace(plain.ToString(), ""), " - ");
        return Prose.Line(dashed, int.MaxValue) ?? "";
    }

    /// <summary>False if it would need a special character or another keyboard layout.</summary>
    public static bool Is(string sentence, string language)
    {
        var isLatin = IsLatin(Languages.OwnName(language)[0]);
        return sentence.All(letter => letter switch
        {
            _ when char.IsLetter(letter) => IsLatin(letter) == isLatin && !IsForeign(letter, language),
            _ when char.IsAscii(letter) => char.IsAsciiDigit(letter) || PlainSigns.Contains(letter),
            '¿' or '¡' => language is "es" or "gl" or "ast",

            // The signs and vowel marks of other scripts.
            (>= '\u0370' and < '\u1000') or (>= '\u3001' and <= '\u30FF') or (>= '\uFF01' and <= '\uFF1F') => !isLatin,
            _ => false,
        });
    }

    private static bool IsLatin(char letter) => char.IsLetter(letter) && letter is < '\u0250' or (>= '\u1E00' and <= '\u1EFF');

    private static bool IsForeign(char letter, string language) =>
        IsLatin(letter) && !char.IsAscii(letter)
        && LettersBeyondAscii.TryGetValue(language, out var own) && !own.Contains(char.ToLowerInvariant(letter));

    private static string WithoutAccent(char letter) =>
        char.IsUpper(letter) ? Titles.Capital(Folding.Fold($"{letter}")) : Folding.Fold($"{letter}");

    private static string StandIn(char letter, StringBuilder before) => letter switch
    {
        '‘' or '’' or '‚' or '‛' or '′' or 'ʼ' or '´' or '‹' or '›' => "'",
        '“' or '”' or '„' or '‟' or '″' or '«' or '»' => "\"",
        '‐' or '‑' or '‒' or '–' or '−' => "-",
        '—' or '―' => " - ",
        '…' => "...",
        '×' => "x",
        '½' or '¼' or '¾' =>
            (before is [.., >= '0' and <= '9'] ? " " : "") + letter.ToString().Normalize(NormalizationForm.FormKD).Replace('⁄', '/'),
        >= 'ﬀ' and <= 'ﬆ' => letter.ToString().Normalize(NormalizationForm.FormKD),

        // Underscores stand for italics in plain text, and the accent marks stress in Russian.
        '_' or '\u0301' or '\u00AD' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF' => "",
        _ => char.IsWhiteSpace(letter) ? " " : letter.ToString(),
    };

    [GeneratedRegex(@"(?<=«)\s+|\s+(?=»)")]
    private static partial Regex SpaceInGuillemets();

    [GeneratedRegex(@" ?\[(\d+|[A-Za-z]|Pg \w+)\]")]
    private static partial Regex Footnote();

    [GeneratedRegex("-{2,}")]
    private static partial Regex DoubleHyphen();
}
