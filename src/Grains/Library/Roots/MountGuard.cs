using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Roots;

/// <summary>Tells an unmounted disk from a new folder, so that nothing is written beneath a mount point.</summary>
internal sealed class MountGuard(ArchiveFiles archive, Sql sql)
{
    /// <summary>The rows for @path and the folders below it.</summary>
    private const string Within = "(@path = '' OR path = @path OR (path > @path || '/' AND path < @path || '0'))";

    public static bool HasFiles(string folder) =>
        Directory.Exists(folder)
        && Directory.EnumerateFileSystemEntries(folder).Any(entry => NameRules.ShowsMount(Path.GetFileName(entry)));

    public static UnmountedException Emptied(string folder) =>
        new($"{folder} has held files, and is now empty or absent. Mount its disk; if it is new, put any file there.");

    /// <summary>Checks a folder and all above it, up to its root. It makes none of them.</summary>
    /// <exception cref="UnmountedException">One of them seems to be on a disk that is not mounted.</exception>
    /// <exception cref="DiskNotAnsweringException">Its disk has hung.</exception>
    public Task RequireMountedAsync(string path) =>
        archive.Disks.Of(path).WatchAsync(_ => RequireFoldersAsync(path), file: null, CancellationToken.None);

    /// <summary>Why each root that should be there cannot be used now, by its path.</summary>
    public async Task<Dictionary<string, string>> FindAbsentRootsAsync()
    {
        var roots = archive.Layout.Roots;
        var reasons = await Task.WhenAll(roots.Select(WhyAbsentAsync));
        return roots.Zip(reasons).Where(root => root.Second is not null).ToDictionary(root => root.First.Path, root => root.Second!);
    }

    /// <summary>True if a scan has found items in the folder or below it, also before a restore.</summary>
    public Task<bool> HasHeldFilesAsync(string path) => sql.FirstAsync<bool>(
        $"""
        SELECT EXISTS (
            SELECT FROM filled_folders WHERE {Within} AND NOT is_presumed AND NOT (path || '/') ^@ ANY(@elsewhere))
        """,
        new { path, elsewhere = RootsElsewhere(path).Select(root => $"{root}/").ToArray() });

    /// <summary>For a folder that Lada has just made, which therefore is no mount point.</summary>
    public Task ForgetAsync(string path) => sql.ExecuteAsync($"DELETE FROM filled_folders WHERE {Within}", new { path });

    /// <summary>Forgets the folders that a scan no longer finds on a disk that is plainly mounted.</summary>
    public async Task ForgetDeletedAsync()
    {
        var itemless = await sql.ListAsync<string>(
            "SELECT path FROM filled_folders WHERE NOT is_presumed EXCEPT SELECT path FROM scanned_folders");
        var deleted = itemless.FindAll(WasDeleted);
        if (deleted.Count > 0)
        {
            await sql.ExecuteAsync("DELETE FROM filled_folders WHERE path = ANY(@deleted)", new { deleted });
        }
    }

    // A root can appear below a folder and lie on another disk. Its files then say nothing about that folder.
    private IEnumerable<string> RootsElsewhere(string path)
    {
        var layout = archive.Layout;
        var folder = layout.FolderOf(path);
        var elsewhere = layout.Roots
            .Where(root => ArchivePath.IsWithin(root.Path, path) && !ArchivePath.IsWithin(root.Folder, folder))
            .Select(root => root.Path);
        return path.Length == 0 ? elsewhere.Append(MediaLibrary.FurtherRoots) : elsewhere;
    }

    private async Task<string?> WhyAbsentAsync(ArchiveRoot root)
    {
        try
        {
            var hasFiles = await archive.Disks.Of(root).RunAsync(() => HasFiles(root.Folder));
            return hasFiles || !await HasHeldFilesAsync(root.Path) ? null : Emptied(root.Folder).Message;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure.Message;
        }
    }

    private bool WasDeleted(string path)
    {
        try
        {
            return archive.Disks.Of(path).Run(() => IsAbsentFromFilledFolder(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private bool IsAbsentFromFilledFolder(string path)
    {
        var root = archive.Layout.RootOf(path).Path;
        var nearest = ArchivePath.Ancestors(path)
            .Prepend(path)
            .Where(folder => folder.Length >= root.Length)
            .FirstOrDefault(folder => Path.Exists(archive.Layout.FolderOf(folder)));
        return nearest is not null && nearest != path && HasFiles(archive.Layout.FolderOf(nearest));
    }

    private async Task RequireFoldersAsync(string path)
    {
        var root = archive.Layout.RootOf(path);
        await RequireRootAsync(root);
        var belowRoot = ArchivePath.Ancestors(path).Prepend(path).Where(folder => folder.Length > root.Path.Length);
        foreach (var folder in belowRoot.Reverse())
        {
            await RequireFolderAsync(folder);
        }
    }

    private async Task RequireRootAsync(ArchiveRoot root)
    {
        if (HasFiles(root.Folder))
        {
            return;
        }

        if (await HasHeldFilesAsync(root.Path))
        {
            throw Emptied(root.Folder);
        }

        // A mount point exists while its disk is away, so a root that is absent may be made.
        const string IsPresumed = "SELECT EXISTS (SELECT FROM filled_folders WHERE path = @Path AND is_presumed)";
        if (Directory.Exists(root.Folder) && await sql.FirstAsync<bool>(IsPresumed, root))
        {
            throw new UnmountedException(
                $"{root.Folder} is empty, and Lada has been restored from a backup. "
                + "Mount its disk; if the folder is meant to be empty, put any file there.");
        }
    }

    private async Task RequireFolderAsync(string path)
    {
        var folder = archive.Layout.FolderOf(path);
        if (Path.Exists(folder) && Disk.Stat(folder) is null)
        {
            throw new UnmountedException($"The link {folder} leads nowhere. Is its disk mounted?");
        }

        if (Directory.Exists(folder) && !HasFiles(folder) && await HasHeldFilesAsync(path))
        {
            var message = $"{folder} has held files, and is now empty. "
                + "Mount its disk; if you have emptied it, delete the folder.";
            throw new UnmountedException(message) { IsOneFolder = true };
        }
    }
}
