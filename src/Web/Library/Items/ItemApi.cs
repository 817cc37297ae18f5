using System.ComponentModel;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Playback.Streaming;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Library.Items;

internal sealed record ProgressReport([property: Description("In seconds.")] double? Position = null);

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

        var one = api.MapGroup("/items/{item}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", async (string item, IGrainFactory grains) => new ApiItemInFull(await grains.ItemAsync(item)))
            .WithSummary("Gives an item with its files, its subtitles and the caller's state.");
        one.MapPut("/progress", ReportProgressAsync)
            .WithSummary("Stores where the caller is. From 90% of its length on, the item counts as finished.");
        one.MapMethods("/watched", Verbs.SetOrClear, (string item, HttpRequest request, IGrainFactory grains) =>
                ChangeAsync(grains, item, state => state.SetWatchedAsync(Profiles.Current, item, HttpMethods.IsPut(request.Method))))
            .WithSummary("PUT marks an item as watched, DELETE as unwatched.");
        one.MapMethods("/favorite", Verbs.SetOrClear, (string item, HttpRequest request, IGrainFactory grains) =>
                ChangeAsync(grains, item, state => state.SetFavoriteAsync(Profiles.Current, item, HttpMethods.IsPut(request.Method))))
            .WithSummary("PUT makes an item a favourite, DELETE undoes that.");
        one.MapItemSubtitles();
        one.MapPlaybackApi();
    }

    private static Task<NoContent> ReportProgressAsync(string item, ProgressReport report, IGrainFactory grains)
    {
        if (report.Position is not (>= 0 and var position))
        {
            throw new BadHttpRequestException("position must be a number of seconds, 0 or more.");
        }

        return ChangeAsync(grains, item, state => state.ReportProgressAsync(Profiles.Current, item, position));
    }

    private static async Task<NoContent> ChangeAsync(IGrainFactory grains, string item, Func<IUserStateGrain, Task<StateChange>> change)
    {
        var result = Ids.IsPossible(item) ? await change(grains.Get<IUserStateGrain>()) : StateChange.NoSuchItem;
        return result switch
        {
            StateChange.NoSuchItem => throw Finding.NoSuch("item"),
            StateChange.BeyondEnd => throw new BadHttpRequestException("position lies far beyond the item's end. It is in seconds."),
            _ => TypedResults.NoContent(),
        };
    }
}
