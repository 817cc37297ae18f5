using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube.Playlists;

/// <summary>Playlists that hold more than videos. They are shown and played as items.</summary>
internal static class MixedPlaylists
{
    /// <summary>The orders that every kind of item has.</summary>
    public static readonly Choice[] Sorts =
        Array.FindAll(
            Orders.Playlist, order => order.Value is VideoOrder.Listed or VideoOrder.Longest or VideoOrder.Shortest or VideoOrder.Title);

    public static bool IsOne(PlaylistView view) => view.Playlist.OtherCount > 0;

    /// <summary>In the request's order, and with its filter.</summary>
    public static async Task<List<Item>> ListAsync(IGrainFactory grains, PlaylistView view, HttpRequest request)
    {
        var ids = await grains.Get<IPlaylistGrain>(view.Playlist.Id).GetItemsAsync();
        var items = await grains.Get<IItemGrain>().GetManyAsync(Profiles.Current, ids);
        var listed = items.Where(item => !(item.State.Watched && request.WantsUnwatched()));
        return request.Order(Orders.OfPlaylist) switch
        {
            VideoOrder.Longest => [.. listed.OrderByDescending(item => item.Duration)],
            VideoOrder.Shortest => [.. listed.OrderBy(item => item.Duration)],
            VideoOrder.Title => [.. listed.OrderBy(item => Folding.SortKey(item.Title), StringComparer.Ordinal)],
            VideoOrder.Shuffled => [.. listed.Shuffle()],
            _ => [.. listed],
        };
    }
}
