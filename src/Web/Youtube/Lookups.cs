using Lada.Grains.Storage;
using Lada.Grains.Youtube;
using Lada.Web.Shell;

namespace Lada.Web.Youtube;

/// <summary>Asks for what an address names. If there is no such thing, the request ends with 404.</summary>
internal static class Lookups
{
    public static Task<VideoView> VideoAsync(this IGrainFactory grains, string id) =>
        FindAsync("video", id, () => grains.Get<IVideoGrain>().GetPageAsync(id));

    public static Task<ChannelView> ChannelAsync(this IGrainFactory grains, string id, HttpRequest request, Window window) =>
        FindAsync("channel", id, () => grains.Get<IChannelGrain>(id).GetPageAsync(request.Order(Orders.Videos), window));

    public static Task<PlaylistView> PlaylistAsync(this IGrainFactory grains, string id, HttpRequest request, Window window) =>
        FindAsync("playlist", id, () => grains.Get<IPlaylistGrain>(id).GetPageAsync(request.Order(Orders.Playlist), window));

    public static async Task<T> FindAsync<T>(string noun, string id, Func<Task<T?>> ask)
        where T : class =>
        (YoutubeIds.IsPossible(id) ? await ask() : null)
        ?? throw new BadHttpRequestException(
            $"The archive has no {noun} with this id. If it is new, it appears after the next scan.",
            StatusCodes.Status404NotFound);
}
