using RazorSlices;

namespace Lada.Web.Features.Series;

internal sealed class SeriesSection(IGrainFactory grains) : ShelfSection(SeriesShelf.Series, "tv", grains)
{
    private readonly IGrainFactory grains = grains;

    protected override string HowToFill =>
        "Put each series into a folder of its own in the archive's video/series. The names give the seasons and episodes.";

    public override void Map(IEndpointRouteBuilder routes)
    {
        base.Map(routes);
        routes.MapSeriesApi();
    }

    /// <summary>Courses too.</summary>
    public override async Task<RazorSlice?> AtopStartPageAsync() =>
        await grains.UnfinishedSeriesAsync() is [_, ..] unfinished ? new Features_Series_Continue { Model = unfinished } : null;
}
