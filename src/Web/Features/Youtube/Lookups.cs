using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

/// <summary>Asks for what an address names. If there is no such thing, the request ends with 404.</summary>
internal static class Lookups
{
    public static Task<VideoView> VideoAsync(this IGrainFactory grains, string id) =>
        Finding.FindAsync("video", id, () => grains.Get<IVideoGrain>().GetPageAsync(id));

    public static Task<ChannelView> ChannelAsync(this IGrainFactory grains, string id, HttpRequest request, Window window) =>
        Finding.FindAsync("channel", id, () =>
            grains.Get<IChannelGrain>(id).GetPageAsync(request.Order(Orders.OfChannel), window, request.WantsUnwatched()));

    public static Task<PlaylistView> PlaylistAsync(this IGrainFactory grains, string id, HttpRequest request, Window window) =>
        Finding.FindAsync("playlist", id, () =>
            grains.Get<IPlaylistGrain>(id).GetPageAsync(request.Order(Orders.OfPlaylist), window, request.WantsUnwatched()));

    /// <summary>All videos, in the request's order and with its filter.</summary>
    public static Task<Paged<VideoCard>> VideosAsync(
        this IGrainFactory grains, HttpRequest request, Window window) => request.WantsUnwatched()
        ? grains.Get<ILibraryGrain>().ListUnwatchedAsync(request.Order(Orders.Videos), window)
        : grains.Get<ILibraryGrain>().ListVideosAsync(request.Order(Orders.Videos), window);
}
