using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Jobs;

internal sealed record StartedTask(string Task)
{
    public static Accepted<StartedTask> Answer(string task) => TypedResults.Accepted($"/api/tasks/{task}", new StartedTask(task));
}

/// <summary>Every job of the queue under one shape: scans, imports, syncs and downloads.</summary>
internal static class TaskApi
{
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
        await grains.Get<IQueueGrain>().CancelAsync(id);
        return await FindAsync(id, grains);
    }

    public static async Task<TaskInfo> RetryAsync(string id, IGrainFactory grains)
    {
        var task = await FindAsync(id, grains);
        if (await grains.Get<IJobListGrain>().GetAsync(id) is null)
        {
            throw new BadHttpRequestException($"Start a new {task.Kind}.");
        }

        await grains.Get<IQueueGrain>().RetryAsync(id);
        return await FindAsync(id, grains);
    }

    private static async Task<TaskInfo> FindAsync(string id, IGrainFactory grains)
    {
        var task = IsPossibleId(id) ? await grains.Get<IJobListGrain>().GetTaskAsync(id) : null;
        return task
            ?? throw new BadHttpRequestException("There is no such task. Only the recent ones are kept.", StatusCodes.Status404NotFound);
    }

    private static async Task<ApiList<TaskInfo>> ListAsync([AsParameters] ListRange range, IGrainFactory grains) =>
        (await grains.Get<IJobListGrain>().ListTasksAsync(range.ToWindow())).ToApi();
}
