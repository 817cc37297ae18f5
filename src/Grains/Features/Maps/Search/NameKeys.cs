using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>Reduces the ways to write a name to one key: "Schaaner Straße" and "Schaanerstr." both give "schaanerstr".</summary>
internal static partial class NameKeys
{
    // An index entry holds about 2,700 bytes.
    private const int Longest = 200;
    private const int MostEndings = 4;

    private static readonly HashSet<string> Fillers = ["the", "of", "de", "du", "des", "d", "la", "le", "les", "l", "del", "della", "di"];

    private static readonly Dictionary<string, string> Short = new[]
    {
        "st street saint sankt sint", "ste sainte", "rd road", "av avenue ave avenida avda", "bd boulevard blvd bvd", "ln lane",
        "dr drive doctor doktor docteur", "pl place plaza piazza", "sq square", "ct court", "hwy highway", "ter terrace", "mt mount mont",
        "prof professor", "ch chemin", "rte route", "imp impasse", "ul ulica ulice", "ул улица", "n north", "s south", "e east", "w west",
        "hbf hauptbahnhof", "bhf bahnhof",
    }.Select(forms => forms.Split(' ')).SelectMany(forms => forms.Select(form => (form, forms[0]))).ToDictionary();

    // Languages that join words shorten their ends.
    private static readonly (string Full, string Short)[] ShortEnds = [("strasse", "str"), ("straat", "str"), ("platz", "pl")];

    public static string[] Words(string text) =>
        [.. Word().Matches(Folding.Fold(Prose.Cut(text, Longest) ?? "")).Select(word => word.Value)];

    public static bool IsFiller(string word) => Fillers.Contains(word);

    public static string Key(ReadOnlySpan<string> words) => WithoutUmlauts(Shortened(words));

    public static string Shortened(ReadOnlySpan<string> words)
    {
        var key = new StringBuilder();
        foreach (var word in words)
        {
            var end = Array.Find(ShortEnds, end => word.EndsWith(end.Full, StringComparison.Ordinal));
            key.Append(IsFiller(word) ? "" : end.Full is null ? Short.GetValueOrDefault(word, word) : word[..^end.Full.Length] + end.Short);
        }

        return key.Length == 0 ? string.Concat(words) : key.ToString();
    }

    /// <summary>With nothing shortened, so that a typo in "strasse" is still one typo.</summary>
    public static string Plain(ReadOnlySpan<string> words) => WithoutUmlauts(string.Concat(words));

    /// <summary>What finds a name: all of it, or its last words alone.</summary>
    public static IEnumerable<(string Spelling, bool IsWhole)> Spellings(string[] words) => Enumerable
        .Range(0, Math.Min(words.Length, MostEndings))
        .Where(first => first == 0 || Key(words.AsSpan(first)).Length >= 4)
        .SelectMany(first => new[] { (Key(words.AsSpan(first)), first == 0), (Plain(words.AsSpan(first)), first == 0) })
        .Distinct();

    /// <summary>Each house that a tag such as "56;58", "11 a" or "3-5" names.</summary>
    public static IEnumerable<string> Numbers(string? tag) =>
        (tag ?? "").Split(';', ',').SelectMany(part => part.Split('-', '–', '+').Append(part))
        .Select(part => Number(Words(part))).Where(number => number != "").Distinct();

    /// <summary>The dash keeps "1-3" apart from "13".</summary>
    public static string Number(ReadOnlySpan<string> words) => DashBesideLetter().Replace(string.Join('-', words), "");

    /// <summary>"ä" is typed as "a" or as "ae".</summary>
    public static string WithoutUmlauts(string text) => Umlaut().Replace(text, "");

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex("(?<=[aou])e+")]
    private static partial Regex Umlaut();

    [GeneratedRegex("-(?![0-9])|(?<![0-9])-")]
    private static partial Regex DashBesideLetter();
}
