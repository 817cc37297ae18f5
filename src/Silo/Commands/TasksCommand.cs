using System.CommandLine;
using Lada.Grains.Tasks;
using Lada.Web.Api;

namespace Lada.Silo.Commands;

internal static class TasksCommand
{
    private const int Shown = 20;

    public static Command Create() => ServerClient.Command("tasks", "List the running Lada's recent tasks.", async (server, _, cancel) =>
    {
        var tasks = await server.GetAsync<ApiList<TaskInfo>>($"/api/tasks?limit={Shown}", cancel);
        Console.WriteLine(Row("ID", "KIND", "STATE", "PROGRESS", "STARTED", "SUMMARY"));
        foreach (var task in tasks.Items)
        {
            Console.WriteLine(Row(
                task.Id,
                task.Kind,
                task.State.ToString().ToLowerInvariant(),
                $"{task.Progress:0%}",
                $"{task.CreatedAt.ToLocalTime():yyyy-MM-dd HH:mm}",
                task.Error ?? task.Summary));
        }
    });

    // Plain columns, one task a line, so that grep and awk can read them.
    private static string Row(string id, string kind, string state, string progress, string started, string? summary) =>
        $"{id,-12}  {kind,-8}  {state,-9}  {progress,8}  {started,-16}  {summary}";
}
