using System.CommandLine;
using Lada.Grains.Jobs;
using Lada.Web.Platform.Api;

namespace Lada.Silo.Commands;

internal static class TasksCommand
{
    private const int Shown = 20;

    private static readonly Argument<string> Id = new("ID") { Description = "A task, as `lada tasks` lists it" };

    private static readonly Option<string> State = new("--state")
    {
        HelpName = "STATE",
        Description = "Only the downloads that are queued, running, done, failed or cancelled",
    };

    public static Command Create() => ServerClient.Command("tasks", "List the running Lada's tasks, or act on one.", ListAsync).With(
        State,
        ServerClient.Command("show", "Show a task with its log.", ShowAsync).With(Id),
        ServerClient.Command("cancel", "Stop a task, or dismiss a failed download.", CancelAsync).With(Id),
        ServerClient.Command("retry", "Try a download again now; with the ID all, every one that has failed.", RetryAsync)
            .With(Id, SourceOptions.NoWait));

    // What runs is listed even where a long queue is newer.
    private static async Task ListAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var state = given.GetValue(State);
        var downloads = await server.GetAsync<ApiList<DownloadInfo>>(
            $"/api/downloads?state={Uri.EscapeDataString(state ?? "running")}",
            cancel);
        var recent = state is null ? (await server.GetAsync<ApiList<TaskInfo>>($"/api/tasks?limit={Shown}", cancel)).Items : [];
        Print(downloads.Items.Select(download => download.ToTask()).Concat(recent).DistinctBy(task => task.Id));
    }

    private static async Task ShowAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var task = await server.GetAsync<TaskInfo>(PathOf(given), cancel);
        Print([task]);
        if (task.Log is { } log)
        {
            Console.WriteLine($"\n{log}");
        }
    }

    private static async Task CancelAsync(ServerClient server, ParseResult given, CancellationToken cancel) =>
        Print([await server.PostAsync<TaskInfo>($"{PathOf(given)}/cancel", cancel)]);

    private static async Task RetryAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        if (given.GetValue(Id) == "all")
        {
            await server.PostAsync<QueueOverview>("/api/downloads/retry", cancel);
            Console.WriteLine("All failed downloads are queued again.");
            return;
        }

        await TaskFollower.FollowAsync(server, (await server.PostAsync<TaskInfo>($"{PathOf(given)}/retry", cancel)).Id, given, cancel);
    }

    private static string PathOf(ParseResult given) => $"/api/tasks/{Uri.EscapeDataString(given.GetRequiredValue(Id))}";

    private static void Print(IEnumerable<TaskInfo> tasks)
    {
        Console.WriteLine(Row("ID", "KIND", "STATE", "PROGRESS", "STARTED", "SUMMARY"));
        foreach (var task in tasks)
        {
            Console.WriteLine(Row(
                task.Id,
                task.Kind,
                task.State.ToString().ToLowerInvariant(),
                $"{task.Progress:0%}",
                $"{task.CreatedAt.ToLocalTime():yyyy-MM-dd HH:mm}",
                task is { Error: not null, Summary: not null } ? $"{task.Summary}: {task.Error}" : task.Error ?? task.Summary));
        }
    }

    // Plain columns, one task a line, so that grep and awk can read them.
    private static string Row(string id, string kind, string state, string progress, string started, string? summary) =>
        $"{id,-24}  {kind,-11}  {state,-9}  {progress,8}  {started,-16}  {summary}";
}
