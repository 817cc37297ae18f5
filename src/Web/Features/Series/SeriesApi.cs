using System.ComponentModel;
using Lada.Grains.Features.Series;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Library.Metadata;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Series;

internal static class SeriesApi
{
    public static void MapSeriesApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Series", Policies.Viewer);

        api.MapShelfList("/series", SeriesShelf.Series)
            .WithSummary("Lists series by title, or those with some words, a genre and the like.");

        // Under /series/ it would take the address of a series of that name.
        api.MapGet("/series-facets", async (IGrainFactory grains) =>
                new ApiFacets(await grains.Get<ISeriesListGrain>().ListFacetsAsync(SeriesShelf.Series.Name)))
            .WithSummary("Gives the genres, years and collections of the series, each with its count.");

        api.MapGet("/series/{id}", async (string id, IGrainFactory grains) => new ApiSeriesInFull(await grains.SeriesAsync(id)))
            .WithSummary("Gives a series with its seasons, episodes and extras, in order.")
            .ProducesProblem(StatusCodes.Status404NotFound);

        api.MapMethods("/episodes/{id}/watched", Verbs.SetOrClear, async (string id, HttpRequest request, IGrainFactory grains) =>
            {
                var marking = HttpMethods.IsPut(request.Method) ? Marking.Watched : Marking.Unwatched;
                return await (await grains.SeriesOfAsync(id)).MarkAsync(Profiles.Current, id, marking)
                    ? TypedResults.NoContent()
                    : throw Finding.NoSuch("episode");
            })
            .WithSummary("PUT marks an episode as watched, DELETE as unwatched.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    public static RouteHandlerBuilder MapShelfList(this IEndpointRouteBuilder api, string pattern, SeriesShelf shelf) =>
        api.MapGet(pattern, async (
            string? q,
            [AsParameters] FilterParameters filter,
            [AsParameters] ListRange range,
            HttpRequest request,
            IGrainFactory grains) =>
        {
            var query = new SeriesQuery(Query.SearchText(q), request.WantsUnwatched()) { Filter = filter.ToFilter() };
            var series = await grains.ListSeriesAsync(shelf, query, range.ToWindow());
            var metadata = await grains.Get<ISeriesListGrain>()
                .GetMetadataAsync(shelf.Name, series.Items.ConvertAll(card => card.Series.Id));
            return series.ToApi(
                card => new ApiSeries(card, metadata.GetValueOrDefault(card.Series.Id, WorkMetadata.None)));
        });
}

// These shapes are promised to scripts, so they are kept apart from the records that pages use. What is unknown is null.
internal class ApiSeries(SeriesCard card, WorkMetadata metadata) : ApiWork(metadata)
{
    public string Id => card.Series.Id;

    public string Title => card.Series.Title;

    public int? Year => card.Series.Year;

    public int EpisodeCount => card.EpisodeCount;

    public int WatchedCount => card.WatchedCount;

    [Description("The id of the episode to watch next.")]
    public string? Next => card.Next?.File.Id;

    [Description("The item of that episode.")]
    public string? NextItem => card.Next?.File.Item;

    public string? AudioLanguage => card.AudioLanguage;

    public double? Rate => card.Rate;

    [Description("The address of its poster.")]
    public string Poster => card.Cover.Poster();
}

internal sealed class ApiSeriesInFull(SeriesView view) : ApiSeries(view.Card, view.Metadata)
{
    public bool Ordered => view.Ordering == Ordering.Ordered;

    public List<ApiSeason> Seasons => view.Seasons.ConvertAll(season =>
        new ApiSeason(
            SeriesUrls.SeasonId(Id, season.Key), season.Number, season.Title, season.IsOrdered, season.Next?.File.Id)
        {
            Plot = season.Metadata.Plot,
            Poster = SeriesUrls.Poster(season),
        });

    public string? Backdrop => SeriesUrls.Backdrop(view);

    public List<ApiExtra> Extras =>
        view.Extras.ConvertAll(extra => ApiExtra.Of(extra.File, extra.Title(), extra.Extra!));

    public List<ApiEpisode> Episodes =>
        [.. view.Seasons.SelectMany(season => season.Episodes).Select(episode => new ApiEpisode(Id, episode))];
}

internal sealed record ApiSeason(string Id, int? Number, string Title, bool Ordered, string? Next)
{
    public string? Plot { get; init; }

    public string? Poster { get; init; }
}

internal sealed class ApiEpisode(string seriesId, Episode source)
{
    public string Id => source.File.Id;

    [Description(ItemApi.ItemField)]
    public string Item => source.File.Item;

    [Description("Below /data/.")]
    public string Path => source.File.Path;

    public string Title => source.Title();

    public string SeasonId => SeriesUrls.SeasonId(seriesId, source.SeasonKey);

    [Description("0 for a special.")]
    public int? Season => source.Name.Season;

    public int? Episode => source.Name.Episode;

    public int? EndingEpisode => source.Name.EndingEpisode;

    public string? Date => source.Name.Date;

    [Description("The day of its first broadcast, also for an episode that has a number.")]
    public DateOnly? Aired => source.Metadata.Date;

    public string? Plot => source.Metadata.Plot;

    public List<ApiRating> Ratings => ApiRating.Of(source.Metadata);

    [Description("In seconds.")]
    public double? Duration => source.File.Duration > 0 ? source.File.Duration : null;

    public List<string> AudioLanguages => source.File.Contents.AudioLanguages;

    public List<Subtitle> Subtitles => source.File.Contents.Subtitles;

    public bool Watched => source.Watched;

    public bool Missing => source.File.Missing;
}
