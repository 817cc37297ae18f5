using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Trash;

/// <summary>Where a trash entry's file is.</summary>
internal enum Whereabouts
{
    InTrash,
    InPlace,

    /// <summary>It is in the trash, and another file has its name.</summary>
    Both,

    /// <summary>Its disk may be away.</summary>
    Neither,
}

/// <summary>
/// Moves single files into the trash and out of it. A file only ever gets another name on its own disk, and never replaces one, so
/// at every moment it is in one of the two places. Call it on the threads of the file's disk.
/// </summary>
/// <remarks>
/// The trash lies at the top of the file's root. Where that is another disk, or cannot be written, it lies in the highest folder
/// that will do. A file keeps its path below that folder, so that a person can find it with no database.
/// </remarks>
internal sealed class TrashFolders(ArchiveLayout layout, string entry)
{
    public Whereabouts Find(string path)
    {
        var isInPlace = Disk.StatName(layout.FolderOf(path)) is not null;
        if (FindInTrash(path) is null)
        {
            return isInPlace ? Whereabouts.InPlace : Whereabouts.Neither;
        }

        return isInPlace ? Whereabouts.Both : Whereabouts.InTrash;
    }

    /// <exception cref="IOException">It stays where it is.</exception>
    public void MoveIn(string path)
    {
        var file = layout.FolderOf(path);
        var device = Disk.Stat(Path.GetDirectoryName(file)!)?.Device;
        var failure = new IOException($"{FileNames.Display(file)} has no folder for the trash on its own disk.");
        foreach (var place in PlacesFor(path).Where(place => Disk.Stat(place.Top)?.Device == device))
        {
            try
            {
                if (Move(file, place.File) == RenameResult.Done)
                {
                    return;
                }
            }
            catch (IOException refusal) when (Disk.StatName(place.File) is null)
            {
                failure = refusal;
            }

            place.RemoveEmptyFolders();
        }

        throw failure;
    }

    /// <returns>False if it is not in the trash, or if its name is taken.</returns>
    public bool MoveOut(string path)
    {
        if (FindInTrash(path) is not { } place)
        {
            return false;
        }

        // On a file system that renames by linking, a crash can leave both names.
        var file = layout.FolderOf(path);
        if (Disk.StatName(file)?.Identity == Disk.StatName(place.File)?.Identity)
        {
            DiskEdits.DeleteFile(place.File);
        }
        else if (Move(place.File, file) != RenameResult.Done)
        {
            return false;
        }

        place.RemoveEmptyFolders();
        return true;
    }

    /// <summary>Deletes it for good, and the folders that have been empty since it left them.</summary>
    public void Purge(string path)
    {
        if (FindInTrash(path) is not { } place)
        {
            return;
        }

        DiskEdits.DeleteFile(place.File);
        place.RemoveEmptyFolders();
        DiskEdits.RemoveEmptyFolders(Path.GetDirectoryName(layout.FolderOf(path))!, place.Top);
    }

    private static RenameResult Move(string from, string to)
    {
        var folder = Path.GetDirectoryName(to)!;
        DiskEdits.MakeFolder(folder);
        var result = Renaming.WithoutReplacing(from, to);
        if (result == RenameResult.Done)
        {
            DiskEdits.Flush(folder);
            DiskEdits.Flush(Path.GetDirectoryName(from)!);
        }

        return result;
    }

    private Place? FindInTrash(string path) => PlacesFor(path).FirstOrDefault(place => Disk.StatName(place.File) is not null);

    private IEnumerable<Place> PlacesFor(string path)
    {
        var root = layout.RootOf(path);
        var names = ArchivePath.NamesBelow(root.Path, path);
        for (var depth = 0; depth < names.Length; depth++)
        {
            var top = Path.Join([root.Folder, .. names[..depth]]);
            yield return new Place(top, Path.Join([top, NameRules.TrashFolder, entry, .. names[depth..]]));
        }
    }

    /// <param name="Top">The folder that holds the trash.</param>
    private sealed record Place(string Top, string File)
    {
        // The trash's own folder stays, as it shows that the disk is mounted.
        public void RemoveEmptyFolders() =>
            DiskEdits.RemoveEmptyFolders(Path.GetDirectoryName(File)!, Path.Join(Top, NameRules.TrashFolder));
    }
}
