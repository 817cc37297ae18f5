using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Jobs;

internal sealed record StartedTask(string Task)
{
    public static Accepted<StartedTask> Answer(string task) => TypedResults.Accepted($"/api/tasks/{task}", new StartedTask(task));
}

/// <summary>Scans, imports and downloads under one shape.</summary>
internal static class TaskApi
{
    private const int DeepestOffset = 10_000;

    public static void MapTaskApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Tasks", Policies.Admin);
        api.MapGet("/tasks", ListAsync).WithSummary("Lists the recent scans, imports, syncs and downloads, newest first.");

        var one = api.MapGroup("/tasks/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", FindAsync).WithSummary("Gives a task's state and progress.");
        one.MapPost("/cancel", CancelAsync).WithSummary("Stops a task, or dismisses a failed download. One that is done stays as it is.");
        one.MapPost("/retry", RetryAsync).WithSummary("Puts a failed, cancelled or waiting download first in the queue.");
    }

    public static bool IsPossibleId(string id) => id.Length <= 64 && id.All(char.IsAsciiLetterOrDigit);

    public static async Task<TaskInfo> CancelAsync(string id, IGrainFactory grains)
    {
        await FindAsync(id, grains);
        await (IsDownload(id) ? grains.Get<IQueueGrain>().CancelAsync(id) : grains.Get<ITaskGrain>(id).CancelAsync());
        return await FindAsync(id, grains);
    }

    public static async Task<TaskInfo> RetryAsync(string id, IGrainFactory grains)
    {
        var task = await FindAsync(id, grains);
        await (IsDownload(id) ? grains.Get<IQueueGrain>().RetryAsync(id) : throw new BadHttpRequestException($"Start a new {task.Kind}."));
        return await FindAsync(id, grains);
    }

    private static bool IsDownload(string id) => id.Length == JobRequest.IdLength;

    private static async Task<TaskInfo> FindAsync(string id, IGrainFactory grains) =>
        IsDownload(id) ? (await DownloadApi.FindAsync(id, grains)).ToTask()
        : (IsPossibleId(id) ? await grains.Get<ITaskGrain>(id).GetAsync() : null)
            ?? throw new BadHttpRequestException("There is no such task. Only the recent ones are kept.", StatusCodes.Status404NotFound);

    // Two lists are merged, so all that comes before the page has to be read.
    private static async Task<ApiList<TaskInfo>> ListAsync([AsParameters] ListRange range, IGrainFactory grains)
    {
        var window = range.ToWindow();
        var upToIt = window.Offset <= DeepestOffset
            ? new Window(0, window.Offset + window.Limit)
            : throw new BadHttpRequestException($"offset can be at most {DeepestOffset:N0} here; /api/downloads goes further.");
        var tasks = await grains.Get<ITaskListGrain>().ListAsync(upToIt);
        var downloads = await grains.Get<IDownloadListGrain>().ListAsync(state: null, upToIt);
        var merged = tasks.Items.Concat(downloads.Items.Select(download => download.ToTask())).OrderByDescending(task => task.CreatedAt);
        return new ApiList<TaskInfo>(window.Over([.. merged]).Items, tasks.Total + downloads.Total);
    }
}
