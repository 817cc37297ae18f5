using Lada.Grains.Features.Photos;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Web.Features.Photos;

/// <summary>
/// The titles and addresses of albums. The default library's folders are the top of them all, and each further library
/// stands among those as an album under its own name.
/// </summary>
internal sealed class AlbumNames(ArchiveLayout layout)
{
    public const string Top = $"{PhotoUrls.Home}/albums";

    public static AlbumNames For(HttpContext http) =>
        new(http.RequestServices.GetRequiredService<ArchiveFiles>().Layout);

    public string Title(string folder)
    {
        if (folder == Photo.Root)
        {
            return "Albums";
        }

        return FurtherLibraryOf(folder) is { } library && library.Root == folder
            ? library.Name
            : FileNames.Display(ArchivePath.Name(folder));
    }

    public string Address(string folder)
    {
        if (FurtherLibraryOf(folder) is { } library)
        {
            return $"{PhotoUrls.Home}/libraries/{library.Id}{ArchivePath.Escape(folder[library.Root.Length..])}";
        }

        // The photos of a library that has just been removed stay until the next scan.
        return ArchivePath.IsWithin(folder, Photo.Root) ? Top + ArchivePath.Escape(folder[Photo.Root.Length..]) : Top;
    }

    /// <summary>The albums above one, from the top down.</summary>
    public IEnumerable<string> Above(string folder)
    {
        var root = FurtherLibraryOf(folder)?.Root ?? Photo.Root;
        var inLibrary = ArchivePath.Ancestors(folder).Where(above => ArchivePath.IsWithin(above, root));
        return inLibrary.Append(Photo.Root).Distinct().Reverse();
    }

    /// <param name="library">Its id; null for the default one.</param>
    /// <returns>Null if there is no such library of photos.</returns>
    public string? FolderOf(string? library, string? path)
    {
        var root = library is null
            ? Photo.Root
            : layout.LibrariesOf(LibraryKinds.Photos).Find(one => one.Id == library)?.Root;
        return root is null ? null : $"{root}/{path?.Trim('/')}".TrimEnd('/');
    }

    private MediaLibrary? FurtherLibraryOf(string folder) =>
        layout.LibraryOf(folder) is { Root: not Photo.Root } library ? library : null;
}
