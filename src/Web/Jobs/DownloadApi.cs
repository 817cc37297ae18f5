using System.Text.Json;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Jobs;

internal static class DownloadApi
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static void MapDownloadApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Downloads", Policies.Admin);
        api.MapPost("/downloads", async (OrderRequest request, SourceRequests requests) => request is { Schedule: null, Paused: null }
                ? StartedTask.Answer(await requests.DownloadAsync(request.Kind, request.ToTyped()))
                : throw new BadHttpRequestException("A single download has no schedule and cannot be paused; only a source can."))
            .WithSummary("Downloads one video, or with the kind \"file\" one file.");
        api.MapGet("/downloads", async (string? state, [AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IJobListGrain>().ListAsync(StateNamed(state), range.ToWindow())).ToApi())
            .WithSummary("Lists downloads, newest first; the queued ones alone in the order of the queue.");
        api.MapGet("/downloads/{id}", FindAsync)
            .WithSummary("Gives a download with its speed, its time left, its attempts and its log.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapPost("/downloads/retry", async (IGrainFactory grains) =>
            {
                await grains.Get<IQueueGrain>().RetryAsync(id: null);
                return await grains.Get<IJobListGrain>().GetOverviewAsync();
            })
            .WithSummary("Queues all failed downloads again.");

        api.MapGet("/queue", (IGrainFactory grains) => grains.Get<IJobListGrain>().GetOverviewAsync())
            .WithSummary("Gives the queue's settings and counts, and why it waits if it does.");
        api.MapPatch("/queue", async (Dictionary<string, JsonElement> changes, SourceRequests requests, IGrainFactory grains) =>
            {
                await requests.ChangeQueueAsync(OrderRequest.AsTyped(changes));
                return await grains.Get<IJobListGrain>().GetOverviewAsync();
            })
            .WithSummary("Changes any of paused, atOnce, perHost, bandwidth and quietHours.");
    }

    public static async Task<DownloadInfo> FindAsync(string id, IGrainFactory grains)
    {
        var download = TaskApi.IsPossibleId(id) ? await grains.Get<IJobListGrain>().GetAsync(id) : null;
        if (download is null)
        {
            throw new BadHttpRequestException("There is no such download. Only the recent ones are kept.", StatusCodes.Status404NotFound);
        }

        return download with { Attempts = await TryListAttemptsAsync(id, grains) };
    }

    public static TaskState? StateNamed(string? name) =>
        string.IsNullOrEmpty(name) ? null
        : Enum.GetNames<TaskState>().Contains(name, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<TaskState>(name, ignoreCase: true)
        : throw new BadHttpRequestException("state must be one of: queued, running, done, failed, cancelled.");

    // The rest of a download comes from the database, and is wanted most when the silo that ran it has just died.
    private static async Task<List<AttemptRecord>?> TryListAttemptsAsync(string id, IGrainFactory grains)
    {
        try
        {
            return await RoleHint.CallAsync(Role.Fetch, grains.Get<IDownloadGrain>(id).ListAttemptsAsync).WaitAsync(Patience);
        }
        catch (Exception failure) when (Outages.IsPassing(failure))
        {
            return null;
        }
    }
}
