using Lada.Grains.Library.Roots;

namespace Lada.Grains.Library.Libraries;

/// <summary>The libraries that every archive has. Each one's id is the last name of its root.</summary>
internal static class DefaultLibraries
{
    private static readonly Dictionary<string, string> KindsByRoot = new()
    {
        ["youtube"] = LibraryKinds.Youtube,
        ["video/series"] = LibraryKinds.Series,
        ["video/movies"] = LibraryKinds.Movies,
        ["video/dvd"] = LibraryKinds.Dvd,
        ["video/lectures"] = LibraryKinds.Lectures,
        ["audio/podcasts"] = LibraryKinds.Podcasts,
        ["audio/radio"] = LibraryKinds.Podcasts,
        ["audio/audiobooks"] = LibraryKinds.Audiobooks,
        ["audio/music"] = LibraryKinds.Music,
        ["photos"] = LibraryKinds.Photos,
        ["wikis"] = LibraryKinds.Wikis,
    };

    /// <summary>Null for a root that is no library.</summary>
    public static MediaLibrary? At(ArchiveRoot root)
    {
        if (!KindsByRoot.TryGetValue(root.Path, out var kind))
        {
            return null;
        }

        var id = ArchivePath.Name(root.Path);
        return new MediaLibrary(id, kind, LibraryKinds.TitleOf(id), root.Path, root.Folder);
    }
}
