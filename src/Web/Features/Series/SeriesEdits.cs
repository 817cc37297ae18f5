using Lada.Grains.Features.Series;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Corrections;
using Lada.Web.Library.Items;

namespace Lada.Web.Features.Series;

/// <summary>Checks and makes an admin's changes to a series or a course, for the form and the API alike.</summary>
internal sealed class SeriesEdits(IGrainFactory grains)
{
    private ISeriesCorrectionGrain Corrections => grains.Get<ISeriesCorrectionGrain>();

    public static CorrectionField[] FieldsOf(SeriesTitle series) =>
        series.IsCourse() ? CorrectionFields.OfCourses : CorrectionFields.OfSeries;

    /// <summary>With its extras.</summary>
    public static IEnumerable<Episode> EpisodesOf(SeriesView view) =>
        view.Seasons.SelectMany(season => season.Episodes).Concat(view.Extras);

    public Task<Correction> GetAsync(SeriesTitle series) => grains.Get<ICorrectionGrain>().GetAsync(series.Work());

    /// <summary>Its corrections with these fields changed. Nothing is stored yet.</summary>
    public async Task<Correction> ReadAsync(SeriesTitle series, Dictionary<string, string?> typed) =>
        CorrectionFields.Apply(await GetAsync(series), typed, FieldsOf(series));

    public Task SaveAsync(SeriesTitle series, CorrectionChange change) => change.NewPoster is not null && series.IsCourse()
        ? throw new BadHttpRequestException("A course has no poster. It shows the picture of its first recording.")
        : Corrections.CorrectAsync(series, change);

    /// <param name="items">Null for all of its episodes.</param>
    public async Task MoveAsync(SeriesView from, List<string>? items, SeriesTitle into)
    {
        var series = from.Card.Series;
        if (into.Id == series.Id || into.Shelf != series.Shelf)
        {
            throw new BadHttpRequestException($"Name another one of the {SeriesShelf.Of(series).Plural}.");
        }

        ItemEdits.Require(await Corrections.MoveAsync(series, items is null ? null : Checked(from, items), into.Id));
    }

    /// <returns>The id of the new series.</returns>
    public async Task<string> SplitAsync(SeriesView from, List<string>? items, string title)
    {
        if (items is null || EpisodesOf(from).All(episode => items.Contains(episode.File.Item)))
        {
            throw new BadHttpRequestException($"There is no “{title}” to join. To give it that name, correct its title.");
        }

        ItemEdits.Require(await Corrections.SplitAsync(from.Card.Series, Checked(from, items), title));
        return (await grains.ItemAsync(items[0])).Item.Parent;
    }

    public async Task MoveBackAsync(SeriesTitle series) => ItemEdits.Require(await Corrections.MoveBackAsync(series));

    private static List<string> Checked(SeriesView from, List<string> items)
    {
        if (items.Except(EpisodesOf(from).Select(episode => episode.File.Item)).ToList() is [var stranger, ..])
        {
            throw new BadHttpRequestException($"{from.Card.Series.Title} has no item “{Prose.Line(stranger, 60)}”.");
        }

        return items is [] ? throw new BadHttpRequestException("Choose the episodes that are to move.") : items;
    }
}
