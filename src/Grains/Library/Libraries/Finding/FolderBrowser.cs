using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Libraries.Finding;

/// <summary>Lists the server's folders for an admin who chooses one. It gives no names of files.</summary>
internal sealed class FolderBrowser(ArchiveFiles archive)
{
    private static readonly string[] UsualPlaces = ["/mnt", "/media", "/srv", "/data", "/volume1"];

    /// <summary>Where disks and media usually are, as far as these folders exist.</summary>
    public async Task<List<string>> ListPlacesAsync()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var mounts = MountTable.ListDisks().Where(point => point != "/" && !LibraryChecks.BelongsToTheSystem(point));
        string[] places = [archive.Layout.FolderOf(""), .. mounts, .. UsualPlaces, home];
        var checks = places.Where(Path.IsPathRooted).Distinct().Select(async place => await IsFolderAsync(place) ? place : null);
        return [.. (await Task.WhenAll(checks)).OfType<string>()];
    }

    /// <summary>The names of the folders in it, in natural order. Hidden ones are left out.</summary>
    /// <exception cref="IOException">It cannot be read.</exception>
    public Task<List<string>> ListAsync(string folder) => archive.Disks.Holding(folder).RunAsync(() =>
    {
        var real = Disk.RealPath(folder) ?? throw new DirectoryNotFoundException("There is no such folder");
        if (LibraryChecks.BelongsToTheSystem(real))
        {
            throw new IOException("It holds the system's own files");
        }

        return Disk.List(real)
            .Where(entry => !NameRules.IsIgnored(entry.Name) && !FileNames.HasEscapes(entry.Name))
            .Where(entry => !LibraryChecks.BelongsToTheSystem(Path.Join(real, entry.Name)))
            .Where(entry => entry.Kind == EntryKind.Folder || (entry.Kind == EntryKind.Link && IsFolder(Path.Join(real, entry.Name))))
            .Select(entry => entry.Name)
            .OrderBy(Folding.SortKey, StringComparer.Ordinal)
            .ToList();
    });

    private static bool IsFolder(string path) => Disk.Stat(path) is { IsFolder: true };

    private async Task<bool> IsFolderAsync(string path)
    {
        try
        {
            return await archive.Disks.Holding(path).RunBrieflyAsync(() => IsFolder(path));
        }
        catch (DiskNotAnsweringException)
        {
            return false;
        }
    }
}
