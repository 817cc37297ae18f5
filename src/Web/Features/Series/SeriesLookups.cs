using Lada.Grains.Features.Series;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Series;

/// <summary>Asks for what an address names. If there is no such thing, the request ends with 404.</summary>
internal static class SeriesLookups
{
    /// <summary>For a series that has been moved into another, that one.</summary>
    public static async Task<ISeriesGrain> FindSeriesAsync(this IGrainFactory grains, string id) =>
        grains.Get<ISeriesGrain>(await Finding.FindAsync("series", id, () => grains.Get<ISeriesListGrain>().FollowAsync(id)));

    public static async Task<SeriesView> SeriesAsync(this IGrainFactory grains, string id) =>
        await (await grains.FindSeriesAsync(id)).GetPageAsync(Profiles.Current) ?? throw Finding.NoSuch("series");

    public static async Task<ISeriesGrain> SeriesOfAsync(this IGrainFactory grains, string episodeId) => grains.Get<ISeriesGrain>(
        await Finding.FindAsync("episode", episodeId, () => grains.Get<ISeriesListGrain>().FindSeriesAsync(episodeId)));

    public static async Task<List<SeriesCard>> CardsAsync(this IGrainFactory grains, IEnumerable<string> ids) =>
        [.. (await Task.WhenAll(ids.Select(id => grains.Get<ISeriesGrain>(id).GetCardAsync(Profiles.Current)))).OfType<SeriesCard>()];

    public static async Task<Paged<SeriesCard>> ListSeriesAsync(
        this IGrainFactory grains, SeriesShelf shelf, SeriesQuery query, Window window)
    {
        var titles = await grains.Get<ISeriesListGrain>().ListAsync(shelf.Name, query, window);
        return new Paged<SeriesCard>(await grains.CardsAsync(titles.Items.Select(series => series.Id)), titles.Total);
    }

    public static async Task<List<SeriesCard>> NewestSeriesAsync(this IGrainFactory grains, SeriesShelf shelf, int count) =>
        await grains.CardsAsync(await grains.Get<ISeriesListGrain>().ListNewestAsync(shelf.Name, count));
}
