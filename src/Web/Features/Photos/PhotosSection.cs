using Lada.Grains.Features.Photos;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Artwork;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Proxy;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Photos;

/// <param name="Years">Empty in an album.</param>
/// <param name="Count">Of all its photos, with those of the albums inside it.</param>
internal sealed record GalleryView(
    PhotoScope Scope, List<int> Years, List<PhotoAlbum> Albums, List<Photo> Photos, int Count, Paging Paging);

/// <param name="Taken">Local time, as the camera had it. Null if the file does not say.</param>
/// <param name="Date">Its place in the timeline.</param>
/// <param name="Duration">In seconds; null for a picture.</param>
/// <param name="Motion">The path of a Live Photo's video.</param>
/// <param name="Raw">The path of the RAW file that belongs to it.</param>
internal sealed record ApiPhoto(
    string Id, string Item, string Path, DateTime Date, DateTime? Taken, string? Offset, string? Model, int Orientation, int Width,
    int Height, double? Lat, double? Lon, double? Duration, string Thumbnail, string Screen, string? Description,
    string? Motion, string? Raw);

internal sealed class PhotosSection(IGrainFactory grains, ProxyOptions proxies, ArchiveFiles archive)
    : Section("Photos", PhotoUrls.Home, "picture"), IItemSection
{
    private static readonly string[] Styles = [Screen.Stylesheet, "photos.css"];

    private IPhotoListGrain Photos => grains.Get<IPhotoListGrain>();

    private AlbumNames Albums => new(archive.Layout);

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Href).RequireAuthorization(Policies.Viewer);
        group.MapMethods("", Verbs.Read, (HttpRequest request) => ShowAsync(new PhotoScope(Year: YearOf(request)), request));
        group.MapMethods("/albums/{**path}", Verbs.Read, (string? path, HttpRequest request) =>
            ShowAsync(AlbumOf(library: null, path), request));
        group.MapMethods("/libraries/{id}/{**path}", Verbs.Read, (string id, string? path, HttpRequest request) =>
            ShowAsync(AlbumOf(id, path), request));
        group.MapMethods("/view/{id}", Verbs.Read, ViewAsync);
        foreach (var size in Enum.GetValues<CopySize>())
        {
            group.MapMethods($"/{size.ToString().ToLowerInvariant()}/{{id}}", Verbs.Read, (string id, HttpContext http) =>
                PictureAnswer.ServeAsync(http, PhotoArtwork.Source, id, $"{size}"));
        }

        if (!proxies.Has("piwigo"))
        {
            routes.MapMethods("/piwigo/{**path}", Verbs.Read, () => Results.Redirect(Href)).RequireAuthorization(Policies.Viewer);
        }

        routes.MapApi("Photos", Policies.Viewer)
            .MapGet("/photos", ListAsync)
            .WithSummary("Lists the photos of an album, the oldest first; or else all, or those of a year, the newest first.");
    }

    public bool Holds(Item item) => item.Kind == ItemKinds.Photo;

    public async Task<List<ItemCard>> DescribeAsync(List<Item> items)
    {
        var photos = await Photos.FindByItemsAsync(items.ConvertAll(item => item.Id));
        return [.. items.Join(photos, item => item.Id, photo => photo.Item, PhotoUrls.CardOf)];
    }

    public override async Task<RazorSlice?> OnStartPageAsync() =>
        await Photos.ListAsync(new PhotoScope(), new Window(0, 12)) is { Total: > 0 } latest
        ? Shelf.Of("Latest photos", Href, "Timeline", new Features_Photos_Tiles { Model = (new PhotoScope(), latest.Items) })
        : null;

    public override async Task<SearchResults> SearchAsync(string query) => SearchResults.Of(
        await Photos.SearchAlbumsAsync(query),
        album => new SearchHit("photoAlbum", Albums.Title(album.Path), Albums.Address(album.Path), album));

    public override RazorSlice ShowResults(string query, SearchResults results) => Shelf.Of(
        "Photo albums", AlbumNames.Top, "All albums",
        new Features_Photos_Albums { Model = results.Cards<PhotoAlbum>() });

    private static int? YearOf(HttpRequest request) =>
        request.Text("year") is not { } text ? null
        : int.TryParse(text, out var year) && year is >= 1 and < 9999 ? year
        : throw new BadHttpRequestException("year must be a number such as 2024.");

    private static ApiPhoto ToApi(Photo photo) => new(
        photo.Id, photo.Item, photo.Path, photo.Taken, photo.IsDated ? photo.Taken : null, photo.UtcOffset, photo.Model,
        photo.Orientation, photo.Width, photo.Height, photo.Latitude, photo.Longitude, photo.Duration,
        PhotoUrls.Copy(photo, CopySize.Thumbnail), PhotoUrls.Copy(photo, CopySize.Screen), photo.Description,
        PhotoUrls.Beside(photo, photo.Motion), PhotoUrls.Beside(photo, photo.Raw));

    private PhotoScope AlbumOf(string? library, string? path)
    {
        if (path?.Contains('\0', StringComparison.Ordinal) == true)
        {
            throw new BadHttpRequestException("No folder has such a name.");
        }

        // A library that the caller may not see answers like one that does not exist.
        var folder = Albums.FolderOf(library, path);
        var isKnown = folder is not null && (library is null || Visibility.Current.Allows(folder));
        return isKnown ? new PhotoScope(folder) : throw Finding.NoSuch("library of photos");
    }

    private async Task<ApiList<ApiPhoto>> ListAsync(
        string? album, string? library, HttpRequest request, [AsParameters] ListRange range)
    {
        var scope = (album ?? library) is null ? new PhotoScope(Year: YearOf(request)) : AlbumOf(library, album);
        return (await Photos.ListAsync(scope, range.ToWindow())).ToApi(ToApi);
    }

    private async Task<IResult> ShowAsync(PhotoScope scope, HttpRequest request)
    {
        var window = request.PageWindow(PhotoUrls.PerPage);
        var photos = await Photos.ListAsync(scope, window);
        var albums = scope.Folder is { } folder ? await Photos.ListAlbumsAsync(folder) : [];
        if (photos.Total + albums.Count == 0)
        {
            return scope is { Folder: null or Photo.Root, Year: null }
                ? await HomeRoutes.EmptyPageAsync(
                    grains, Title, "No photos yet", "Put pictures and videos into photos/, in any folders. Lada only reads them.")
                : Failure.NotFound("There are no photos here. New ones appear after the next scan.");
        }

        var view = new GalleryView(
            scope,
            scope.Folder is null ? await Photos.ListYearsAsync() : [],
            window.Over(albums).Items,
            photos.Items,
            photos.Total + albums.Sum(album => album.Count),
            Paging.Of(Math.Max(photos.Total, albums.Count), window));
        var title = scope.Folder is null or Photo.Root ? Title : Albums.Title(scope.Folder);
        return new Page(title, new Features_Photos_GalleryPage { Model = view });
    }

    private async Task<Page> ViewAsync(string id, HttpRequest request)
    {
        var photo = await Finding.FindAsync("photo", id, () => Photos.FindAsync(id));
        var scope = request.Text("in") == "album" ? new PhotoScope(photo.Folder) : new PhotoScope(Year: YearOf(request));
        var body = new Features_Photos_ViewerPage { Model = (scope, await Photos.LocateAsync(photo, scope)) };
        return new Page(FileNames.Display(photo.Name), body) { Script = "photos.js", Styles = Styles, HasShell = false };
    }
}
