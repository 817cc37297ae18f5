using System.ComponentModel;
using Lada.Grains.Features.Podcasts;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Podcasts;

internal static class PodcastApi
{
    public static void MapPodcastApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Podcasts", Policies.Viewer);
        api.MapGet("/podcasts", async (string? q, [AsParameters] ListRange range, IGrainFactory grains) =>
                range
                    .ToWindow()
                    .Over(await grains.Get<IPodcastListGrain>().ListAsync(Query.SearchText(q)))
                    .ToApi(card => new ApiPodcast(card)))
            .WithSummary("Lists podcasts by title, or searches their titles.");
        api.MapGet("/podcasts/{id}/episodes", async (string id, [AsParameters] ListRange range, IGrainFactory grains) =>
                range.ToWindow().Over(await grains.Get<IPodcastGrain>((await grains.PodcastAsync(id)).Folder).ListAllAsync())
                    .ToApi(episode => new ApiPodcastEpisode(episode)))
            .WithSummary("Lists a podcast's episodes that are on disk, the newest first.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }
}

// These shapes are promised to scripts, so they are kept apart from the records that pages use. What is unknown is null.
internal sealed class ApiPodcast(PodcastCard card)
{
    public string Id => card.Id;

    public string Title => card.Title;

    public string? Author => card.Head.Author;

    [Description("Below /data/.")]
    public string Folder => card.Folder;

    public int EpisodeCount => card.FileCount;

    public string Feed => PodcastUrls.Feed(card);
}

internal sealed class ApiPodcastEpisode(PodcastEpisode episode)
{
    public string Id => episode.Id;

    [Description(ItemApi.ItemField)]
    public string Item => episode.Item;

    public string Title => episode.Title;

    public DateTimeOffset Published => episode.Date.ToUniversalTime();

    [Description("Below /data/.")]
    public string Path => episode.Original.Path;

    [Description("The copy without sponsors, if the feed serves one.")]
    public string? CopyPath => episode.Copy?.Path;

    [Description("In seconds.")]
    public double? Duration => episode.Original.Duration > 0 ? episode.Original.Duration : null;

    [Description("Of the file that the feed serves.")]
    public List<Chapter> Chapters => episode.Served().Chapters;

    [Description("The YouTube video whose sponsor segments it takes.")]
    public string? VideoId => episode.Match?.Video;

    [Description("Set while it is not in the feed yet.")]
    public DateTimeOffset? HeldUntil => episode.HeldUntil;

    [Description("It has left the publisher's feed.")]
    public bool OnlyHere => episode.IsOnlyHere;
}
