using System.ComponentModel;
using Lada.Grains.Features.Series;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.UserState;
using Lada.Web.Library.Items;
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

        api.MapShelfList("/series", SeriesShelf.Series).WithSummary("Lists series by title, or searches their titles.");

        api.MapGet("/series/{id}", async (string id, IGrainFactory grains) => new ApiSeriesInFull(await grains.SeriesAsync(id)))
            .WithSummary("Gives a series with its seasons and episodes, in order.")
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
        api.MapGet(pattern, async (string? q, [AsParameters] ListRange range, HttpRequest request, IGrainFactory grains) =>
        {
            var series = await grains.ListSeriesAsync(shelf, Query.SearchText(q), range.ToWindow(), request.WantsUnwatched());
            return series.ToApi(card => new ApiSeries(card));
        });
}

// These shapes are promised to scripts, so they are kept apart from the records that pages use. What is unknown is null.
internal class ApiSeries(SeriesCard card)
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
}

internal sealed class ApiSeriesInFull(SeriesView view) : ApiSeries(view.Card)
{
    public bool Ordered => view.Ordering == Ordering.Ordered;

    public List<ApiSeason> Seasons => view.Seasons.ConvertAll(season =>
        new ApiSeason(SeriesUrls.SeasonId(Id, season.Key), season.Number, season.Title, season.IsOrdered, season.Next?.File.Id));

    public List<ApiEpisode> Episodes =>
        [.. view.Seasons.SelectMany(season => season.Episodes).Select(episode => new ApiEpisode(Id, episode))];
}

internal sealed record ApiSeason(string Id, int? Number, string Title, bool Ordered, string? Next);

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

    [Description("In seconds.")]
    public double? Duration => source.File.Duration > 0 ? source.File.Duration : null;

    public List<string> AudioLanguages => source.File.Contents.AudioLanguages;

    public List<Subtitle> Subtitles => source.File.Contents.Subtitles;

    public bool Watched => source.Watched;

    public bool Missing => source.File.Missing;
}
