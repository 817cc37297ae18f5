using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Photos;

/// <summary>
/// A list of photos: a folder's own, the oldest first and the undated last; or else the timeline, the newest first.
/// </summary>
/// <param name="Year">Only those of this year.</param>
[GenerateSerializer, Immutable, Alias("photo-scope")]
internal sealed record PhotoScope(string? Folder = null, int? Year = null);

/// <param name="Index">Its place in the list, from 0.</param>
[GenerateSerializer, Immutable, Alias("photo-view")]
internal sealed record PhotoView(Photo Photo, int Index, Photo? Before, Photo? After);

[Alias("photo-list")]
internal interface IPhotoListGrain : IGrainWithStringKey
{
    [Alias("list")]
    Task<Paged<Photo>> ListAsync(PhotoScope scope, Window window);

    /// <summary>The latest first.</summary>
    [Alias("years")]
    Task<List<int>> ListYearsAsync();

    /// <summary>
    /// The folders right inside this one that hold any photo, by name. The further libraries come first in the top one.
    /// </summary>
    [Alias("albums")]
    Task<List<PhotoAlbum>> ListAlbumsAsync(string folder);

    /// <summary>A few albums whose path has all the words, and whose own name has one of them.</summary>
    [Alias("search-albums")]
    Task<List<PhotoAlbum>> SearchAlbumsAsync(string text);

    [Alias("find")]
    Task<Photo?> FindAsync(string id);

    /// <summary>The photos that are these items.</summary>
    [Alias("of-items")]
    Task<List<Photo>> FindByItemsAsync(List<string> items);

    [Alias("locate")]
    Task<PhotoView> LocateAsync(Photo photo, PhotoScope scope);
}

[GrainType("photo-list"), StatelessWorker]
internal sealed class PhotoListGrain(Sql sql, ArchiveFiles archive) : Grain, IPhotoListGrain
{
    private const int MostAlbumsFound = 12;

    private const string ItemOfPhoto = "(SELECT item_id FROM files WHERE id = photo.id) AS item";

    // It must read as it does in its index.
    private const string TimeInAlbum = "(CASE WHEN has_only_file_time THEN 'infinity' ELSE taken END)";

    // Every query has this condition, or else asks about a folder that has been tested.
    private static string IsVisible => Visibility.Current.Condition("folder");

    private static string[]? Visible => Visibility.Current.Visible;

    public Task<Paged<Photo>> ListAsync(PhotoScope scope, Window window)
    {
        var rows = RowsOf(scope);

        // What the timeline skips is read from the index alone.
        var page = scope.Folder is null
            ? $"""
              SELECT photo.*, {ItemOfPhoto} FROM
                  (SELECT taken AS at, rank AS place {rows} {NewestFirst(scope)} OFFSET @Offset LIMIT @Limit) AS page,
                  LATERAL (SELECT * FROM photos WHERE taken = at AND rank = place LIMIT 1) AS photo {NewestFirst(scope)}
              """
            : $"SELECT *, {ItemOfPhoto} FROM (SELECT * {rows} {OldestFirst(scope)} OFFSET @Offset LIMIT @Limit) AS photo";
        return sql.PageAsync<Photo>(
            $"{page}; SELECT count(*)::integer {rows}",
            new { scope.Folder, scope.Year, window.Offset, window.Limit, Visible });
    }

    public Task<List<Photo>> FindByItemsAsync(List<string> items) => sql.ListAsync<Photo>(
        $"""
        SELECT photo.*, f.item_id AS item FROM photos photo JOIN files f USING (id)
        WHERE f.item_id = ANY(@items) AND {Visibility.Current.Condition("photo.folder")}
        """,
        new { items, Visible });

    // One step through the index for each year.
    public Task<List<int>> ListYearsAsync() => sql.ListAsync<int>(
        $"""
        WITH RECURSIVE years (latest) AS (
            SELECT max(taken) FROM photos WHERE {IsVisible}
            UNION ALL SELECT (SELECT max(taken) FROM photos WHERE taken < date_trunc('year', latest) AND {IsVisible})
            FROM years WHERE latest IS NOT NULL)
        SELECT extract(year FROM latest)::integer FROM years WHERE latest IS NOT NULL
        """,
        new { Visible });

    public async Task<List<PhotoAlbum>> ListAlbumsAsync(string folder)
    {
        var albums = new List<PhotoAlbum>();
        foreach (var library in folder == Photo.Root ? FurtherLibraries() : [])
        {
            albums.AddRange(await SumUpAsync(library.Root, "@folder", "folder = @folder OR"));
        }

        var inside = await SumUpAsync(
            folder, "@folder || '/' || split_part(substr(folder, length(@folder) + 2), '/', 1)");
        albums.AddRange(inside.OrderBy(album => SortKeyOf(ArchivePath.Name(album.Path)), StringComparer.Ordinal));
        return albums;
    }

    public async Task<List<PhotoAlbum>> SearchAlbumsAsync(string text)
    {
        // One step through the index for each folder.
        var folders = await sql.ListAsync<string>(
            """
            WITH RECURSIVE folders (path) AS (
                SELECT min(folder) FROM photos
                UNION ALL SELECT (SELECT min(folder) FROM photos WHERE folder > path) FROM folders WHERE path IS NOT NULL)
            SELECT path FROM folders WHERE path IS NOT NULL
            """);
        var terms = SearchWords.ToTerms(text);
        var layout = archive.Layout;
        var found = folders.Where(Visibility.Current.Allows)
            .SelectMany(folder => ArchivePath.Ancestors(folder).Append(folder))
            .Distinct()
            .Where(IsHit)
            .Take(MostAlbumsFound)
            .ToHashSet();
        List<PhotoAlbum> albums = [];
        var parents = found.Select(folder => layout.IsRoot(folder) ? Photo.Root : ArchivePath.Parent(folder));
        foreach (var parent in parents.Distinct())
        {
            albums.AddRange((await ListAlbumsAsync(parent)).Where(album => found.Contains(album.Path)));
        }

        return albums;

        bool IsHit(string folder) => NamesOf(folder, layout) is [.., var own] names
            && SearchWords.Match(SearchWords.Of(string.Join('/', names)), terms)
            && terms.Any(term => SearchWords.Match(SearchWords.Of(own), [term]));
    }

    public async Task<Photo?> FindAsync(string id)
    {
        var photo = await sql.FirstAsync<Photo>(Photo.SelectById, new { id });
        return photo is not null && Visibility.Current.Allows(photo.Folder) ? photo : null;
    }

    public Task<PhotoView> LocateAsync(Photo photo, PhotoScope scope)
    {
        var time = scope.Folder is not null && photo.HasOnlyFileTime ? "infinity" : photo.Taken.ToString("O");
        var older = $"{RowsOf(scope)} AND ({TimeIn(scope)}, rank) < (@time::timestamp, @Rank)";
        var newer = $"{RowsOf(scope)} AND ({TimeIn(scope)}, rank) > (@time::timestamp, @Rank)";
        return sql.ReadAsync(
            $"""
            SELECT * {older} {NewestFirst(scope)} LIMIT 1;
            SELECT * {newer} {OldestFirst(scope)} LIMIT 1;
            SELECT count(*)::integer {(scope.Folder is null ? newer : older)}
            """,
            new { scope.Folder, scope.Year, time, photo.Rank, Visible },
            async results =>
            {
                var (earlier, later) = (await results.ReadFirstOrDefaultAsync<Photo>(), await results.ReadFirstOrDefaultAsync<Photo>());
                var index = await results.ReadFirstAsync<int>();
                return scope.Folder is null ? new PhotoView(photo, index, later, earlier) : new PhotoView(photo, index, earlier, later);
            });
    }

    private static string SortKeyOf(string name) => Folding.SortKey(FileNames.Display(name));

    // The names of the albums from the top down to this one.
    private static List<string> NamesOf(string folder, ArchiveLayout layout)
    {
        if (layout.LibraryOf(folder) is not { } library)
        {
            return [];
        }

        var below = ArchivePath.NamesBelow(library.Root, folder).Select(FileNames.Display);
        return library.Root == Photo.Root ? [.. below] : [library.Name, .. below];
    }

    private static string TimeIn(PhotoScope scope) => scope.Folder is null ? "taken" : TimeInAlbum;

    private static string OldestFirst(PhotoScope scope) => $"ORDER BY {TimeIn(scope)}, rank";

    private static string NewestFirst(PhotoScope scope) => $"ORDER BY {TimeIn(scope)} DESC, rank DESC";

    private static string RowsOf(PhotoScope scope) => $"FROM photos WHERE {IsVisible}" + scope switch
    {
        { Folder: not null } => " AND folder = @Folder",
        { Year: not null } => " AND taken >= make_date(@Year, 1, 1) AND taken < make_date(@Year + 1, 1, 1)",
        _ => "",
    };

    private IEnumerable<MediaLibrary> FurtherLibraries() => archive.Layout.LibrariesOf(LibraryKinds.Photos)
        .Where(library => library.Root != Photo.Root)
        .OrderBy(library => SortKeyOf(library.Name), StringComparer.Ordinal);

    /// <summary>Counts the photos of the folders inside one.</summary>
    /// <param name="album">The SQL that gives the album which a folder counts for.</param>
    /// <param name="orElse">A further condition under which a folder counts, with its OR.</param>
    private async Task<List<PhotoAlbum>> SumUpAsync(string folder, string album, string orElse = "")
    {
        if (!Visibility.Current.Allows(folder))
        {
            return [];
        }

        // "0" is the character after the slash.
        var albums = await sql.ListAsync<(string Path, int Count, DateTime First, DateTime Last, string Cover)>(
            $"""
            SELECT path, count, first, last,
                (SELECT row_to_json(photos)::text FROM photos WHERE folder = newest
                    ORDER BY taken DESC, rank DESC LIMIT 1)
            FROM (
                SELECT {album} AS path, sum(count)::integer AS count,
                    min(first) AS first, max(last) AS last, (array_agg(folder ORDER BY last DESC))[1] AS newest
                FROM (
                    SELECT folder, count(*), min(taken) AS first, max(taken) AS last FROM photos
                    WHERE {orElse} (folder > @folder || '/' AND folder < @folder || '0') GROUP BY folder) AS folders
                GROUP BY 1) AS albums
            """,
            new { folder });
        return albums.ConvertAll(
            row => new PhotoAlbum(row.Path, row.Count, row.First, row.Last, Sql.FromJson<Photo>(row.Cover)));
    }
}
