using Lada.Grains.Playback;
using Lada.Grains.Series;
using Lada.Web.Players;
using Lada.Web.Shell;

namespace Lada.Web.Series;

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
            return await (await grains.SeriesOfAsync(id)).MarkAsync(Profiles.Default, id, marking)
                ? request.Back($"{SeriesUrls.Home}/episode/{id}", $"e-{id}")
                : throw Finding.NoSuch("episode");
        });

        group.MapPost("/series/{id}", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var form = await request.FormAsync();
            var isDone = form.ContainsKey("mark")
                ? await grains.Series(id).MarkAllAsync(Profiles.Default, null, form.OneOf<Marking>("mark") != Marking.Unwatched)
                : await grains.Series(id).ChooseAsync(
                    Profiles.Default,
                    form.Line("audiolanguage") is { } language ? PlayOptions.ReadLanguage(language) : null,
                    form.OneOf<Ordering>("ordering"));
            return isDone ? request.Back(SeriesUrls.Series(id)) : throw Finding.NoSuch("series");
        });

        group.MapPost("/series/{id}/season/{key}", async (string id, string key, HttpRequest request, IGrainFactory grains) =>
        {
            var change = (await request.FormAsync()).OneOf<SeasonChange>("change");
            var isDone = change is SeasonChange.Watched or SeasonChange.Unwatched
                ? await grains.Series(id).MarkAllAsync(Profiles.Default, key, change == SeasonChange.Watched)
                : await grains.Series(id).OrderSeasonAsync(key, change == SeasonChange.Ordered);
            return isDone ? request.Back(SeriesUrls.Series(id), key) : throw Finding.NoSuch("season");
        });
    }
}
