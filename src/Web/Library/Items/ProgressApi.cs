using System.ComponentModel;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Library.Items;

internal sealed record ProgressReport(
    [property: Description("In seconds.")] double? Position = null,
    [property: Description("What the player was given when it began. With it, the first 5 seconds are not kept.")] long? Turn = null,
    [property: Description("The item's length in seconds, which counts only where Lada knows none.")] double? Duration = null);

/// <param name="Position">Where to resume, in seconds.</param>
internal sealed record ApiTurn(long Turn, double Position);

/// <summary>The calls that change the caller's state of an item.</summary>
internal static class ProgressApi
{
    /// <param name="item">The group of one item's calls.</param>
    public static void MapProgressApi(this RouteGroupBuilder item)
    {
        item.MapPost("/turns", BeginAsync)
            .WithSummary("For a player that begins: gives the stored position, and a turn for its reports. Earlier turns end.");
        item.MapPut("/progress", ReportAsync)
            .WithSummary("Stores where the caller is. An item is finished from 90% of its length on, a book in its last 30 s.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        item.MapMethods("/watched", Verbs.SetOrClear, (string item, HttpRequest request, IGrainFactory grains) =>
                ChangeAsync(grains, item, state => state.SetWatchedAsync(Profiles.Current, item, HttpMethods.IsPut(request.Method))))
            .WithSummary("PUT marks an item as watched, DELETE as unwatched.");
        item.MapMethods("/favorite", Verbs.SetOrClear, (string item, HttpRequest request, IGrainFactory grains) =>
                ChangeAsync(grains, item, state => state.SetFavoriteAsync(Profiles.Current, item, HttpMethods.IsPut(request.Method))))
            .WithSummary("PUT makes an item a favourite, DELETE undoes that.");
    }

    public static async Task<NoContent> ChangeAsync(IGrainFactory grains, string item, Func<IUserStateGrain, Task<StateChange>> change)
    {
        var result = Ids.IsPossible(item) ? await change(grains.Get<IUserStateGrain>()) : StateChange.NoSuchItem;
        return result switch
        {
            StateChange.NoSuchItem => throw Finding.NoSuch("item"),
            StateChange.BeyondEnd => throw new BadHttpRequestException("position lies far beyond the item's end. It is in seconds."),
            StateChange.Stale => throw new BadHttpRequestException(
                "This player's turn is over: the item has been played elsewhere, or marked, since it began.",
                StatusCodes.Status409Conflict),
            _ => TypedResults.NoContent(),
        };
    }

    private static async Task<ApiTurn> BeginAsync(string item, IGrainFactory grains)
    {
        var state = await Finding.FindAsync(
            "item", item, () => grains.Get<IUserStateGrain>().BeginAsync(Profiles.Current, item, mayNeverReport: false));
        return new ApiTurn(state.Turn, state.Position);
    }

    private static Task<NoContent> ReportAsync(string item, ProgressReport body, IGrainFactory grains)
    {
        if (body.Position is not (>= 0 and var position))
        {
            throw new BadHttpRequestException("position must be a number of seconds, 0 or more.");
        }

        if (body.Duration is < 0 or > Chapter.LongestDuration)
        {
            throw new BadHttpRequestException("duration must be a number of seconds, 0 or more.");
        }

        var report = new PlayerReport(position, body.Turn) { Duration = body.Duration ?? 0 };
        return ChangeAsync(grains, item, state => state.ReportProgressAsync(Profiles.Current, item, report));
    }
}
