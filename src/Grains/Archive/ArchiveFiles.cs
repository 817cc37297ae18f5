using Lada.Grains.Files;

namespace Lada.Grains.Archive;

/// <summary>The one way from a path in the archive to the disk. It resolves links and stays inside the roots.</summary>
internal sealed class ArchiveFiles(ArchiveLayout layout)
{
    public ArchiveLayout Layout => layout;

    /// <summary>What a visitor may be given for this path; null if that is nothing.</summary>
    public ArchiveEntry? Resolve(string path) =>
        Locate(path) is { } entry
        && (
            entry.Status.IsFolder
            || !(IsPrivate(path) || NameRules.IsPrivate(ArchivePath.Name(entry.RealPath), entry.Root.WithholdsHtml)))
            ? entry
            : null;

    /// <summary>What Lada itself may read for this path, private sidecar files included.</summary>
    public ArchiveEntry? Locate(string path)
    {
        if (!HasOnlyPlainNames(path) || Disk.RealPath(layout.FolderOf(path)) is not { } real)
        {
            return null;
        }

        return
            RootHolding(real, layout.RootOf(path)) is { } root
            && Disk.Stat(real) is { } status
            && (status.IsFile || status.IsFolder)
            ? new ArchiveEntry(real, root, status)
            : null;
    }

    /// <summary>What a visitor sees in a folder; null if there is no such folder.</summary>
    /// <exception cref="IOException">The folder cannot be read.</exception>
    public List<FolderEntry>? List(string path)
    {
        // A root that lives elsewhere appears at its place, even where the archive has no folder above it.
        var rootsBelow = layout.Roots
            .Where(root => root.Path.Length > path.Length && ArchivePath.IsWithin(root.Path, path))
            .Select(root => (Name: root.Path[path.Length..].TrimStart('/').Split('/')[0], Entry: Resolve(root.Path)))
            .Where(root => root.Entry is not null)
            .Select(root => Disk.EntryFor(root.Name, root.Entry!.Status))
            .ToList();
        if (Resolve(path) is not { Status.IsFolder: true } folder)
        {
            return rootsBelow.Count > 0 ? [.. rootsBelow.DistinctBy(entry => entry.Name)] : null;
        }

        var withholdHtml = folder.Root.WithholdsHtml || layout.RootOf(path).WithholdsHtml;
        var entries = Disk.List(folder.RealPath).Select(Visible).OfType<FolderEntry>();
        return [.. rootsBelow.Concat(entries).DistinctBy(entry => entry.Name)];

        FolderEntry? Visible(FolderEntry entry)
        {
            if (entry.Kind == EntryKind.File)
            {
                return NameRules.IsIgnored(entry.Name) || NameRules.IsPrivate(entry.Name, withholdHtml) ? null : entry;
            }

            return Resolve(ArchivePath.Join(path, entry.Name)) is { } target ? Disk.EntryFor(entry.Name, target.Status) : null;
        }
    }

    private bool IsPrivate(string path) => NameRules.IsPrivate(ArchivePath.Name(path), layout.RootOf(path).WithholdsHtml);

    private static bool HasOnlyPlainNames(string path) =>
        path.Length == 0
        || (
            !path.Contains('\0', StringComparison.Ordinal)
            && path.Split('/').All(name => name.Length > 0 && !NameRules.IsIgnored(name)));

    // Roots are resolved on each call, because a disk can be mounted, or a link changed, while Lada runs.
    private ArchiveRoot? RootHolding(string real, ArchiveRoot likely)
    {
        var data = Disk.RealPath(layout.DataFolder) ?? layout.DataFolder;
        var others = layout
            .Roots.OrderByDescending(root => root.Path.Length)
            .Concat(layout.LinkTargets.Select(folder => likely with { Folder = folder }));
        foreach (var root in others.Prepend(likely))
        {
            if (Disk.RealPath(root.Folder) is not { } top || !ArchivePath.IsWithin(real, top))
            {
                continue;
            }

            var isInDataFolder = ArchivePath.IsWithin(real, data) && top.Length <= data.Length;
            if (!isInDataFolder && HasOnlyPlainNames(real[top.Length..].TrimStart('/')))
            {
                return root;
            }
        }

        return null;
    }
}

internal sealed record ArchiveEntry(string RealPath, ArchiveRoot Root, FileStatus Status);
