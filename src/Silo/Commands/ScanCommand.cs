using System.CommandLine;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

internal static class ScanCommand
{
    public static Command Create() => ServerClient.Command(
        "scan",
        "Have the running Lada look for new, changed and missing files.",
        async (server, given, cancel) =>
        {
            var started = await server.PostAsync<StartedTask>("/api/scan", cancel);
            await TaskFollower.FollowAsync(server, started.Task, given, cancel);
        });
}
