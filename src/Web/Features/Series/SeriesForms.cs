using Lada.Grains.Features.Series;
using Lada.Grains.Library.UserState;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Series;

/// <summary>What the buttons on a series' pages do.</summary>
internal static class SeriesForms
{
    internal enum SeasonChange
    {
        Watched,
        Unwatched,
        Ordered,
        Unordered,
    }

    public static void MapSeriesForms(this RouteGroupBuilder group)
    {
        group.MapPost("/episode/{id}", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var marking = (await request.FormAsync()).OneOf<Marking>("mark");
            return await (await grains.SeriesOfAsync(id)).MarkAsync(Profiles.Current, id, marking)
                ? request.Back($"{SeriesShelf.Series.Home}/episode/{id}", $"e-{id}")
                : throw Finding.NoSuch("episode");
        });

        group.MapPost("/series/{id}", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var (form, view) = (await request.FormAsync(), await grains.SeriesAsync(id));
            var series = await grains.FindSeriesAsync(id);
            await (form.ContainsKey("mark")
                ? series.MarkAllAsync(Profiles.Current, null, form.OneOf<Marking>("mark") != Marking.Unwatched)
                : ChooseAsync(series, view, form));
            return request.Back(SeriesUrls.Series(view.Card.Series));
        });

        group.MapPost("/series/{id}/season/{key}", async (string id, string key, HttpRequest request, IGrainFactory grains) =>
        {
            var change = (await request.FormAsync()).OneOf<SeasonChange>("change");
            var series = await grains.FindSeriesAsync(id);
            var isDone = change is SeasonChange.Watched or SeasonChange.Unwatched
                ? await series.MarkAllAsync(Profiles.Current, key, change == SeasonChange.Watched)
                : await series.OrderSeasonAsync(key, change == SeasonChange.Ordered);
            return isDone ? request.Back($"{SeriesShelf.Series.Home}/series/{id}", key) : throw Finding.NoSuch("season");
        });
    }

    // The speed has a form of its own too, which leaves the rest as it is.
    private static Task<bool> ChooseAsync(ISeriesGrain series, SeriesView view, IFormCollection form)
    {
        var rate = form.Line("rate") is { } typed ? PlayOptions.ReadRate(typed) : view.Card.Rate;
        var language = form.Line("audiolanguage") is { } code ? PlayOptions.ReadLanguage(code) : null;
        return form.ContainsKey("rate") && !form.ContainsKey("ordering")
            ? series.ChooseAsync(Profiles.Current, view.Card.AudioLanguage, rate, view.Ordering)
            : series.ChooseAsync(Profiles.Current, language, rate, form.OneOf<Ordering>("ordering"));
    }
}
