using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Checksums;

/// <summary>A folder that an admin has named as a copy of the archive, of a library, or of a disk that holds those.</summary>
internal sealed class BackupFolder(string folder, ArchiveFiles archive)
{
    public string Folder => folder;

    public GuardedDisk Guard => archive.Disks.Holding(folder);

    /// <exception cref="FormatException">It is no whole path.</exception>
    public static string Tidy(string? typed)
    {
        var path = typed?.Trim().Trim('"', '\'') ?? "";
        if (!path.StartsWith('/') || path.Any(char.IsControl))
        {
            throw new FormatException("folder must be the whole path of a folder on the server, such as /mnt/backup.");
        }

        return Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
    }

    /// <exception cref="FetchException">The folder is not there.</exception>
    public async Task RequireAsync()
    {
        if (!await Guard.RunAsync(() => MountGuard.HasFiles(folder)))
        {
            throw new FetchException(FailureKind.Permanent, $"{folder} is empty or absent. Is its disk mounted?");
        }
    }

    /// <summary>The real paths of the files that may be a copy of this one, the likeliest first.</summary>
    public Task<List<string>> FindCopiesAsync(string path)
    {
        var layout = archive.Layout;
        var shortest = ArchivePath.NamesBelow(layout.RootOf(path).Path, path).Length;
        var places = new[] { path, layout.FolderOf(path) }
            .SelectMany(whole => EndingsOf(whole, shortest))
            .Distinct()
            .OrderByDescending(ending => ending.Length)
            .Select(ending => Path.Join(folder, ending))
            .ToList();
        return Guard.RunAsync(() => places.FindAll(place => Disk.Stat(place) is { IsFile: true }));
    }

    // A copy may begin at any folder above the file's library.
    private static IEnumerable<string> EndingsOf(string path, int shortest)
    {
        var names = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        return Enumerable.Range(0, names.Length - shortest + 1).Select(skipped => string.Join('/', names[skipped..]));
    }
}
