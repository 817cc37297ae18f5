using System.Text.Json;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Jobs;

internal static class DownloadApi
{
    public static void MapDownloadApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Downloads", Policies.Admin);
        api.MapPost("/downloads", async (OrderRequest request, SourceRequests requests) => request is { Schedule: null, Paused: null }
                ? StartedTask.Answer(await requests.DownloadAsync(request.Kind, request.ToTyped()))
                : throw new BadHttpRequestException("A single download has no schedule and cannot be paused; only a source can."))
            .WithSummary("Downloads one video, or with the kind \"file\" one file.");
        api.MapGet("/downloads", async (string? state, [AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IDownloadListGrain>().ListAsync(StateNamed(state), range.ToWindow())).ToApi())
            .WithSummary("Lists downloads, newest first; the queued ones alone in the order of the queue.");
        api.MapGet("/downloads/{id}", FindAsync)
            .WithSummary("Gives a download with its speed, its time left and its log.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapPost("/downloads/retry", async (IGrainFactory grains) =>
            {
                await grains.Get<IQueueGrain>().RetryAsync(id: null);
                return await grains.Get<IDownloadListGrain>().GetOverviewAsync();
            })
            .WithSummary("Queues all failed downloads again.");

        api.MapGet("/queue", (IGrainFactory grains) => grains.Get<IDownloadListGrain>().GetOverviewAsync())
            .WithSummary("Gives the queue's settings and counts, and why it waits if it does.");
        api.MapPatch("/queue", async (Dictionary<string, JsonElement> changes, SourceRequests requests, IGrainFactory grains) =>
            {
                await requests.ChangeQueueAsync(OrderRequest.AsTyped(changes));
                return await grains.Get<IDownloadListGrain>().GetOverviewAsync();
            })
            .WithSummary("Changes any of paused, atOnce, perHost, bandwidth and quietHours.");
    }

    public static async Task<DownloadInfo> FindAsync(string id, IGrainFactory grains) =>
        (TaskApi.IsPossibleId(id) ? await grains.Get<IDownloadListGrain>().GetAsync(id) : null)
        ?? throw new BadHttpRequestException("There is no such download. Only the recent ones are kept.", StatusCodes.Status404NotFound);

    public static TaskState? StateNamed(string? name) =>
        string.IsNullOrEmpty(name) ? null
        : Enum.GetNames<TaskState>().Contains(name, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<TaskState>(name, ignoreCase: true)
        : throw new BadHttpRequestException("state must be one of: queued, running, done, failed, cancelled.");
}
