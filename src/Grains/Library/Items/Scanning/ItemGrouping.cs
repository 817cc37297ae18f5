namespace Lada.Grains.Library.Items.Scanning;

/// <summary>Some files leave their item for a new one.</summary>
/// <param name="MarksSince">The new item gets a copy of the marks that were made from then on.</param>
internal sealed record Split(List<KnownFile> Files, DateTime MarksSince);

/// <summary>One item becomes part of another, which gets its files and marks.</summary>
internal sealed record Merge(KnownFile From, KnownFile Into);

/// <summary>
/// Decides which files are one item, once a scan has seen them all. When in doubt it keeps them apart. It neither separates nor
/// joins an item that an admin has grouped.
/// </summary>
internal static class ItemGrouping
{
    /// <summary>Separates an item's files that are no longer named as one work. Those that it has had longest stay.</summary>
    /// <param name="present">The present files of one item.</param>
    public static List<Split> Separate(LibraryRules rules, IEnumerable<KnownFile> present)
    {
        var oldestFirst = present
            .OrderBy(file => file.JoinedAt)
            .ThenBy(file => file.Id != file.ItemId)
            .ThenBy(file => file.Path, StringComparer.Ordinal);
        var works = GroupVersions(rules, WithoutChosen([.. oldestFirst]));
        var splits = new List<Split>();
        foreach (var files in works.Skip(1))
        {
            // A copy of the same bytes is the same work, so all the marks are its own too.
            var isCopy = files.Exists(file => works[0].Exists(file.HasBytesOf));
            splits.Add(new Split(files, isCopy ? DateTime.UnixEpoch : files.Min(file => file.JoinedAt)));
        }

        return splits;
    }

    /// <summary>Finds two items that are named as one work and can be joined without risk to a mark; null if there are none.</summary>
    /// <param name="namesakes">The present and missing files of one slot.</param>
    public static Merge? Join(LibraryRules rules, List<KnownFile> namesakes)
    {
        namesakes = WithoutChosen(namesakes);
        var whole = namesakes.Where(file => file.State == FileState.Present).Select(file => file.ItemId).ToHashSet();
        foreach (var file in namesakes.Where(file => file.State == FileState.Present))
        {
            var others = namesakes.Where(other => other.ItemId != file.ItemId);
            var partner = others.FirstOrDefault(other => whole.Contains(other.ItemId)
                ? other.State == FileState.Present && rules.AreVersions(file, other) && MayJoin(rules, file, other)
                : other.HasNameOf(file) && other.Origin == file.Origin);
            if (partner is not null)
            {
                return KeepingTheEstablished(file, partner);
            }
        }

        return null;
    }

    /// <summary>Gives an item that has lost its last file to a copy of that file. Null unless one copy is clearly meant.</summary>
    /// <param name="copies">Present files with its fingerprint.</param>
    public static Merge? Inherit(KnownFile lost, IEnumerable<KnownFile> copies)
    {
        var heirs = copies.Where(lost.HasBytesOf).DistinctBy(copy => copy.ItemId).ToList();
        var heir = heirs is [var only] ? only : heirs.Find(copy => copy.Slot == lost.Slot);
        return heir is null ? null : KeepingTheEstablished(heir, lost);
    }

    private static List<KnownFile> WithoutChosen(List<KnownFile> files)
    {
        var chosen = files.Where(file => file.ChosenPart is not null).Select(file => file.ItemId).ToHashSet();
        return files.FindAll(file => !chosen.Contains(file.ItemId));
    }

    // An episode that has been renumbered is still the episode that it was. Two files that bear one movie's title are believed.
    private static bool MayJoin(LibraryRules rules, KnownFile one, KnownFile other) =>
        one.Origin == other.Origin
        || rules.Versions == VersionRule.Always
        || (rules.Versions == VersionRule.SameTitle && !(one.HasMarks && other.HasMarks));

    // The id that survives is the one that people are more likely to have stored.
    private static Merge KeepingTheEstablished(KnownFile one, KnownFile other)
    {
        var ranked = new[] { one, other }
            .OrderByDescending(file => file.HasMarks)
            .ThenByDescending(file => file.ItemId == file.Origin)
            .ThenBy(file => file.JoinedAt)
            .ToList();
        return new Merge(From: ranked[1], Into: ranked[0]);
    }

    // Being versions is not transitive, so a file can link two groups that were apart before.
    private static List<List<KnownFile>> GroupVersions(LibraryRules rules, IEnumerable<KnownFile> files)
    {
        var works = new List<List<KnownFile>>();
        foreach (var file in files)
        {
            var fitting = works.FindAll(work => work.Exists(other => rules.AreVersions(other, file)));
            if (fitting is [])
            {
                works.Add([file]);
                continue;
            }

            fitting[0].Add(file);
            foreach (var linked in fitting.Skip(1))
            {
                fitting[0].AddRange(linked);
                works.Remove(linked);
            }
        }

        return works;
    }
}
