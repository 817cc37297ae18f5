using System.Text;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>MediaWiki's rules for the titles of pages.</summary>
internal static class Titles
{
    public const int Longest = 2_000;
    public const int Category = 14;

    // These names work in every language.
    private static readonly (string Name, int Number)[] Namespaces =
    [
        ("User", 2), ("Project", 4), ("Wikipedia", 4), ("Wiktionary", 4), ("File", 6), ("MediaWiki", 8), ("Template", 10), ("Help", 12),
        ("Category", Category), ("Module", 828),
    ];

    /// <summary>As it is stored; null if nothing is left. No title can hold %41 or a #, so such a one was copied from an address.</summary>
    public static string? Clean(string? written)
    {
        var title = Uri.UnescapeDataString(written?.Split('#')[0] ?? "").Replace('_', ' ').Replace('\u00A0', ' ');
        var legal = string.Concat(title.EnumerateRunes().Where(rune => rune.Value is not (0x200E or 0x200F or 0xFFFE or 0xFFFF)));
        return Prose.Line(legal, Longest)?.Normalize(NormalizationForm.FormC);
    }

    /// <summary>What a title may stand for, the likeliest first. Wikipedia begins each with a capital; Wiktionary does not.</summary>
    public static string[] Spellings(string title, Site site)
    {
        string[] first = site.IsWiktionary ? [title, Capital(title), title.ToLowerInvariant()] : [Capital(title), title];
        return [.. first.Append(string.Join(' ', title.Split(' ').Select(Capital))).Distinct()];
    }

    public static string Capital(string title) =>
        title.Length > 0 && Rune.TryGetRuneAt(title, 0, out var first)
            ? Rune.ToUpperInvariant(first) + title[first.Utf16SequenceLength..]
            : title;

    public static int? NamespaceOf(string prefix) =>
        Array.Find(Namespaces, known => known.Name.Equals(prefix, StringComparison.OrdinalIgnoreCase)) is { Name: not null } found
            ? found.Number
            : null;

    public static string PrefixOf(int space) => Array.Find(Namespaces, known => known.Number == space).Name is { } name ? $"{name}:" : "";

    /// <summary>The page on the internet.</summary>
    public static string UrlOf(Site site, string title)
    {
        var parts = title.Split('#', 2)
            .Select(part => ArchivePath.Escape(part.Replace(' ', '_')).Replace("%3A", ":", StringComparison.Ordinal));
        return $"https://{site.Host}/wiki/{string.Join('#', parts)}";
    }
}
