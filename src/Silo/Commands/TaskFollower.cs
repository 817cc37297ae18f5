using Lada.Grains.Tasks;
using Spectre.Console;

namespace Lada.Silo.Commands;

internal static class TaskFollower
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(150);

    /// <summary>Shows a task's progress until it ends, and fails unless it ends well. Ctrl+C leaves the task running.</summary>
    public static async Task FollowAsync(ServerClient server, string id, CancellationToken cancel)
    {
        var ended = Console.IsOutputRedirected
            ? await PollAsync(server, id, _ => { }, cancel)
            : await AnsiConsole.Progress()
                .AutoClear(true)
                .Columns(new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn())
                .StartAsync(display =>
                {
                    var bar = display.AddTask("Waiting for its turn", maxValue: 1);
                    return PollAsync(server, id, task => Show(task, bar), cancel);
                });
        Console.WriteLine(ended.State switch
        {
            TaskState.Done => ended.Summary,
            TaskState.Cancelled => throw new OperatorException($"The {ended.Kind} was cancelled."),
            _ => throw new OperatorException($"The {ended.Kind} failed: {ended.Error}"),
        });
    }

    private static void Show(TaskInfo task, ProgressTask bar)
    {
        bar.Value = task.Progress;
        bar.Description = task.Summary is null ? bar.Description : Markup.Escape(task.Summary);
    }

    private static async Task<TaskInfo> PollAsync(ServerClient server, string id, Action<TaskInfo> show, CancellationToken cancel)
    {
        while (true)
        {
            var task = await server.GetAsync<TaskInfo>($"/api/tasks/{id}", cancel);
            if (task.HasEnded())
            {
                return task;
            }

            show(task);
            await Task.Delay(Pause, cancel);
        }
    }
}
