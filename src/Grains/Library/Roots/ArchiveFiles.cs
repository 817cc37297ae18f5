using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Roots;

/// <summary>The one way from a path in the archive to the disk. It resolves links and stays inside the roots.</summary>
internal sealed class ArchiveFiles(ArchiveLayout layout)
{
    public ArchiveLayout Layout => layout;

    /// <summary>What a visitor may be given for this path; null if that is nothing.</summary>
    public ArchiveEntry? Resolve(string path) => Locate(path) is { } entry && WhyWithheld(path, entry) is null ? entry : null;

    /// <summary>A sentence for the visitor; null if nothing is there, or if it is served.</summary>
    public string? WhyWithheld(string path) => Locate(path) is { } entry ? WhyWithheld(path, entry) : null;

    /// <summary>
    /// The same for a folder's page, which would take seconds to read a thousand texts. A file that looks ordinary is listed,
    /// and is checked when it is opened.
    /// </summary>
    public string? WhyNotListed(string path)
    {
        if (Locate(path) is not { } entry)
        {
            return null;
        }

        var isChecked = entry.Status.IsFolder || Withholding.LooksSuspicious(entry);
        return isChecked ? WhyWithheld(path, entry) : null;
    }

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

    /// <summary>The names in a folder, those of withheld files too; null if there is no such folder.</summary>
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

        if (Withholding.IsGitFolder(folder.RealPath))
        {
            return [];
        }

        var entries = Disk.List(folder.RealPath).Select(Followed).OfType<FolderEntry>();
        return [.. rootsBelow.Concat(entries).DistinctBy(entry => entry.Name)];

        FolderEntry? Followed(FolderEntry entry)
        {
            if (entry.Kind == EntryKind.File)
            {
                return NameRules.IsIgnored(entry.Name) ? null : entry;
            }

            return Locate(ArchivePath.Join(path, entry.Name)) is { } target ? Disk.EntryFor(entry.Name, target.Status) : null;
        }
    }

    private static string? WhyWithheld(string path, ArchiveEntry entry)
    {
        // The real path counts, so that no link leads into a repository.
        if (ArchivePath.Ancestors(entry.RealPath).Any(Withholding.IsGitFolder))
        {
            return Withholding.GitInternals;
        }

        return entry.Status.IsFolder ? null : Withholding.ReasonFor(path, entry);
    }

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
