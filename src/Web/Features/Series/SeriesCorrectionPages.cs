using Lada.Grains.Features.Series;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Corrections;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Series;

/// <param name="Others">The names of the other series on its shelf.</param>
internal sealed record SeriesCorrectionView(SeriesView View, FactsForm Facts, List<string> Others);

/// <summary>The page on which an admin corrects a series or a course, and moves its episodes.</summary>
internal static class SeriesCorrectionPages
{
    private const string Home = "/admin/series";

    public static string Address(SeriesTitle series) => $"{Home}/{series.Id}";

    public static void MapSeriesCorrectionPages(this IEndpointRouteBuilder routes)
    {
        var one = routes.MapGroup($"{Home}/{{id}}").RequireAuthorization(Policies.Admin);
        one.MapMethods("", Verbs.Read, ShowAsync);
        one.MapPost("", SaveAsync).WithMetadata(PosterUploads.SizeLimit);
        one.MapPost("/move", MoveAsync);
        one.MapPost("/move-back", async (string id, SeriesEdits edits, IGrainFactory grains) =>
        {
            var series = (await grains.SeriesAsync(id)).Card.Series;
            await edits.MoveBackAsync(series);
            return Results.Redirect(SeriesUrls.Series(series));
        });
    }

    private static async Task<Page> ShowAsync(string id, SeriesEdits edits, IGrainFactory grains)
    {
        var view = await grains.SeriesAsync(id);
        var series = view.Card.Series;
        var poster = series.IsCourse() ? null : view.Card.Cover.Poster();
        var facts = new FactsForm(series.Title, SeriesEdits.FieldsOf(series), await edits.GetAsync(series), poster)
        {
            Match = await grains.Get<ICorrectionGrain>().GetMatchAsync(series.Work()),
        };
        var others = await ListOthersAsync(grains, series);
        var page = new SeriesCorrectionView(view, facts, [.. others.Keys]);
        return CorrectionPages.Show(series.Title, new Features_Series_CorrectionPage { Model = page });
    }

    private static async Task<IResult> SaveAsync(
        string id, HttpRequest request, SeriesEdits edits, PosterUploads posters, IGrainFactory grains)
    {
        var series = (await grains.SeriesAsync(id)).Card.Series;
        var form = await request.FormAsync();
        var correction = await edits.ReadAsync(series, CorrectionFields.ReadForm(form, SeriesEdits.FieldsOf(series)));
        await edits.SaveAsync(series, await posters.ReadFormAsync(form, correction, request.HttpContext.RequestAborted));
        return Results.Redirect(SeriesUrls.Series(series));
    }

    private static async Task<IResult> MoveAsync(string id, HttpRequest request, SeriesEdits edits, IGrainFactory grains)
    {
        var view = await grains.SeriesAsync(id);
        var form = await request.FormAsync();
        var target = form.Line("target", CorrectionFields.LongestTitle) ?? throw new FieldException("target", "Name where they go.");
        var seasons = form["season"].ToList();
        var inSeasons = SeriesEdits.EpisodesOf(view).Where(episode => seasons.Contains(episode.SeasonKey));
        var items = form.ContainsKey("all") ? null : form.IdList("item").Union(inSeasons.Select(episode => episode.File.Item)).ToList();
        if ((await ListOthersAsync(grains, view.Card.Series)).TryGetValue(target, out var other))
        {
            await edits.MoveAsync(view, items, other);
            return Results.Redirect(SeriesUrls.Series(other));
        }

        var added = await edits.SplitAsync(view, items, target);
        return Results.Redirect(SeriesUrls.Series(view.Card.Series with { Id = added }));
    }

    /// <summary>By title. Namesakes have their ids after it.</summary>
    private static async Task<Dictionary<string, SeriesTitle>> ListOthersAsync(IGrainFactory grains, SeriesTitle series)
    {
        var all = await grains.Get<ISeriesListGrain>().ListAsync(series.Shelf, new SeriesQuery(), Window.Everything);
        var byName = new Dictionary<string, SeriesTitle>(StringComparer.OrdinalIgnoreCase);
        foreach (var namesakes in all.Items.Where(other => other.Id != series.Id).GroupBy(other => other.Title, byName.Comparer))
        {
            foreach (var other in namesakes)
            {
                byName[namesakes.Count() == 1 ? other.Title : $"{other.Title} ({other.Id})"] = other;
            }
        }

        return byName;
    }
}
