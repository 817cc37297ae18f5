using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Playback.Streaming;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Library.Items;

/// <summary>The calls that work for every kind of item.</summary>
internal static class ItemApi
{
    /// <summary>Describes the field that each section's answers have.</summary>
    public const string ItemField = "Its id for /api/items. No item of any kind has the same.";

    public static void MapItemApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Items", Policies.Viewer);
        api.MapGet("/continue", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IItemGrain>().ListUnderWayAsync(Profiles.Current, range.ToWindow())).ToApi(item => new ApiItem(item)))
            .WithSummary("Lists the caller's items that are under way, the latest first.");
        api.MapGet("/history", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IItemGrain>().ListPlayedAsync(Profiles.Current, range.ToWindow())).ToApi(item => new ApiItem(item)))
            .WithSummary("Lists the items that the caller has played, the latest first.");

        api.MapDelete("/continue/{item}", (string item, IGrainFactory grains) =>
                ProgressApi.ChangeAsync(grains, item, state => state.DismissAsync(Profiles.Current, item)))
            .WithSummary("Takes an item out of that list until it is played again. It keeps its position.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("/favorites", async ([AsParameters] ListRange range, HttpRequest request, IGrainFactory grains) =>
            {
                var items = await grains.Get<IItemGrain>().ListFavoritesAsync(Profiles.Current, request.WantsUnwatched(), range.ToWindow());
                return items.ToApi(item => new ApiItem(item));
            })
            .WithSummary("Lists the caller's favourites, the latest first.");

        var one = api.MapGroup("/items/{item}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", async (string item, IGrainFactory grains) => new ApiItemInFull(await grains.ItemAsync(item)))
            .WithSummary("Gives an item with its files, its subtitles and the caller's state.");
        one.MapProgressApi();
        one.MapItemSubtitles();
        one.MapPlaybackApi();
    }
}
