using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Trash;

/// <summary>Finds the files that go along with an item. It lists each folder once, so it serves one plan only.</summary>
internal sealed class SidecarFinder(ArchiveFiles archive, MadeSidecars made, Sql sql)
{
    private const int DeepestInHome = 3;

    private readonly Dictionary<string, Listing> listings = [];

    /// <summary>Null if it is not there.</summary>
    public async Task<FolderEntry?> FindAsync(string path)
    {
        var listing = await ListAsync(ArchivePath.Parent(path));
        return listing.Files.TryGetValue(ArchivePath.Name(path), out var file) ? file : null;
    }

    public async Task<bool> IsMadeByLadaAsync(string path) =>
        (await ListAsync(ArchivePath.Parent(path))).MadeByLada.Contains(ArchivePath.Name(path));

    /// <summary>The paths of the sidecars that no other file has a share in.</summary>
    /// <param name="media">The paths of the items' files and pieces.</param>
    public async Task<List<string>> OfItemsAsync(List<ItemFileRow> files, HashSet<string> media)
    {
        var sidecars = new List<string>();
        foreach (var path in media)
        {
            var folder = ArchivePath.Parent(path);
            var named = (await ListAsync(folder)).SidecarsByOwner[ArchivePath.Name(path)]
                .Where(sidecar => sidecar.Owners.TrueForAll(owner => media.Contains(ArchivePath.Join(folder, owner))));
            sidecars.AddRange(named.Select(sidecar => ArchivePath.Join(folder, sidecar.Name)));
        }

        // A folder's only film also has the subtitles that do not bear its name, and those in "Subs".
        foreach (var file in files)
        {
            var others = SubtitlesOf(file.ReadContents()).Except(sidecars).ToList();
            sidecars.AddRange(others.Count == 0 ? [] : others.Except(await ListSubtitlesOfOthersAsync(file.Folder, media)));
        }

        return [.. sidecars.Distinct()];
    }

    /// <summary>The poster and the like of a work's own folder. None if anything to play would be left in it.</summary>
    public async Task<List<string>> OfFolderAsync(string home, HashSet<string> leaving)
    {
        if (archive.Layout.IsRoot(home))
        {
            return [];
        }

        var files = await ListBelowAsync(home, DeepestInHome);
        var isInUse = files is null || files.Exists(path => IsRecording(path) && !leaving.Contains(path));
        return isInUse ? [] : files!.FindAll(path => SidecarNames.IsFolderSidecar(ArchivePath.Name(path)) && !leaving.Contains(path));
    }

    private static bool IsRecording(string path) =>
        MediaTypes.IsPlayable(path) || path.EndsWith(".iso", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<string> SubtitlesOf(MediaContents contents) =>
        contents.Subtitles.Concat(contents.PictureSubtitles).Select(subtitle => subtitle.Path);

    private async Task<IEnumerable<string>> ListSubtitlesOfOthersAsync(string folder, HashSet<string> media)
    {
        var rows = await sql.ListAsync<string>(
            "SELECT contents FROM files WHERE folder = @folder AND state = 'present' AND path <> ALL(@media)",
            new { folder, media = media.ToArray() });
        return rows.SelectMany(contents => SubtitlesOf(Sql.FromJson<MediaContents>(contents)));
    }

    /// <summary>Null if there are folders that lie deeper, or that are links.</summary>
    private async Task<List<string>?> ListBelowAsync(string folder, int depth)
    {
        var listing = await ListAsync(folder);
        var paths = listing.Files.Keys.Select(name => ArchivePath.Join(folder, name)).ToList();
        foreach (var inner in listing.Folders)
        {
            var isOpen = depth > 0 && inner.Kind == EntryKind.Folder;
            if (!isOpen || await ListBelowAsync(ArchivePath.Join(folder, inner.Name), depth - 1) is not { } below)
            {
                return null;
            }

            paths.AddRange(below);
        }

        return paths;
    }

    private async Task<Listing> ListAsync(string folder)
    {
        if (listings.TryGetValue(folder, out var known))
        {
            return known;
        }

        var entries = await archive.Disks.Of(folder).RunAsync(() => Read(folder));
        var files = entries.FindAll(entry => entry.Kind == EntryKind.File);
        var items = await sql.ListAsync<string>("SELECT path FROM files WHERE folder = @folder AND state = 'present'", new { folder });
        var holdsPhotos = archive.Layout.LibraryOf(folder)?.Kind == LibraryKinds.Photos;
        var media = files.Select(file => file.Name).Where(name => IsRecording(name) || (holdsPhotos && MediaTypes.IsPicture(name)));
        var names = new SidecarNames(media.Union(items.Select(ArchivePath.Name)));
        var sidecarsByOwner = files
            .Select(file => new Sidecar(file.Name, names.OwnersOf(file.Name)))
            .SelectMany(sidecar => sidecar.Owners, (sidecar, owner) => (sidecar, owner))
            .ToLookup(pair => pair.owner, pair => pair.sidecar);
        var listing = new Listing(
            files.ToDictionary(file => file.Name),
            entries.FindAll(entry => entry.Kind is EntryKind.Folder or EntryKind.Link),
            sidecarsByOwner,
            [.. (await made.AmongAsync(files)).Select(file => file.Name)]);
        listings[folder] = listing;
        return listing;
    }

    // A link to a file counts as that file, as it does in a scan.
    private List<FolderEntry> Read(string folder)
    {
        if (archive.Locate(folder) is not { Status.IsFolder: true } found)
        {
            return [];
        }

        var entries = Disk.List(found.RealPath).FindAll(entry => !NameRules.IsIgnored(entry.Name));
        return entries.ConvertAll(entry =>
            entry.Kind == EntryKind.Link && Disk.Stat(Path.Join(found.RealPath, entry.Name)) is { IsFile: true } target
                ? Disk.EntryFor(entry.Name, target)
                : entry);
    }

    private sealed record Sidecar(string Name, List<string> Owners);

    private sealed record Listing(
        Dictionary<string, FolderEntry> Files,
        List<FolderEntry> Folders,
        ILookup<string, Sidecar> SidecarsByOwner,
        HashSet<string> MadeByLada);
}
