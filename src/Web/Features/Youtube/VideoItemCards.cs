using Lada.Grains.Features.Youtube;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Features.Youtube.Playlists;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;

namespace Lada.Web.Features.Youtube;

/// <summary>Videos, channels and playlists for the pages that mix all kinds.</summary>
internal static class VideoItemCards
{
    public const string Channel = "channel";
    public const string Playlist = "playlist";

    public static PlayItem FileOf(VideoCard video) =>
        new(DataUrls.File(video.PlayPath), video.Title, video.Duration) { Skips = video.Skips };

    public static async Task<List<ItemCard>> DescribeAsync(IGrainFactory grains, List<Item> items)
    {
        var byId = items.ToDictionary(item => item.Id);
        var videos = await grains.Get<ILibraryGrain>().FindVideosAsync(items.ConvertAll(item => VideoItems.VideoOf(item.Id)));
        return videos.ConvertAll(video =>
            new ItemCard(byId[video.Item()], video.Title, YoutubeUrls.Video(video.Id), YoutubeUrls.Thumbnail(video.Id, video.PictureStamp))
            {
                Within = (video.ChannelTitle, YoutubeUrls.Channel(video.ChannelId)),
                Play = video.Missing ? null : YoutubeUrls.Play(video),
                Files = video.Missing ? [] : [FileOf(video)],
                List = $"{Channel}:{video.ChannelId}",
            });
    }

    public static async Task<PlayList?> FindListAsync(IGrainFactory grains, string kind, string id, HttpRequest request)
    {
        if (kind == Channel)
        {
            var channel = await grains.ChannelAsync(id, request, Window.Everything);
            return new PlayList(channel.Channel.Title, YoutubeUrls.Channel(id), ItemsOf(channel.Videos.Items));
        }

        if (kind != Playlist)
        {
            return null;
        }

        var view = await grains.PlaylistAsync(id, request, Window.Everything);
        var items = MixedPlaylists.IsOne(view)
            ? [.. (await MixedPlaylists.ListAsync(grains, view, request)).Where(item => !item.Missing).Select(item => item.Id)]
            : ItemsOf(view.Videos.Items);
        return new PlayList(view.Playlist.Title, YoutubeUrls.Playlist(id), items);
    }

    private static List<string> ItemsOf(List<VideoCard> videos) => [.. videos.Where(video => !video.Missing).Select(video => video.Item())];
}
