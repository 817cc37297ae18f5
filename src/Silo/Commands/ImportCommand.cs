using System.CommandLine;
using Lada.Web.Imports;
using Lada.Web.Tasks;

namespace Lada.Silo.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var kind = new Argument<string>("KIND") { Description = "What they hold: sponsorblock, opml, git, osm, osm-diff or osm-water" };
        var files = new Argument<string[]>("FILE") { Description = "Files on the server's machine", Arity = ArgumentArity.OneOrMore };
        var command = ServerClient.Command("import", "Have the running Lada import files.", async (server, given, cancel) =>
        {
            // The server has another working folder.
            var paths = given.GetRequiredValue(files).Select(file => Path.Combine(Environment.CurrentDirectory, file));
            var started = await server.PostAsync<StartedTask>("/api/imports", cancel, new ImportRequest(given.GetValue(kind), [.. paths]));
            await TaskFollower.FollowAsync(server, started.Task, given, cancel);
        });
        return command.With(kind, files);
    }
}
