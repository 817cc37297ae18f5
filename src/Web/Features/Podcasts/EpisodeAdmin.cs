using Lada.Grains.Features.Podcasts;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Podcasts;

/// <param name="Video">A video's address or id; null or empty for none.</param>
internal sealed record VideoChoice(string? Video);

/// <summary>What an admin does to an episode, from its page or a script.</summary>
internal static class EpisodeAdmin
{
    public static string FormOf(PodcastCard podcast, PodcastEpisode episode) => $"{PodcastUrls.Admin}/{podcast.Id}/{episode.Id}";

    public static void MapEpisodeAdmin(this IEndpointRouteBuilder routes)
    {
        routes
            .MapPost(
                PodcastUrls.Admin + "/{id}/{episode}",
                async (string id, string episode, HttpRequest request, IGrainFactory grains) =>
                {
                    var (form, (podcast, found)) = (await request.FormAsync(), await grains.EpisodeAsync(id, episode));
                    await (form.ContainsKey("publish")
                        ? grains.Get<IPodcastGrain>(podcast.Folder).PublishAsync(found.Id)
                        : CorrectAsync(id, episode, form.ContainsKey("none") ? null : form.Line("video", 2_000), grains));
                    return Results.Redirect(PodcastUrls.Episode(podcast, found));
                })
            .RequireAuthorization(Policies.Admin);

        var api = routes
            .MapApi("Podcasts", Policies.Admin)
            .MapGroup("/podcasts/{id}/episodes/{episode}")
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapPut("/video", async (string id, string episode, VideoChoice choice, IGrainFactory grains) =>
                StartedTask.Answer(await CorrectAsync(id, episode, choice.Video, grains)))
            .WithSummary("Says which YouTube video an episode is, or that it is none. The task fetches the segments.");
        api.MapPost("/publish", async (string id, string episode, IGrainFactory grains) =>
            {
                await grains.Get<IPodcastGrain>((await grains.EpisodeAsync(id, episode)).Card.Folder).PublishAsync(episode);
                return TypedResults.NoContent();
            })
            .WithSummary("Puts an episode that is held back into the feed now.");
    }

    private static async Task<string> CorrectAsync(string id, string episode, string? typed, IGrainFactory grains)
    {
        var video = Prose.Line(typed) is not { } text ? null
            : YoutubeLink.IsVideoId(text) ? text
            : (YoutubeLink.Parse(text) ?? YoutubeLink.Parse($"https://{text}")) is { Kind: LinkKind.Video } link ? link.Id
            : throw new BadHttpRequestException("video must be the address of a YouTube video, or its id of 11 characters.");
        var podcast = await grains.PodcastAsync(id);
        return await Finding.FindAsync("episode", episode, () => grains.Get<IPodcastGrain>(podcast.Folder).CorrectAsync(episode, video));
    }
}
