using Lada.Grains.Library.Playback.Sources;
using Lada.Web.Library.Items;

namespace Lada.Web.Library.Playback.Streaming;

internal static class PlaybackApi
{
    /// <param name="item">The group of one item's calls.</param>
    public static void MapPlaybackApi(this RouteGroupBuilder item) => item.MapGet("/playback", PlanAsync)
        .AddEndpointFilter(PlaybackFailures.ExplainAsync)
        .WithSummary("Chooses the cheapest way in which a player can play the item, and lists its tracks, chapters and skips.")
        .ProducesProblem(StatusCodes.Status422UnprocessableEntity);

    private static async Task<ApiPlayback> PlanAsync(
        string item,
        [AsParameters] PlaybackQuery query,
        IGrainFactory grains,
        PlaybackPlanning planning,
        PictureSubtitles pictures,
        CancellationToken cancel)
    {
        var playback = await planning.PlanAsync(await grains.PlayableItemAsync(item), query, cancel);
        return new ApiPlayback(playback, query, PlaybackSubtitles.Of(playback, await pictures.ListAsync(playback.Parts[0])));
    }
}
