using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Upstream;

/// <summary>Writes the list that `rsync --from0 --files-from` takes, of some files and all that lies beside them.</summary>
internal static class CopyList
{
    /// <summary>
    /// The paths are absolute, because libraries can lie anywhere. Each ends in a zero byte, because a name can hold any other.
    /// A file that is no longer there stays in the list, so that rsync reports it.
    /// </summary>
    /// <exception cref="DiskNotAnsweringException">A disk has hung, and the list would lack its sidecars.</exception>
    public static async Task<byte[]> WriteAsync(ArchiveFiles archive, List<OnlyHereFile> files)
    {
        var layout = archive.Layout;
        var paths = new SortedSet<string>(files.SelectMany(file => file.Companions.Prepend(file.Path)), StringComparer.Ordinal);
        var byFolder = files.ToLookup(file => ArchivePath.Parent(file.Path), file => Path.GetFileNameWithoutExtension(file.Path));

        // A podcast's parent is its top folder, which holds the titles and notes of the episodes in all folders below.
        var tops = files.Where(file => file.Parent != "" && ArchivePath.IsWithin(file.Path, file.Parent)).Select(file => file.Parent);
        foreach (var folder in byFolder.Select(group => group.Key).Union(tops))
        {
            var names = await archive.Disks.Of(folder).RunAsync(() => NamesIn(layout.FolderOf(folder)));
            paths.UnionWith(SidecarsAmong(names, [.. byFolder[folder]]).Select(name => ArchivePath.Join(folder, name)));
        }

        using var list = new MemoryStream();
        foreach (var path in paths)
        {
            list.Write(FileNames.ToBytes(layout.FolderOf(path)));
        }

        return list.ToArray();
    }

    private static IEnumerable<string> SidecarsAmong(List<string> names, HashSet<string> wantedStems)
    {
        var stems = names.Where(MediaTypes.IsPlayable).Select(name => Path.GetFileNameWithoutExtension(name)).ToHashSet();
        return names.Where(name => name == Ledger.FileName || (Sidecars.OwnerOf(name, stems) is { } owner && wantedStems.Contains(owner)));
    }

    private static List<string> NamesIn(string realFolder)
    {
        try
        {
            var files = Disk.List(realFolder).Where(entry => entry.Kind is EntryKind.File or EntryKind.Link);
            return [.. files.Select(entry => entry.Name).Where(name => !NameRules.IsIgnored(name))];
        }
        catch (IOException)
        {
            // rsync will not find the folder's media either, and says so.
            return [];
        }
    }
}
