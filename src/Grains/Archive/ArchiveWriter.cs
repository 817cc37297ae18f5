using System.Runtime.InteropServices;
using Lada.Grains.Files;
using Lada.Grains.Storage;

namespace Lada.Grains.Archive;

/// <summary>The one way into the archive. A file appears whole or not at all, and replaces none unless the caller made that too.</summary>
internal sealed class ArchiveWriter(ArchiveFiles archive, Sql sql)
{
    private const int LongestName = 255;

    public static bool IsUsableName(string name) =>
        name.Length > 0 && !name.Any(letter => letter is '/' or '\\' || char.IsControl(letter)) && !name.StartsWith('.')
        && !NameRules.IsIgnored(name) && System.Text.Encoding.UTF8.GetByteCount(name) <= LongestName;

    /// <summary>Makes a folder of the archive, and says where it is on disk.</summary>
    /// <exception cref="UnmountedException">Writing there would fill the disk beneath a mount point.</exception>
    /// <exception cref="UnauthorizedAccessException">It cannot be written.</exception>
    public async Task<string> OpenFolderAsync(string path)
    {
        var root = archive.Layout.RootOf(path);
        await OpenRootAsync(root);
        var (reached, real) = (root.Path, archive.Locate(root.Path)?.RealPath ?? throw Outside(root.Path));
        foreach (var name in path[root.Path.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            // Step by step, so that nothing is made beyond a link that leads out.
            reached = ArchivePath.Join(reached, name);
            var next = Path.Join(real, name);
            if (!Path.Exists(next))
            {
                Directory.CreateDirectory(next);
            }

            real = archive.Locate(reached) is { Status.IsFolder: true } folder ? folder.RealPath
                : Disk.Stat(next) is null ? throw new UnmountedException($"The link {next} leads nowhere. Is its disk mounted?")
                : throw Outside(reached);
        }

        return Libc.Access(FileNames.ToBytes(real), Libc.MayWrite) == 0
            ? real
            : throw new UnauthorizedAccessException($"{real} is read-only, or belongs to another user.");
    }

    /// <summary>For a folder that Lada is known to have filled.</summary>
    /// <exception cref="UnmountedException">It is empty or absent.</exception>
    public void RequireFilled(string path)
    {
        if (archive.Layout.FolderOf(path) is var folder && !HasFiles(folder))
        {
            throw Emptied(folder);
        }
    }

    /// <summary>Moves a finished file to its real name.</summary>
    /// <returns>False if the name is taken; both files then stay as they are.</returns>
    public static bool Publish(string from, string to, bool replace = false)
    {
        if (!replace && Path.Exists(to))
        {
            return false;
        }

        Flush(from);
        if (!TryRename(from, to))
        {
            // Always the same name, so that what a crash leaves is written over by the next try.
            var staged = Path.Join(Path.GetDirectoryName(to), $".{Text.Digest.Of(to)}.tmp");
            try
            {
                File.Copy(from, staged, overwrite: true);
                Flush(staged);
                TryRename(staged, to);
            }
            finally
            {
                File.Delete(staged);
            }
        }

        Flush(Path.GetDirectoryName(to)!);
        return true;
    }

    public static void Publish(ReadOnlySpan<byte> content, string to, bool replace = false)
    {
        if (replace || !Path.Exists(to))
        {
            WholeFile.Write(to, content);
        }
    }

    private async Task OpenRootAsync(ArchiveRoot root)
    {
        var exists = Disk.Stat(root.Folder) is not null;
        if (HasFiles(root.Folder))
        {
            return;
        }

        var hasHeldFiles = await sql.FirstAsync<bool>(
            "SELECT EXISTS (SELECT FROM scanned_items WHERE starts_with(folder || '/', @prefix))",
            new { prefix = root.Path.Length == 0 ? "" : $"{root.Path}/" });
        if (hasHeldFiles)
        {
            throw Emptied(root.Folder);
        }

        if (exists)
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

        await OpenRootAsync(parent);
        Directory.CreateDirectory(root.Folder);
    }

    private static bool HasFiles(string folder) =>
        Directory.Exists(folder)
            && Directory.EnumerateFileSystemEntries(folder).Any(entry => !NameRules.IsIgnored(Path.GetFileName(entry)));

    private static UnmountedException Emptied(string folder) =>
        new($"{folder} has held files, and is now empty or absent. Mount its disk; if it is new, put any file there.");

    /// <returns>False if the two lie on different disks, where File.Move would copy straight to the real name.</returns>
    public static bool TryRename(string from, string to) =>
        Libc.Rename(FileNames.ToBytes(from), FileNames.ToBytes(to)) == 0
        || (Marshal.GetLastPInvokeError() is var error && error != Libc.OtherDevice
            ? throw new IOException($"{to} cannot be written: {Marshal.GetPInvokeErrorMessage(error)}.", error)
            : false);

    private static void Flush(string path)
    {
        using var handle = Disk.OpenRead(path);
        RandomAccess.FlushToDisk(handle);
    }

    private static UnauthorizedAccessException Outside(string path) => new($"{path} is no folder inside the archive.");
}

internal sealed class UnmountedException(string message) : IOException(message);
