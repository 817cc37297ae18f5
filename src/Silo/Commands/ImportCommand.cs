using System.CommandLine;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var kind = new Argument<string>("KIND")
        {
            Description = "What they hold: sponsorblock, opml, git, osm, osm-diff, osm-water or wikilangs",
        };
        var languages = new Option<string[]>("--languages") { Description = "For wikilangs: keep only the links to these, such as de,fr" };
        var files = new Argument<string[]>("FILE") { Description = "Files on the server's machine", Arity = ArgumentArity.OneOrMore };
        var command = ServerClient.Command("import", "Have the running Lada import files.", async (server, given, cancel) =>
        {
            // The server has another working folder.
            var paths = given.GetRequiredValue(files).Select(file => Path.Combine(Environment.CurrentDirectory, file));
            var request = new ImportRequest(given.GetValue(kind), [.. paths], [.. given.GetValue(languages) ?? []]);
            var started = await server.PostAsync<StartedTask>("/api/imports", cancel, request);
            await TaskFollower.FollowAsync(server, started.Task, given, cancel);
        });
        return command.With(kind, files, languages);
    }
}
