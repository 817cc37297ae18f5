using System.Text.Json.Serialization;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

/// <param name="Chore">"refresh", "playlists", "copies" or "comments".</param>
/// <param name="Channel">With neither this nor a video, the chore is for the whole archive.</param>
/// <param name="Limit">For "comments": how many to keep of each video.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ChoreRequest(string? Chore = null, string? Channel = null, string? Video = null, int? Limit = null);

internal static class MaintenanceRoutes
{
    public static void MapMaintenance(this IEndpointRouteBuilder routes)
    {
        routes
            .MapApi("YouTube", Policies.Admin)
            .MapPost("/youtube/maintenance", async (ChoreRequest request, IGrainFactory grains) =>
                StartedTask.Answer(await StartAsync(request, grains)))
            .WithSummary("Refreshes metadata, imports channels' playlists, or fetches comments or the 1080p copies that are lacking.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        routes.MapPost(YoutubeUrls.Maintenance, async (HttpRequest request, IGrainFactory grains) =>
            {
                var form = await request.FormAsync();
                var task = await StartAsync(new ChoreRequest(form.Line("chore"), form.Line("channel"), form.Line("video")), grains);
                return Results.Redirect(DownloadUrls.Download(task));
            })
            .RequireAuthorization(Policies.Admin);
    }

    private static async Task<string> StartAsync(ChoreRequest asked, IGrainFactory grains)
    {
        var chore = Enum.GetNames<Chore>().Contains(asked.Chore, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<Chore>(asked.Chore!, ignoreCase: true)
            : throw new BadHttpRequestException("chore must be one of: refresh, playlists, copies, comments.");
        if (asked.Limit is not null && (chore != Chore.Comments || asked.Limit is < 1 or > CommentDownload.Most))
        {
            throw new BadHttpRequestException($"limit is only for comments, and must be a number from 1 to {CommentDownload.Most}.");
        }

        var subject = asked switch
        {
            { Video: not null } when asked.Channel is not null || chore == Chore.Playlists => throw new BadHttpRequestException(
                "Name a channel or a video, not both; playlists belong to a channel."),
            { Video: { } id } => (await grains.VideoAsync(id)).Video.Title,
            { Channel: { } id } => (
                await Finding.FindAsync("channel", id, () =>
                    grains.Get<IChannelGrain>(id).GetPageAsync(VideoOrder.Newest, new Window(0, 1))))
                .Channel
                .Title,
            _ => null,
        };
        var request = Maintenance.Request(chore, subject, asked.Channel, asked.Video, asked.Limit);
        await grains.Get<IQueueGrain>().AddAsync(request);
        return request.Id;
    }
}
