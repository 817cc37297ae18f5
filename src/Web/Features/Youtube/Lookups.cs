using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

/// <summary>Asks for what an address names. If there is no such thing, the request ends with 404.</summary>
internal static class Lookups
{
    public static Task<VideoView> VideoAsync(this IGrainFactory grains, string id) =>
        Finding.FindAsync("video", id, () => grains.Get<IVideoGrain>().GetPageAsync(id));

    public static Task<ChannelView> ChannelAsync(this IGrainFactory grains, string id, HttpRequest request, Window window) =>
        Finding.FindAsync("channel", id, () => grains.Get<IChannelGrain>(id).GetPageAsync(request.Order(Orders.OfChannel), window));

    public static Task<PlaylistView> PlaylistAsync(this IGrainFactory grains, string id, HttpRequest request, Window window) =>
        Finding.FindAsync("playlist", id, () => grains.Get<IPlaylistGrain>(id).GetPageAsync(request.Order(Orders.OfPlaylist), window));
}
