using System.CommandLine;
using Lada.Grains.Jobs;
using Lada.Grains.Platform.Text;
using Spectre.Console;

namespace Lada.Silo.Commands;

internal static class TaskFollower
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    /// <summary>Shows a task's progress until it ends, and fails unless it ends well. Ctrl+C leaves the task running.</summary>
    /// <param name="leavesWhenHeldUp">Does not wait for a retry, or for the queue to go on.</param>
    public static async Task FollowAsync(
        ServerClient server,
        string id,
        ParseResult given,
        CancellationToken cancel,
        bool leavesWhenHeldUp = false)
    {
        if (given.GetResult(SourceOptions.NoWait) is { Implicit: false })
        {
            Console.WriteLine($"Task {id}");
            return;
        }

        string? told = null;
        var last = Console.IsOutputRedirected
            ? await PollAsync(TellWhyItWaits)
            : await AnsiConsole.Progress()
                .AutoClear(true)
                .Columns(new ProgressBarColumn { Width = 20 }, new PercentageColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn())
                .StartAsync(display =>
                {
                    var bar = display.AddTask("Waiting for its turn", maxValue: 1);
                    return PollAsync(task => Show(task, bar));
                });
        var noun = last.Kind switch
        {
            "scan" or "import" or "sync" or "update" or "repair" => last.Kind,
            "verify" or "copy-check" => "check",
            _ => "download",
        };
        Console.WriteLine(last.State switch
        {
            TaskState.Done => last.Summary,
            TaskState.Cancelled => throw new OperatorException($"The {noun} was cancelled."),
            TaskState.Failed => throw new OperatorException($"The {noun} failed: {last.Error}"),
            _ => $"The {noun} goes on in the background. {HoldUpOf(last)}",
        });

        void TellWhyItWaits(TaskInfo task)
        {
            if (HoldUpOf(task) is { } reason && reason != told)
            {
                Console.Error.WriteLine(told = reason);
            }
        }

        async Task<TaskInfo> PollAsync(Action<TaskInfo> show)
        {
            while (true)
            {
                var task = await server.GetAsync<TaskInfo>($"/api/tasks/{id}", cancel);
                if (task.HasEnded() || (leavesWhenHeldUp && HoldUpOf(task) is not null))
                {
                    return task;
                }

                show(task);
                await Task.Delay(Pause, cancel);
            }
        }
    }

    private static string? HoldUpOf(TaskInfo task) =>
        task.Error is { } error ? $"It will be tried again: {error}"
        : task is { State: TaskState.Queued, Summary: { } summary } && summary.Contains(JobWording.HeldUp, StringComparison.Ordinal)
            ? summary
        : null;

    private static void Show(TaskInfo task, ProgressTask bar)
    {
        bar.Value = task.Progress;
        bar.Description = Prose.Line(HoldUpOf(task) ?? task.Summary) is { } text ? Markup.Escape(text) : bar.Description;
    }
}
