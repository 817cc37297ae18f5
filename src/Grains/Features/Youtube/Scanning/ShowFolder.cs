using Lada.Grains.Library.Media;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>The tvshow.nfo and the pictures with which other programs present a channel to Kodi or Jellyfin.</summary>
internal static class ShowFolder
{
    /// <summary>No file's stem has a slash.</summary>
    public const string ItemName = "/show";

    private const string NfoName = "tvshow.nfo";

    // The best comes first.
    private static readonly string[] Avatars = ["avatar", "poster", "folder"];
    private static readonly string[] Banners = ["banner", "fanart", "background", "backdrop"];

    /// <summary>Null if the folder has none of these files, or cannot be a channel's.</summary>
    /// <param name="videos">Their files are no channel's, whatever they are called.</param>
    public static ScanItem? Find(ScannedFolder folder, List<ScanItem> videos)
    {
        var files = folder.Files.FindAll(file => IsNfo(file) || Rank(file, Avatars) >= 0 || Rank(file, Banners) >= 0);
        files.RemoveAll(file => videos.Exists(video => video.Files.Contains(file)));
        if (files.Count == 0)
        {
            return null;
        }

        var mayBeAChannel = folder.Below is [.., var name] && !VideoFolder.IsPartOfAChannel(name);
        return mayBeAChannel || files.Exists(IsNfo) ? new ScanItem(folder, ItemName, files) : null;
    }

    public static FoundShow Read(ScanItem item, ItemProblems problems)
    {
        var nfo = NfoSidecar.Read(item, problems);
        var id = nfo.Ids.Select(one => one.Value).FirstOrDefault(YoutubeLink.IsChannelId);
        var title = nfo.Title is null ? null : InfoJsonMeaning.WithoutTab(nfo.Title);
        var avatar = Best(item, Avatars);
        var banner = Best(item, Banners);
        return new FoundShow(item.Folder.Path, id, title, nfo.Plot)
        {
            Avatar = avatar is null ? null : item.PathOf(avatar.Value),
            AvatarStamp = avatar is null ? null : ItemReader.StampOf($"avatar {item.Folder.Path}", avatar.Value),
            Banner = banner is null ? null : item.PathOf(banner.Value),
            BannerStamp = banner is null ? null : ItemReader.StampOf($"banner {item.Folder.Path}", banner.Value),
        };
    }

    private static bool IsNfo(FolderEntry file) => file.Name.Equals(NfoName, StringComparison.OrdinalIgnoreCase);

    private static FolderEntry? Best(ScanItem item, string[] names) => item.Files
        .Where(file => Rank(file, names) >= 0)
        .OrderBy(file => Rank(file, names))
        .Cast<FolderEntry?>()
        .FirstOrDefault();

    // This runs for every file of the archive, so it makes no string.
    private static int Rank(FolderEntry file, string[] names)
    {
        var stem = Path.GetFileNameWithoutExtension(file.Name.AsSpan());
        for (var rank = 0; rank < names.Length; rank++)
        {
            if (stem.Equals(names[rank], StringComparison.OrdinalIgnoreCase) && MediaTypes.IsPicture(file.Name))
            {
                return rank;
            }
        }

        return -1;
    }
}
