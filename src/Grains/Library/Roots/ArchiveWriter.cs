using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Roots;

/// <summary>The one way into the archive. A file appears whole or not at all, and replaces none unless the caller made that too.</summary>
internal sealed class ArchiveWriter(ArchiveFiles archive, MountGuard mounts)
{
    /// <summary>Makes a folder of the archive, and says where it is on disk.</summary>
    /// <exception cref="UnmountedException">Writing there would fill the disk beneath a mount point.</exception>
    /// <exception cref="UnauthorizedAccessException">It cannot be written.</exception>
    /// <exception cref="DiskNotAnsweringException">Its disk has hung.</exception>
    public Task<string> OpenFolderAsync(string path) =>
        archive.Disks.Of(path).WatchAsync(_ => MakeFolderAsync(path), file: null, CancellationToken.None);

    /// <summary>For a folder that Lada is known to have filled.</summary>
    /// <exception cref="UnmountedException">It is empty or absent.</exception>
    public void RequireFilled(string path)
    {
        var folder = archive.Layout.FolderOf(path);
        if (!archive.Disks.Of(path).Run(() => MountGuard.HasFiles(folder)))
        {
            throw MountGuard.Emptied(folder);
        }
    }

    /// <summary>Moves a finished file to its real name.</summary>
    /// <returns>False if the name is taken; both files then stay as they are.</returns>
    public static bool Publish(string from, string to, bool replace = false)
    {
        // This only saves the flush and the copy. The rename is what keeps a file from being replaced.
        if (!replace && Path.Exists(to))
        {
            return false;
        }

        DiskEdits.Flush(from);
        var result = Rename(from, to, replace);
        if (result == RenameResult.OtherDisk)
        {
            result = CopyAndRename(from, to, replace);
        }

        DiskEdits.Flush(Path.GetDirectoryName(to)!);
        return result == RenameResult.Done;
    }

    /// <returns>False if the name is taken.</returns>
    public static bool Publish(ReadOnlySpan<byte> content, string to, bool replace = false)
    {
        if (!replace && Path.Exists(to))
        {
            return false;
        }

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        var staged = Path.Join(folder.FullName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            File.WriteAllBytes(staged, content);
            return Publish(staged, to, replace);
        }
        finally
        {
            File.Delete(staged);
        }
    }

    /// <summary>Replaces a file of that name, or an empty folder.</summary>
    /// <returns>False if the two lie on different disks.</returns>
    public static bool TryRename(string from, string to)
    {
        var result = Renaming.Replacing(from, to);
        if (result == RenameResult.NameTaken)
        {
            throw new IOException($"{to} cannot be written: a folder with files has its name.");
        }

        return result == RenameResult.Done;
    }

    private static RenameResult Rename(string from, string to, bool replace) =>
        replace ? Renaming.Replacing(from, to) : Renaming.WithoutReplacing(from, to);

    private static RenameResult CopyAndRename(string from, string to, bool replace)
    {
        // The copy always has the same name, so that the next try writes over what a crash has left.
        var copy = Path.Join(Path.GetDirectoryName(to), $".{Digest.Of(to)}.tmp");
        try
        {
            File.Copy(from, copy, overwrite: true);
            DiskEdits.Flush(copy);
            return Rename(copy, to, replace);
        }
        finally
        {
            File.Delete(copy);
        }
    }

    private async Task<string> MakeFolderAsync(string path)
    {
        var root = archive.Layout.RootOf(path);
        await mounts.RequireMountedAsync(path);
        await MakeRootAsync(root);
        var reached = root.Path;
        var realFolder = archive.Locate(reached)?.RealPath ?? throw Outside(reached);

        // It goes step by step, so that nothing is made beyond a link that leads out of the archive.
        foreach (var name in path[root.Path.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            reached = ArchivePath.Join(reached, name);
            var next = Path.Join(realFolder, name);
            if (!Path.Exists(next))
            {
                await mounts.ForgetAsync(reached);
                Directory.CreateDirectory(next);
            }

            if (archive.Locate(reached) is not { Status.IsFolder: true } folder)
            {
                throw Outside(reached);
            }

            realFolder = folder.RealPath;
        }

        if (Libc.Access(FileNames.ToBytes(realFolder), Libc.MayWrite) != 0)
        {
            throw new UnauthorizedAccessException($"{realFolder} is read-only, or belongs to another user.");
        }

        return realFolder;
    }

    private async Task MakeRootAsync(ArchiveRoot root)
    {
        if (Disk.Stat(root.Folder) is not null)
        {
            return;
        }

        var parent = archive.Layout.RootOf(ArchivePath.Parent(root.Path));

        // A folder that is there by now has just been made by another download. Anything else of its name is a link or a file.
        var isNameTaken = Path.Exists(root.Folder) && !Directory.Exists(root.Folder);

        // A root that was set to a folder of its own may be a mount point, which only the admin may make.
        var liesInItsParent = root.Path.Length > 0 && Path.GetDirectoryName(root.Folder) == parent.Folder;
        if (!liesInItsParent || isNameTaken)
        {
            throw new UnmountedException($"{root.Folder} does not exist. Mount its disk, or make the folder.");
        }

        await mounts.RequireMountedAsync(parent.Path);
        await MakeRootAsync(parent);
        await mounts.ForgetAsync(root.Path);
        Directory.CreateDirectory(root.Folder);
    }

    private static UnauthorizedAccessException Outside(string path) => new($"{path} is no folder inside the archive.");
}
