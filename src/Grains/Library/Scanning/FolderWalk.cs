using System.Text;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Scanning;

/// <summary>Visits each folder below some roots once, and notes the places that it could not see into.</summary>
internal sealed class FolderWalk(ArchiveFiles archive)
{
    // PostgreSQL cannot index a key much longer than this plus a file name.
    private const int LongestFolderPath = 2_000;

    private readonly HashSet<(ulong, ulong)> visited = [];
    private readonly Stack<(string Path, string RealPath)> folders = [];

    // Taken last, so that a folder is known by its own name and not by a link to it.
    private readonly Queue<(string Path, string RealPath)> links = [];

    private readonly HashSet<string> unreadable = [];
    private readonly HashSet<string> unmountedRoots = [];

    public Dictionary<string, string> Problems { get; } = [];

    public IReadOnlyCollection<string> UnmountedRoots => unmountedRoots;

    /// <summary>True if the walk could not look there, so that nothing may be concluded from a folder's absence.</summary>
    public bool WasBlindTo(string folder) =>
        unmountedRoots.Contains(archive.Layout.RootOf(folder).Path) || unreadable.Any(blind => ArchivePath.IsWithin(folder, blind));

    public IEnumerable<ScannedFolder> Walk(IEnumerable<string> roots)
    {
        foreach (var root in roots)
        {
            if (archive.Locate(root) is { Status.IsFolder: true } entry && !IsEmpty(entry.RealPath))
            {
                folders.Push((root, entry.RealPath));
            }
            else
            {
                unmountedRoots.Add(root);
            }

            while (folders.TryPop(out var next) || links.TryDequeue(out next))
            {
                if (IsFirstVisit(next.Path, next.RealPath) && Read(next.Path, next.RealPath, descend: true) is { } folder)
                {
                    yield return folder;
                }
            }
        }
    }

    /// <summary>The folder as it is now; null if it cannot be read.</summary>
    public ScannedFolder? Read(string path, string realPath, bool descend = false)
    {
        List<FolderEntry> entries;
        try
        {
            entries = Disk.List(realPath);
        }
        catch (IOException failure)
        {
            Blind(path, $"The folder cannot be read: {failure.Message}.");
            return null;
        }

        entries.RemoveAll(entry => NameRules.IsIgnored(entry.Name));
        entries.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
        var files = new List<FolderEntry>(entries.Count);
        foreach (var entry in entries)
        {
            if (entry.Kind == EntryKind.File)
            {
                files.Add(entry);
            }
            else if (Follow(ArchivePath.Join(path, entry.Name), entry, realPath, descend) is { } linked)
            {
                files.Add(linked);
            }
        }

        return new ScannedFolder(path, realPath, files);
    }

    /// <returns>The file that the entry leads to, if it leads to one.</returns>
    private FolderEntry? Follow(string path, FolderEntry entry, string realParent, bool descend)
    {
        if (entry.Kind == EntryKind.Other || archive.Layout.IsRoot(path))
        {
            return null;
        }

        if (archive.Locate(path) is not { } target)
        {
            if (entry.Kind == EntryKind.Link)
            {
                Blind(path, Disk.RealPath(Path.Join(realParent, entry.Name)) is { } outside
                    ? $"The link leads out of the archive, to {outside}. To follow it, add that folder to LADA_LINK_TARGETS."
                    : "The link leads nowhere. Is its disk mounted?");
            }

            return null;
        }

        if (target.Status.IsFile)
        {
            return Disk.EntryFor(entry.Name, target.Status);
        }

        if (descend && entry.Kind == EntryKind.Folder)
        {
            folders.Push((path, target.RealPath));
        }
        else if (descend && !ArchivePath.IsWithin(realParent, target.RealPath))
        {
            links.Enqueue((path, target.RealPath));
        }

        return null;
    }

    private bool IsFirstVisit(string path, string realPath)
    {
        if (Encoding.UTF8.GetByteCount(path) > LongestFolderPath)
        {
            Blind(path, $"The folder's path is longer than {LongestFolderPath:N0} bytes.");
            return false;
        }

        return Disk.Stat(realPath) is not { } status || visited.Add(status.Identity);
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
            return Disk.List(realPath).TrueForAll(entry => NameRules.IsIgnored(entry.Name));
        }
        catch (IOException)
        {
            // Reading it again reports the reason.
            return false;
        }
    }
}
