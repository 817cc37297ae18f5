using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Retention;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Keeping;

/// <summary>
/// Lets a channel or a playlist have a retention rule, and keeps every rule away from what people have put into playlists.
/// </summary>
internal sealed class RetainedVideos(Sql sql, IGrainFactory grains) : IRetainedKind, IItemHolder
{
    public string SourceKind => YoutubeSource.Kind;

    public async Task<Dictionary<string, DateTime>> ListDatesAsync(List<string> items)
    {
        var rows = await sql.ListAsync<(string, DateTime)>(
            $"SELECT {VideoItems.OfV}, sort_at FROM videos v WHERE id = ANY(@ids)",
            new { ids = items.Where(VideoItems.IsOfVideo).Select(VideoItems.VideoOf).ToArray() });
        return rows.ToDictionary();
    }

    public async Task<List<string>> ListHeldItemsAsync()
    {
        var playlists = await sql.ListAsync<string>(GrainKeys.SelectIdsWithState("playlist"));
        var items = await Task.WhenAll(playlists.Select(id => grains.Get<IPlaylistGrain>(id).GetPickedItemsAsync()));
        return [.. items.SelectMany(picked => picked)];
    }
}
