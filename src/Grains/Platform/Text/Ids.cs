using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.Text;

/// <summary>Ids that come from names. They stand in addresses and so must never change.</summary>
internal static partial class Ids
{
    /// <summary>The name itself where it fits an address; otherwise something readable that stands for it.</summary>
    public static string From(string id)
    {
        if (Plain().IsMatch(id))
        {
            return id;
        }

        return Distinguish(Slug(id) ?? "x", id);
    }

    /// <summary>"kids-films" for "Kids' Films". Null if it has no Latin letter and no digit.</summary>
    public static string? Slug(string name)
    {
        var slug = Prose.Cut(NotPlain().Replace(Folding.Fold(name), "-"), 40)?.Trim('-');
        return string.IsNullOrEmpty(slug) ? null : slug;
    }

    public static string Distinguish(string id, string by) => $"{id}~{Digest.Of(by)[..8]}";

    public static bool IsPossible(string id) => Possible().IsMatch(id);

    [GeneratedRegex(@"^[A-Za-z0-9_@-]{1,100}\z")]
    private static partial Regex Plain();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotPlain();

    [GeneratedRegex(@"^[A-Za-z0-9_@~-]{1,120}\z")]
    private static partial Regex Possible();
}
