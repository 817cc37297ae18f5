using Lada.Grains.Jobs;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Library.Roots;

/// <summary>One <see cref="GuardedDisk"/> for each root, as any of them can be a mount of its own.</summary>
internal sealed class RootDisks : IDiskFinder
{
    private readonly ArchiveLayout layout;
    private readonly Dictionary<string, GuardedDisk> byRoot;

    // Also those of the folders that links may lead to, where downloads can end up.
    private readonly List<GuardedDisk> all;

    // For files that are imported from anywhere.
    private readonly GuardedDisk outsideRoots;

    public RootDisks(ArchiveLayout layout, TimeProvider time, ILogger log)
    {
        this.layout = layout;
        byRoot = layout.Roots.ToDictionary(root => root.Path, root => Guard(NameOf(root), root.Folder));
        outsideRoots = Guard("a file outside the archive", "/");
        var linkTargets = layout.LinkTargets.Select(folder => Guard("a link's target", folder));
        all = [.. byRoot.Values, .. linkTargets, outsideRoots];

        GuardedDisk Guard(string name, string folder) => new(name, folder, layout.DiskTimeout, time, log);
    }

    public GuardedDisk Of(ArchiveRoot root) => byRoot[root.Path];

    /// <summary>The disk for a path in the archive.</summary>
    public GuardedDisk Of(string path)
    {
        // The folder of a root that was set elsewhere can lie inside another root, under any name.
        var folder = layout.FolderOf(path);
        var innermost = Of(layout.RootOf(path));
        foreach (var disk in byRoot.Values)
        {
            if (disk.Folder.Length > innermost.Folder.Length && ArchivePath.IsWithin(folder, disk.Folder))
            {
                innermost = disk;
            }
        }

        return innermost;
    }

    public GuardedDisk Holding(string realPath) => all
        .Where(disk => ArchivePath.IsWithin(realPath, disk.RealFolder))
        .MaxBy(disk => disk.RealFolder.Length) ?? outsideRoots;

    /// <summary>Lets go of all who wait for a silent disk, so that Lada can stop.</summary>
    public void ShortenTimeouts() => all.ForEach(disk => disk.ShortenTimeout());

    private static string NameOf(ArchiveRoot root) => root.Path.Length == 0 ? "the archive" : root.Path;
}
