using Lada.Grains.Features.Youtube;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

/// <summary>Ids hold only characters that are safe in an address.</summary>
internal static class YoutubeUrls
{
    public const string Home = "/youtube";
    public const string Channels = "/youtube/channels";
    public const string Playlists = "/youtube/playlists";
    public const string Said = "/youtube/said";
    public const string Maintenance = "/admin/youtube/maintenance";
    public const string ForgetMissing = "/admin/youtube/forget-missing";

    public static string Video(string id, PlayOptions? options = null) => $"/youtube/video/{id}{QueryFor(options)}";

    /// <summary>With segments to skip, a player needs the playlist; without, the file will do.</summary>
    public static Playable Play(VideoCard video, PlayOptions? options = null) => new(video.Title, Video(video.Id))
    {
        Item = video.Item(),
        Position = video.Position,
        Options = options ?? PlayOptions.None,
        File = video.Skips.Count == 0 ? DataUrls.File(video.PlayPath) : null,
        Page = Video(video.Id, options),
    };

    /// <summary>The video's fullest file in place of its smaller copy.</summary>
    public static Playable PlayFull(VideoCard video, VideoFile full, PlayOptions options) =>
        Play(video with { PlayPath = full.Path }, options) with
        {
            Parameters = [("quality", "full")],
            File = null,
            Page = PlayUrls.Page(video.Item()) + Query.QueryOf([("file", full.Path), .. options.Parameters()]),
        };

    public static string Channel(string id) => $"/youtube/channel/{id}";

    public static string Playlist(string id) => $"/youtube/playlist/{id}";

    /// <param name="page">A channel's or a playlist's.</param>
    public static string Feed(string page) => $"{page}.rss";

    public static string Of(YoutubeLink link) => link.Kind switch
    {
        LinkKind.Video => Video(link.Id, new PlayOptions(link.Start)),
        LinkKind.Channel => Channel(link.Id),
        _ => Playlist(link.Id),
    };

    public static string Thumbnail(string id, string stamp) => $"/youtube/thumbnail/{id}.jpg?v={stamp}";

    public static string Poster(VideoCard video) =>
        $"/youtube/poster/{video.Id}.jpg?v={YoutubeArtwork.PosterStamp(video.PictureStamp)}";

    public static string Avatar(string id, string stamp) => $"/youtube/avatar/{id}.jpg?v={stamp}";

    public static string Banner(string id, string stamp) => $"/youtube/banner/{id}.jpg?v={stamp}";

    private static string QueryFor(PlayOptions? options) => options is null ? "" : Query.QueryOf(options.Parameters());
}
