using System.Collections.Concurrent;
using System.Text;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Scanning;

/// <summary>Visits each folder below some roots once, and notes the places that it could not see into.</summary>
internal sealed class FolderWalk(ArchiveFiles archive)
{
    // PostgreSQL cannot index a key much longer than this plus a file name.
    private const int LongestFolderPath = 2_000;

    // A change of thread costs nearly as much as listing a small folder, so several are listed in one call.
    private const int MostFoldersAhead = 32;
    private const int MostFilesAhead = 1_000;

    private readonly HashSet<(ulong, ulong)> visited = [];
    private readonly Stack<(string Path, ArchiveEntry Entry)> folders = [];

    // Taken last, so that a folder is known by its own name and not by a link to it.
    private readonly Queue<(string Path, ArchiveEntry Entry)> links = [];

    private readonly Dictionary<string, Listing> listedAhead = [];
    private readonly HashSet<string> unreadable = [];
    private readonly HashSet<string> unmountedRoots = [];
    private readonly ConcurrentDictionary<string, DiskNotAnsweringException> hungRoots = [];

    public Dictionary<string, string> Problems { get; } = [];

    public IReadOnlyCollection<string> UnmountedRoots => unmountedRoots;

    /// <summary>The roots that have been given up, because a disk did not answer.</summary>
    public IReadOnlyDictionary<string, DiskNotAnsweringException> HungRoots => hungRoots;

    /// <summary>True if the walk could not look there, so that nothing may be concluded from a folder's absence.</summary>
    public bool WasBlindTo(string folder)
    {
        var layout = archive.Layout;
        if (layout.IsLeftOut(folder))
        {
            return false;
        }

        return unmountedRoots.Contains(layout.RootOf(folder).Path)
            || HasGivenUp(folder)
            || unreadable.Any(blind => ArchivePath.IsWithin(folder, blind));
    }

    public bool HasGivenUp(string folder) => hungRoots.ContainsKey(archive.Layout.RootOf(folder).Path);

    /// <summary>Leaves the rest of the folder's root alone. Any thread may call it.</summary>
    public void GiveUp(string folder, DiskNotAnsweringException reason) =>
        hungRoots.TryAdd(archive.Layout.RootOf(folder).Path, reason);

    public IEnumerable<ScannedFolder> Walk(IEnumerable<string> roots)
    {
        foreach (var root in roots)
        {
            Enter(root);
            while (folders.TryPop(out var next) || links.TryDequeue(out next))
            {
                if (IsFirstVisit(next.Path, next.Entry)
                    && Read(next.Path, next.Entry.RealPath, descend: true) is { } folder)
                {
                    yield return folder;
                }
            }
        }
    }

    /// <summary>The folder as it is now; null if it cannot be read.</summary>
    public ScannedFolder? Read(string path, string realPath, bool descend = false)
    {
        if (HasGivenUp(path))
        {
            return null;
        }

        Listing listing;
        try
        {
            listing = TakeListing(path, realPath);
        }
        catch (DiskNotAnsweringException failure)
        {
            GiveUp(path, failure);
            return null;
        }
        catch (IOException failure)
        {
            Blind(path, $"The folder cannot be read: {failure.Message}.");
            return null;
        }

        listing.Problems.ForEach(problem => Blind(problem.Path, problem.Reason));
        if (descend)
        {
            listing.Folders.ForEach(folders.Push);
            listing.LinkedFolders.ForEach(links.Enqueue);
        }

        return new ScannedFolder(path, realPath, listing.Files, archive.Layout.RootOf(path).Path);
    }

    private void Enter(string root)
    {
        try
        {
            if (archive.Disks.Of(root).Run(() => LocateFilled(root)) is { } entry)
            {
                folders.Push((root, entry));
            }
            else
            {
                unmountedRoots.Add(root);
            }
        }
        catch (DiskNotAnsweringException failure)
        {
            GiveUp(root, failure);
        }
    }

    private ArchiveEntry? LocateFilled(string root) =>
        archive.Locate(root) is { Status.IsFolder: true } entry && !IsEmpty(entry.RealPath) ? entry : null;

    private Listing TakeListing(string path, string realPath)
    {
        if (listedAhead.Remove(path, out var ready))
        {
            return ready;
        }

        var disk = archive.Disks.Of(path);
        var upcoming = folders
            .Take(MostFoldersAhead)
            .Where(next => next.Entry.Disk == disk && !listedAhead.ContainsKey(next.Path))
            .ToList();
        var listings = disk.Run(() => (Wanted: List(path, realPath), Ahead: ListAhead(upcoming)));
        foreach (var (nextPath, listing) in listings.Ahead)
        {
            listedAhead[nextPath] = listing;
        }

        return listings.Wanted;
    }

    private Dictionary<string, Listing> ListAhead(List<(string Path, ArchiveEntry Entry)> upcoming)
    {
        var listings = new Dictionary<string, Listing>();
        var files = 0;
        foreach (var next in upcoming)
        {
            try
            {
                listings[next.Path] = List(next.Path, next.Entry.RealPath);
            }
            catch (IOException)
            {
                // The reason is reported when the folder's turn comes.
                break;
            }

            files += listings[next.Path].Files.Count;
            if (files >= MostFilesAhead)
            {
                break;
            }
        }

        return listings;
    }

    // This runs on the disk's thread, and may outlast the walk. So it changes nothing but the listing.
    private Listing List(string path, string realPath)
    {
        var entries = Disk.List(realPath);
        entries.RemoveAll(entry => NameRules.IsIgnored(entry.Name));
        RemoveExcluded(path, entries);
        entries.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
        var listing = new Listing(new List<FolderEntry>(entries.Count), Folders: [], LinkedFolders: [], Problems: []);
        foreach (var entry in entries)
        {
            if (entry.Kind == EntryKind.File)
            {
                listing.Files.Add(entry);
                continue;
            }

            var entryPath = ArchivePath.Join(path, entry.Name);
            try
            {
                Follow(entryPath, entry, realPath, listing);
            }
            catch (DiskNotAnsweringException failure)
            {
                // It is the folder of another root.
                listing.Problems.Add(new ScanProblem(entryPath, failure.Message));
            }
        }

        return listing;
    }

    // Without patterns only a folder can be excluded, which saves a path for each file.
    private void RemoveExcluded(string path, List<FolderEntry> entries)
    {
        var layout = archive.Layout;
        var hasPatterns = layout.LibraryOf(path) is { Exclude: [_, ..] };
        entries.RemoveAll(entry =>
            (hasPatterns || entry.Kind != EntryKind.File) && layout.IsExcluded(ArchivePath.Join(path, entry.Name)));
    }

    private void Follow(string path, FolderEntry entry, string realParent, Listing listing)
    {
        if (entry.Kind == EntryKind.Other || archive.Layout.IsRoot(path))
        {
            return;
        }

        if (archive.Locate(path) is not { } target)
        {
            if (entry.Kind == EntryKind.Link)
            {
                var reason = Disk.RealPath(Path.Join(realParent, entry.Name)) is { } outside
                    ? $"The link leads out of the archive, to {outside}. To follow it, add that folder to LADA_LINK_TARGETS."
                    : "The link leads nowhere. Is its disk mounted?";
                listing.Problems.Add(new ScanProblem(path, reason));
            }

            return;
        }

        if (target.Status.IsFile)
        {
            listing.Files.Add(Disk.EntryFor(entry.Name, target.Status));
        }
        else if (entry.Kind == EntryKind.Folder)
        {
            listing.Folders.Add((path, target));
        }
        else if (!ArchivePath.IsWithin(realParent, target.RealPath))
        {
            listing.LinkedFolders.Add((path, target));
        }
    }

    private bool IsFirstVisit(string path, ArchiveEntry folder)
    {
        if (Encoding.UTF8.GetByteCount(path) > LongestFolderPath)
        {
            Blind(path, $"The folder's path is longer than {LongestFolderPath:N0} bytes.");
            return false;
        }

        return visited.Add(folder.Status.Identity);
    }

    private void Blind(string path, string reason)
    {
        Problems[path] = reason;
        unreadable.Add(path);
    }

    private static bool IsEmpty(string realPath)
    {
        try
        {
            return !Disk.List(realPath).Exists(entry => NameRules.ShowsMount(entry.Name));
        }
        catch (IOException)
        {
            // Reading it again reports the reason.
            return false;
        }
    }

    private sealed record Listing(
        List<FolderEntry> Files,
        List<(string Path, ArchiveEntry Entry)> Folders,
        List<(string Path, ArchiveEntry Entry)> LinkedFolders,
        List<ScanProblem> Problems);
}
