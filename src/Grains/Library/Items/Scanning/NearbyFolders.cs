using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>
/// Looks into other folders than the one that is being scanned, for layouts that one folder's names do not explain.
/// What cannot be read counts as empty here, because the walk reports it when it gets there.
/// </summary>
internal sealed class NearbyFolders(ArchiveFiles archive)
{
    /// <summary>Sorted by name.</summary>
    public List<FolderEntry> List(string path)
    {
        try
        {
            var entries = archive.Locate(path) is { Status.IsFolder: true } folder
                ? folder.Disk.Run(() => Disk.List(folder.RealPath))
                : [];
            return [.. entries.Where(entry =>
                !NameRules.IsIgnored(entry.Name)).OrderBy(entry => entry.Name, StringComparer.Ordinal)];
        }
        catch (IOException)
        {
            return [];
        }
    }

    /// <summary>At most so many of a file's first bytes.</summary>
    public byte[] Read(string path, int most)
    {
        try
        {
            if (archive.Locate(path) is not { Status.IsFile: true } entry)
            {
                return [];
            }

            return entry.Disk.Run(() =>
            {
                using var file = Disk.OpenRead(entry.RealPath);
                return Disk.Read(file, new byte[Math.Min(most, entry.Status.Size)]).ToArray();
            });
        }
        catch (IOException)
        {
            return [];
        }
    }

    /// <summary>
    /// What the top folder of a path's library is called on its disk, and then what the library is called.
    /// </summary>
    public string[] NamesOfLibrary(string path) => archive.Layout.LibraryOf(path) is { } library
        ? [ReleaseNames.Readable(Path.GetFileName(library.Folder.TrimEnd('/'))), library.Name]
        : [];
}
