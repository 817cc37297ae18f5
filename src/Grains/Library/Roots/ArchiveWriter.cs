using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Roots;

/// <summary>The one way into the archive. A file appears whole or not at all, and replaces none unless the caller made that too.</summary>
internal sealed class ArchiveWriter(ArchiveFiles archive, MountGuard mounts)
{
    /// <summary>Makes a folder of the archive, and says where it is on disk.</summary>
    /// <exception cref="UnmountedException">Writing there would fill the disk beneath a mount point.</exception>
    /// <exception cref="UnauthorizedAccessException">It cannot be written.</exception>
    public async Task<string> OpenFolderAsync(string path)
    {
        var root = archive.Layout.RootOf(path);
        await mounts.RequireMountedAsync(path);
        await MakeRootAsync(root);
        var (reached, real) = (root.Path, archive.Locate(root.Path)?.RealPath ?? throw Outside(root.Path));
        foreach (var name in path[root.Path.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            // Step by step, so that nothing is made beyond a link that leads out.
            reached = ArchivePath.Join(reached, name);
            var next = Path.Join(real, name);
            if (!Path.Exists(next))
            {
                await mounts.ForgetAsync(reached);
                Directory.CreateDirectory(next);
            }

            real = archive.Locate(reached) is { Status.IsFolder: true } folder ? folder.RealPath : throw Outside(reached);
        }

        return Libc.Access(FileNames.ToBytes(real), Libc.MayWrite) == 0
            ? real
            : throw new UnauthorizedAccessException($"{real} is read-only, or belongs to another user.");
    }

    /// <summary>For a folder that Lada is known to have filled.</summary>
    /// <exception cref="UnmountedException">It is empty or absent.</exception>
    public void RequireFilled(string path)
    {
        var folder = archive.Layout.FolderOf(path);
        if (!MountGuard.HasFiles(folder))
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

        Func<string, string, RenameResult> rename = replace ? Renaming.Replacing : Renaming.WithoutReplacing;
        Flush(from);
        var result = rename(from, to);
        if (result == RenameResult.OtherDisk)
        {
            // Always the same name, so that what a crash leaves is written over by the next try.
            var staged = Path.Join(Path.GetDirectoryName(to), $".{Digest.Of(to)}.tmp");
            try
            {
                File.Copy(from, staged, overwrite: true);
                Flush(staged);
                result = rename(staged, to);
            }
            finally
            {
                File.Delete(staged);
            }
        }

        Flush(Path.GetDirectoryName(to)!);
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
    public static bool TryRename(string from, string to) => Renaming.Replacing(from, to) switch
    {
        RenameResult.NameTaken => throw new IOException($"{to} cannot be written: a folder with files has its name."),
        var result => result == RenameResult.Done,
    };

    private async Task MakeRootAsync(ArchiveRoot root)
    {
        if (Disk.Stat(root.Folder) is not null)
        {
            return;
        }

        var parent = archive.Layout.RootOf(ArchivePath.Parent(root.Path));

        // A folder that is there by now has just been made by another download. Anything else of its name is a link or a file.
        var isNameTaken = Path.Exists(root.Folder) && !Directory.Exists(root.Folder);
        if (root.Path.Length == 0 || Path.GetDirectoryName(root.Folder) != parent.Folder || isNameTaken)
        {
            throw new UnmountedException($"{root.Folder} does not exist. Mount its disk, or make the folder.");
        }

        await mounts.RequireMountedAsync(parent.Path);
        await MakeRootAsync(parent);
        await mounts.ForgetAsync(root.Path);
        Directory.CreateDirectory(root.Folder);
    }

    private static void Flush(string path)
    {
        using var handle = Disk.OpenRead(path);
        RandomAccess.FlushToDisk(handle);
    }

    private static UnauthorizedAccessException Outside(string path) => new($"{path} is no folder inside the archive.");
}
