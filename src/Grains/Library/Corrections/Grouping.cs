using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Corrections;

/// <summary>What the files of one item are to each other.</summary>
internal enum Grouping
{
    /// <summary>Each is the whole work.</summary>
    Versions,

    /// <summary>They play one after another.</summary>
    Parts,
}

/// <summary>Numbers the parts of files that an admin groups. A whole version has the part 0.</summary>
internal static class Groupings
{
    /// <summary>The usual one first. It is empty for a kind whose items are never split or joined.</summary>
    public static Grouping[] Of(string kind) => kind switch
    {
        ItemKinds.Movie => [Grouping.Versions, Grouping.Parts],
        ItemKinds.Episode or ItemKinds.Lecture => [Grouping.Versions],
        ItemKinds.Audiobook => [Grouping.Parts],
        _ => [],
    };

    /// <summary>Makes each file a version, or a part in the order of the names.</summary>
    public static List<KnownFile> Regroup(List<KnownFile> files, Grouping grouping) =>
    [
        .. files
            .OrderBy(file => file.Part)
            .ThenBy(file => Folding.SortKey(file.Path), StringComparer.Ordinal)
            .Select((file, place) => file with { Part = grouping == Grouping.Parts ? place + 1 : 0 }),
    ];

    /// <summary>The files of both items. As parts, the other's come after the item's own.</summary>
    public static List<KnownFile> Join(List<KnownFile> own, List<KnownFile> others, Grouping grouping)
    {
        var attached = others.ConvertAll(file => file with { IsAttached = true });
        if (grouping == Grouping.Versions)
        {
            return [.. own, .. attached];
        }

        var first = Renumber(own, after: 0);
        return [.. first, .. Renumber(attached, after: first.Max(file => file.Part))];
    }

    /// <summary>The files of one side of a split.</summary>
    public static List<KnownFile> SetApart(List<KnownFile> files, string kind)
    {
        var isWhole = kind != ItemKinds.Audiobook && files.DistinctBy(file => file.Part).Count() == 1;
        var hasOwnName = files.Exists(file => !file.IsAttached);
        return files.ConvertAll(file => file with { Part = isWhole ? 0 : file.Part, IsAttached = hasOwnName && file.IsAttached });
    }

    // Versions of one part stay versions of it.
    private static List<KnownFile> Renumber(List<KnownFile> files, int after)
    {
        var parts = files.Select(file => file.Part).Distinct().Order().ToList();
        return files.ConvertAll(file => file with { Part = after + parts.IndexOf(file.Part) + 1 });
    }
}
