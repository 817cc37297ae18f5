using Lada.Grains.Youtube;
using Lada.Web.Players;
using Lada.Web.Shell;

namespace Lada.Web.Youtube;

/// <summary>Ids hold only characters that are safe in an address.</summary>
internal static class YoutubeUrls
{
    public const string Home = "/youtube";
    public const string Channels = "/youtube/channels";
    public const string Playlists = "/youtube/playlists";
    public const string ForgetMissing = "/admin/youtube/forget-missing";

    public static string Video(string id, PlayOptions? options = null) => $"/youtube/video/{id}{QueryFor(options)}";

    public static string VideoM3u(string id, PlayOptions? options = null) => $"/youtube/video/{id}.m3u{QueryFor(options)}";

    public static string Channel(string id) => $"/youtube/channel/{id}";

    public static string Playlist(string id) => $"/youtube/playlist/{id}";

    public static string Of(YoutubeLink link) => link.Kind switch
    {
        LinkKind.Video => Video(link.Id, new PlayOptions(link.Start)),
        LinkKind.Channel => Channel(link.Id),
        _ => Playlist(link.Id),
    };

    public static string Thumbnail(string id, string stamp) => $"/youtube/thumbnail/{id}.jpg?v={stamp}";

    public static string Poster(VideoCard video) =>
        $"/youtube/poster/{video.Id}.jpg?v={PictureGrain.PosterStamp(video.PictureStamp)}";

    public static string Avatar(string id, string stamp) => $"/youtube/avatar/{id}.jpg?v={stamp}";

    public static string Banner(string id, string stamp) => $"/youtube/banner/{id}.jpg?v={stamp}";

    private static string QueryFor(PlayOptions? options) => options is null ? "" : Query.QueryOf(options.Parameters());
}
