using System.Collections.Concurrent;
using Lada.Grains.Jobs;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Library.Roots;

/// <summary>One <see cref="GuardedDisk"/> for each root, as any of them can be a mount of its own.</summary>
internal sealed class RootDisks : IDiskFinder
{
    private readonly TimeProvider time;
    private readonly ILogger log;

    // A root keeps its disk when the libraries change, because the disk knows of the calls that hang on it.
    private readonly ConcurrentDictionary<ArchiveRoot, GuardedDisk> byRoot = [];

    // Downloads can end up in the folders that links may lead to.
    private readonly List<GuardedDisk> linkTargets;

    // For files that are imported from anywhere.
    private readonly GuardedDisk outsideRoots;

    private volatile ArchiveLayout layout;
    private volatile GuardedDisk[] ofRoots = [];

    public RootDisks(ArchiveLayout layout, TimeProvider time, ILogger log)
    {
        this.layout = layout;
        this.time = time;
        this.log = log;
        outsideRoots = Guard("a file outside the archive", "/");
        linkTargets = [.. layout.LinkTargets.Select(folder => Guard("a link's target", folder))];
        Use(layout);
    }

    public ArchiveLayout Layout => layout;

    private IEnumerable<GuardedDisk> All => [.. ofRoots, .. linkTargets, outsideRoots];

    public void Use(ArchiveLayout changed)
    {
        ofRoots = [.. changed.Roots.Select(Of)];
        layout = changed;
    }

    public GuardedDisk Of(ArchiveRoot root) =>
        byRoot.TryGetValue(root, out var disk) ? disk : byRoot.GetOrAdd(root, Guard(NameOf(root), root.Folder));

    /// <summary>The disk for a path in the archive.</summary>
    public GuardedDisk Of(string path)
    {
        // The folder of a root that was set elsewhere can lie inside another root, under any name.
        var folder = layout.FolderOf(path);
        var innermost = Of(layout.RootOf(path));
        foreach (var disk in ofRoots)
        {
            if (disk.Folder.Length > innermost.Folder.Length && ArchivePath.IsWithin(folder, disk.Folder))
            {
                innermost = disk;
            }
        }

        return innermost;
    }

    public GuardedDisk Holding(string realPath) => All
        .Where(disk => ArchivePath.IsWithin(realPath, disk.RealFolder))
        .MaxBy(disk => disk.RealFolder.Length) ?? outsideRoots;

    /// <summary>Lets go of all who wait for a silent disk, so that Lada can stop.</summary>
    public void ShortenTimeouts()
    {
        foreach (var disk in All)
        {
            disk.ShortenTimeout();
        }
    }

    private static string NameOf(ArchiveRoot root) => root.Path.Length == 0 ? "the archive" : root.Path;

    private GuardedDisk Guard(string name, string folder) => new(name, folder, layout.DiskTimeout, time, log);
}
