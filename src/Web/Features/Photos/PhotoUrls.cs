using System.Globalization;
using Lada.Grains.Features.Photos;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Photos;

internal static class PhotoUrls
{
    public const string Home = "/photos";
    public const int PerPage = 200;

    public static string Copy(Photo photo, CopySize size) =>
        $"{Home}/{size.ToString().ToLowerInvariant()}/{photo.Id}?v={PhotoArtwork.StampOf(photo, size)}";

    public static string View(Photo photo, PhotoScope scope) =>
        $"{Home}/view/{photo.Id}{Query.QueryOf(("in", scope.Folder is null ? null : "album"), ("year", $"{scope.Year}"))}";

    /// <summary>The page of the list that has it, scrolled to it.</summary>
    public static string List(PhotoView view, PhotoScope scope, AlbumNames albums) =>
        (scope.Folder is { } folder ? albums.Address(folder) : Home)
        + Query.QueryOf(("year", $"{scope.Year}"), ("page", view.Index < PerPage ? null : $"{(view.Index / PerPage) + 1}"))
        + $"#p{view.Photo.Id}";

    public static ItemCard CardOf(Item item, Photo photo) =>
        new(item, FileNames.Display(photo.Name), View(photo, new PhotoScope(photo.Folder)), Copy(photo, CopySize.Screen))
        {
            Play = photo.IsVideo ? FolderPlaylists.Of(photo.Path, isFolder: false) : null,
            Files = photo.IsVideo ? [new PlayItem(DataUrls.File(photo.Path), item.Title)] : [],
        };

    /// <summary>The archive path of a file beside the photo; null if it has no such file.</summary>
    public static string? Beside(Photo photo, string? name) =>
        name is null ? null : ArchivePath.Join(photo.Folder, name);

    /// <summary>The heading under which the timeline has it.</summary>
    public static string MonthOf(Photo photo) =>
        photo.Taken.ToString(photo.KnownSpan == Period.Year ? "yyyy" : "MMMM yyyy", CultureInfo.InvariantCulture);

    public static string? Map(Photo photo) => photo is { Latitude: { } lat, Longitude: { } lon }
        ? string.Create(CultureInfo.InvariantCulture, $"/leaflet.html?mlat={lat:0.######}&mlon={lon:0.######}")
        : null;
}
