using System.CommandLine;
using Lada.Web.Api;
using Lada.Web.Downloads;
using Lada.Web.Tasks;

namespace Lada.Silo.Commands;

internal static class AddCommand
{
    private static readonly Argument<string> Kind = new("KIND")
    {
        Description = "youtube, podcast, lecture, osm, rsync, http-mirror, git or apod to subscribe; video or file for one download",
    };


    private static readonly Argument<string> Url = new("URL")
    {
        Description = "Or - to read it from the standard input, if it holds a login",
    };

    public static Command Create() =>
        ServerClient
            .Command("add", "Have the running Lada subscribe to a source, or download one thing.", RunAsync)
            .With(Kind, Url, OrderOptions.Directory, OrderOptions.Schedule, OrderOptions.Rule, OrderOptions.NoWait);

    private static async Task RunAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var kinds = (await server.GetAsync<ApiList<ApiKind>>("/api/kinds", cancel)).Items;
        var kind = kinds.Find(known => known.Name.Equals(given.GetValue(Kind), StringComparison.OrdinalIgnoreCase))
            ?? throw new OperatorException($"KIND must be one of: {string.Join(", ", kinds.Select(known => known.Name))}.");
        var url = given.GetValue(Url) is "-" ? await Console.In.ReadLineAsync(cancel) : given.GetValue(Url);
        var order = given.Order() with { Kind = kind.Name, Url = url };
        string? task;
        if (kind.IsSource)
        {
            var source = await server.PostAsync<ApiSource>("/api/sources", cancel, order);
            Console.WriteLine($"Source {source.Id}: {source.Url}");
            task = source.LastSync?.Id;
        }
        else
        {
            task = (await server.PostAsync<StartedTask>("/api/downloads", cancel, order)).Task;
        }

        // A source is added whether or not its site answers today.
        await (task is null ? Task.CompletedTask : TaskFollower.FollowAsync(server, task, given, cancel, leavesWhenHeldUp: kind.IsSource));
    }
}
