using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lada.Grains.Library.Roots;

/// <summary>
/// The one way from a path in the archive to the disk. It resolves links and stays inside the roots. Each method works
/// on the threads of the path's root, and throws <see cref="DiskNotAnsweringException"/> if that disk has hung.
/// </summary>
internal sealed class ArchiveFiles(ArchiveLayout fromSettings, ILogger<ArchiveFiles>? log = null)
{
    /// <summary>It changes with the libraries, so nothing may keep it.</summary>
    public ArchiveLayout Layout => Disks.Layout;

    public RootDisks Disks { get; } = new(fromSettings, TimeProvider.System, log ?? NullLogger<ArchiveFiles>.Instance);

    public void Use(ArchiveLayout layout) => Disks.Use(layout);

    /// <summary>What the caller may be given for this path; null if that is nothing.</summary>
    public ArchiveEntry? Resolve(string path)
    {
        var disk = Disks.Of(path);
        return disk.Run(() => ResolveOn(disk, path));
    }

    /// <summary>The same, with no thread blocked while the disk is slow.</summary>
    public Task<ArchiveEntry?> ResolveAsync(string path)
    {
        var disk = Disks.Of(path);
        return disk.RunAsync(() => ResolveOn(disk, path));
    }

    /// <summary>A sentence for the visitor; null if nothing is there, or if it is served.</summary>
    public string? WhyWithheld(string path) =>
        Disks.Of(path).Run(() => IsVisible(path) && Locate(path) is { } entry ? WhyWithheld(path, entry) : null);

    /// <summary>
    /// The same for a folder's page, which would take seconds to read a thousand texts. A file that looks ordinary is listed,
    /// and is checked when it is opened.
    /// </summary>
    public string? WhyNotListed(string path) => Disks.Of(path).Run(() =>
    {
        if (Locate(path) is not { } entry)
        {
            return null;
        }

        var isChecked = entry.Status.IsFolder || Withholding.LooksSuspicious(entry);
        return isChecked ? WhyWithheld(path, entry) : null;
    });

    /// <summary>What Lada itself may read for this path, private sidecar files included.</summary>
    public ArchiveEntry? Locate(string path)
    {
        var disk = Disks.Of(path);
        return disk.Run(() => LocateOn(disk, path));
    }

    /// <summary>
    /// The names in a folder, those of withheld files too; null if there is no such folder. A root below it whose disk
    /// is slow or has hung is listed as a folder with no time.
    /// </summary>
    /// <exception cref="IOException">The folder cannot be read.</exception>
    public List<FolderEntry>? List(string path) => Disks.Of(path).Run(() =>
    {
        var rootsBelow = ListRootsBelow(path);
        if (Resolve(path) is not { Status.IsFolder: true } folder)
        {
            return rootsBelow.Count > 0 ? rootsBelow : null;
        }

        if (Withholding.IsGitFolder(folder.RealPath))
        {
            return [];
        }

        var entries = Disk.List(folder.RealPath)
            .Where(entry => IsVisible(ArchivePath.Join(path, entry.Name)))
            .Select(entry => Follow(path, entry))
            .OfType<FolderEntry>();
        return [.. rootsBelow.Concat(entries).DistinctBy(entry => entry.Name)];
    });

    private static FolderEntry SilentFolder(string name) => new(name, EntryKind.Folder, Size: 0, Modified: default);

    // A root that lives elsewhere appears at its place, even where the archive has no folder above it.
    private List<FolderEntry> ListRootsBelow(string path)
    {
        // All are asked at once, so that the waits for several silent disks do not add up.
        var questions = Layout.Roots
            .Where(root => root.Path.Length > path.Length && ArchivePath.IsWithin(root.Path, path))
            .Where(root => IsVisible(root.Path))
            .Select(root => (root.Path, Answer: Disks.Of(root.Path).RunBrieflyAsync(() => Resolve(root.Path))))
            .ToList();
        var entries = new List<FolderEntry>();
        foreach (var question in questions)
        {
            var name = question.Path[path.Length..].TrimStart('/').Split('/')[0];
            try
            {
                if (GuardedDisk.Wait(question.Answer) is { } root)
                {
                    entries.Add(Disk.EntryFor(name, root.Status));
                }
            }
            catch (DiskNotAnsweringException)
            {
                entries.Add(SilentFolder(name));
            }
        }

        return [.. entries.DistinctBy(entry => entry.Name)];
    }

    private FolderEntry? Follow(string folder, FolderEntry entry)
    {
        if (entry.Kind == EntryKind.File)
        {
            return NameRules.IsIgnored(entry.Name) ? null : entry;
        }

        try
        {
            var target = Locate(ArchivePath.Join(folder, entry.Name));
            return target is null ? null : Disk.EntryFor(entry.Name, target.Status);
        }
        catch (DiskNotAnsweringException)
        {
            return SilentFolder(entry.Name);
        }
    }

    private ArchiveEntry? ResolveOn(GuardedDisk disk, string path) =>
        IsVisible(path) && LocateOn(disk, path) is { } entry && WhyWithheld(path, entry) is null ? entry : null;

    // What is excluded belongs to no library, or to another one. A link counts as part of the library that it lies in.
    private bool IsVisible(string path)
    {
        var visibility = Visibility.Current;
        return !visibility.IsLimited || (visibility.Allows(path) && !Layout.IsExcluded(path));
    }

    private ArchiveEntry? LocateOn(GuardedDisk disk, string path)
    {
        if (!HasOnlyPlainNames(path) || Disk.RealPath(Layout.FolderOf(path)) is not { } real)
        {
            return null;
        }

        return
            RootHolding(real, Layout.RootOf(path)) is { } root
            && Disk.Stat(real) is { } status
            && (status.IsFile || status.IsFolder)
            ? new ArchiveEntry(real, root, status, disk)
            : null;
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
        var data = Disk.RealPath(Layout.DataFolder) ?? Layout.DataFolder;
        if (Holds(RealFolderOf(likely)))
        {
            return likely;
        }

        // A link leads elsewhere. A root that is known to lie on the way to its target has just answered.
        var others = Layout.Roots.OrderByDescending(root => root.Path.Length).ToList();
        var onTheWay = others.Where(root => ArchivePath.IsWithin(real, Disks.Of(root).RealFolder));
        if (onTheWay.FirstOrDefault(root => Holds(RealFolderOf(root))) is { } holder)
        {
            return holder;
        }

        if (Layout.LinkTargets.FirstOrDefault(folder => Holds(Disk.RealPath(folder))) is { } target)
        {
            return likely with { Folder = target };
        }

        return others.Find(root => Holds(AskRealFolderOf(root)));

        bool Holds(string? top)
        {
            if (top is null || !ArchivePath.IsWithin(real, top))
            {
                return false;
            }

            var isInDataFolder = ArchivePath.IsWithin(real, data) && top.Length <= data.Length;
            return !isInDataFolder && HasOnlyPlainNames(real[top.Length..].TrimStart('/'));
        }
    }

    private string? RealFolderOf(ArchiveRoot root)
    {
        var real = Disk.RealPath(root.Folder);
        Disks.Of(root).RealFolder = real ?? root.Folder;
        return real;
    }

    private string? AskRealFolderOf(ArchiveRoot root)
    {
        try
        {
            return Disks.Of(root).Run(() => RealFolderOf(root));
        }
        catch (DiskNotAnsweringException)
        {
            // The link's target has just answered, so it does not lie there.
            return null;
        }
    }
}

/// <param name="Disk">Whatever opens or reads the entry goes through this.</param>
internal sealed record ArchiveEntry(string RealPath, ArchiveRoot Root, FileStatus Status, GuardedDisk Disk);
