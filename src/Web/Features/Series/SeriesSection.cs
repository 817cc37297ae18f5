using Lada.Grains.Features.Series;
using Lada.Grains.Library.Items;
using Lada.Web.Library.Artwork;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Series;

internal sealed class SeriesSection(IGrainFactory grains)
    : ShelfSection(SeriesShelf.Series, "tv", grains), IItemSection, IPlayListSection
{
    private readonly IGrainFactory grains = grains;

    protected override string HowToFill =>
        "Put each series into a folder of its own in the archive's video/series. The names give the seasons and episodes.";

    public override void Map(IEndpointRouteBuilder routes)
    {
        base.Map(routes);
        routes.MapMethods($"{SeriesUrls.SeasonPosters}/{{id}}.jpg", Verbs.Read, (string id, HttpContext http) =>
                PictureAnswer.ServeAsync(http, SeasonDetails.Source, id, http.Request.Text("season")))
            .RequireAuthorization(Policies.Viewer);
        routes.MapSeriesApi();
        routes.MapSeriesCorrectionApi();
        routes.MapSeriesCorrectionPages();
    }

    /// <summary>Courses are series on another shelf, so this section answers for them too.</summary>
    public bool Holds(Item item) => item.Kind is ItemKinds.Episode or ItemKinds.Lecture;

    public Task<List<ItemCard>> DescribeAsync(List<Item> items) => EpisodeCards.DescribeAsync(grains, items);

    public Task<List<(ItemCard Card, DateTime SeenAt)>> ListUpNextAsync() => EpisodeCards.ListUpNextAsync(grains);

    public async Task<PlayList?> FindListAsync(string kind, string id, HttpRequest request) =>
        kind == EpisodeCards.ListKind ? await EpisodeCards.ListAroundAsync(grains, id) : null;
}
