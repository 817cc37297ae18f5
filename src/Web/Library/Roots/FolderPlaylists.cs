using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Roots;

/// <summary>Plays any file, or all that is in and below a folder.</summary>
internal sealed class FolderPlaylists(ArchiveFiles archive, IGrainFactory grains)
{
    private const string Address = PlayUrls.Home;
    private const string AllBelow = "folder";
    private const string OnlyInside = "files";
    private const int MostFiles = 20_000;
    private const int MostFoldersTried = 30;

    public static Playable Of(string path, bool isFolder) => new(TitleOf(path, isFolder), Address)
    {
        Parameters = [("path", path)],
        IsList = isFolder,
        File = isFolder ? null : DataUrls.File(path),
        Page = isFolder ? PlayUrls.List(AllBelow, path) : Address + Query.QueryOf(("path", path)),
    };

    /// <summary>The name of the list of the files that lie beside this one.</summary>
    public static string ListBeside(string path) => $"{OnlyInside}:{ArchivePath.Parent(path.Trim('/'))}";

    public static IEnumerable<FolderEntry> InNaturalOrder(IEnumerable<FolderEntry> entries) => entries
        .OrderByDescending(entry => entry.Kind == EntryKind.Folder)
        .ThenBy(entry => Folding.SortKey(FileNames.Display(entry.Name)), StringComparer.Ordinal)
        .ThenBy(entry => entry.Name, StringComparer.Ordinal);

    public void Map(RouteGroupBuilder group) =>
        group.MapMethods($"{Address}.{PlaylistFiles.Extension}", Verbs.Read, (string extension, string? path, HttpContext http) =>
            FileAnswer.OrRefusal(() => Answer(extension, path?.Trim('/') ?? "", http)));

    /// <summary>Looks only into the first folders below, as a mirror or a repository has thousands and nothing to play.</summary>
    public bool SeemsPlayable(string folder)
    {
        var visited = new HashSet<string>();
        return Below(folder, visited).TakeWhile(_ => visited.Count <= MostFoldersTried).Any(MediaTypes.IsPlayable);
    }

    /// <summary>For each file its item, or else its id among the <see cref="LooseFiles"/>.</summary>
    public async Task<List<string>> FindItemsAsync(List<string> paths)
    {
        var storable = paths.FindAll(path => !FileNames.HasEscapes(path) && !path.Contains('\0'));
        var items = await grains.Get<IItemGrain>().FindByPathsAsync(storable);
        return paths.ConvertAll(path => items.GetValueOrDefault(path) ?? LooseFiles.IdOf(path));
    }

    /// <summary>Null for another kind of list.</summary>
    public async Task<PlayList?> FindListAsync(string kind, string folder)
    {
        if (kind is not (AllBelow or OnlyInside))
        {
            return null;
        }

        var files = await Task.Run(() =>
            Below(folder, [], isDeep: kind == AllBelow).Where(MediaTypes.IsPlayable).Take(MostFiles).ToList());
        return new PlayList(TitleOf(folder, isFolder: true), DataUrls.Folder(folder), [.. (await FindItemsAsync(files)).Distinct()]);
    }

    private static string TitleOf(string path, bool isFolder) =>
        path.Length == 0 ? "The archive" : FileNames.Display(isFolder ? ArchivePath.Name(path) : Path.GetFileNameWithoutExtension(path));

    private IResult Answer(string extension, string path, HttpContext http)
    {
        var isFile = archive.Resolve(path) is { Status.IsFile: true };
        string[] files = [.. (isFile ? [path] : Below(path, [])).Where(MediaTypes.IsPlayable).Take(MostFiles + 1)];
        if (http.Request.Order<bool>([new("name", "By name", false), new("shuffle", "Shuffled", true)]))
        {
            Random.Shared.Shuffle(files);
        }

        return files.Length switch
        {
            0 => Failure.NotFound("There is no video or sound in or below this folder."),
            > MostFiles => new Failure(
                StatusCodes.Status400BadRequest, $"This folder holds more than {MostFiles:N0} files to play. Choose one inside it."),
            _ => PlaylistFiles.Answer(
                http,
                extension,
                TitleOf(path, !isFile),
                files.Select(file => new PlayItem(DataUrls.File(file), TitleOf(file, isFolder: false)))),
        };
    }

    private IEnumerable<string> Below(string folder, HashSet<string> visited, bool isDeep = true)
    {
        var entries = ListOrNothing(folder, visited);
        var stems = entries
            .Where(entry => MediaTypes.IsVideo(entry.Name))
            .Select(entry => Path.GetFileNameWithoutExtension(entry.Name))
            .ToHashSet();
        return InNaturalOrder(entries)
            .Where(entry => isDeep || entry.Kind != EntryKind.Folder)
            // Of a video and its smaller copy, only the copy plays.
            .Where(entry => entry.Kind == EntryKind.Folder || !stems.Contains(Path.GetFileNameWithoutExtension(entry.Name) + ".1080p"))
            .SelectMany(entry => ArchivePath.Join(folder, entry.Name) is var path && entry.Kind == EntryKind.Folder
                ? Below(path, visited)
                : [path]);
    }

    private List<FolderEntry> ListOrNothing(string folder, HashSet<string> visited)
    {
        var isTop = visited.Count == 0;
        try
        {
            // A link can lead back up.
            var isNew = visited.Add(archive.Resolve(folder)?.RealPath ?? folder);
            return isNew ? archive.List(folder) ?? [] : [];
        }
        catch (IOException) when (!isTop)
        {
            return [];
        }
    }
}
