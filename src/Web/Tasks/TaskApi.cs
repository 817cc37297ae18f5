using Lada.Grains.Storage;
using Lada.Grains.Tasks;
using Lada.Web.Access;
using Lada.Web.Api;
using Lada.Web.Shell;

namespace Lada.Web.Tasks;

internal sealed record StartedTask(string Task);

internal static class TaskApi
{
    public static void MapTaskApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Tasks", Policies.Admin);
        api.MapGet("/tasks", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<ITaskListGrain>().ListAsync(range.ToWindow())).ToApi())
            .WithSummary("Lists the recent tasks, newest first.");
        api.MapGet("/tasks/{id}", (string id, IGrainFactory grains) => AnswerAsync(id, grains, task => task.GetAsync()))
            .WithSummary("Gives a task's state and progress.")
            .Produces<TaskInfo>()
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapPost("/tasks/{id}/cancel", (string id, IGrainFactory grains) => AnswerAsync(id, grains, task => task.CancelAsync()))
            .WithSummary("Stops a task. One that has ended stays as it is.")
            .Produces<TaskInfo>()
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    public static async Task<TaskInfo?> AskAsync(string id, IGrainFactory grains, Func<ITaskGrain, Task<TaskInfo?>> ask) =>
        id.Length <= 64 && id.All(char.IsAsciiLetterOrDigit) ? await ask(grains.Get<ITaskGrain>(id)) : null;

    private static async Task<IResult> AnswerAsync(string id, IGrainFactory grains, Func<ITaskGrain, Task<TaskInfo?>> ask) =>
        await AskAsync(id, grains, ask) is { } task
            ? Results.Ok(task)
            : Failure.NotFound("There is no such task. Only the recent ones are kept.");
}
