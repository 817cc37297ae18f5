using System.CommandLine;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

internal static class SyncCommand
{
    private static readonly Argument<string?> Id = new("ID")
    {
        Description = "A source, as `lada sources` lists it [default: all that are not paused]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Full = new("--full") { Description = "Look at every entry, and not only the newest" };

    public static Command Create() =>
        ServerClient.Command("sync", "Have the running Lada check sources now, and download what is new.", RunAsync)
            .With(Id, Full, SourceOptions.NoWait);

    private static async Task RunAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var ids = given.GetValue(Id) is { } id
            ? [id]
            : (await server.ListAsync<ApiSource>("/api/sources", cancel)).FindAll(source => !source.Paused).ConvertAll(source => source.Id);
        if (ids.Count == 0)
        {
            Console.WriteLine("There is no source to sync; `lada add` adds one.");
        }

        var tasks = new List<string>();
        foreach (var source in ids)
        {
            var path = $"/api/sources/{Uri.EscapeDataString(source)}/sync?full={given.GetValue(Full)}";
            tasks.Add((await server.PostAsync<StartedTask>(path, cancel)).Task);
        }

        // One that fails does not hide how the others went.
        var failures = new List<string>();
        foreach (var (source, task) in ids.Zip(tasks))
        {
            try
            {
                await TaskFollower.FollowAsync(server, task, given, cancel);
                await TellOfFailuresAsync(server, source, cancel);
            }
            catch (OperatorException failure)
            {
                failures.Add(failure.Message);
            }
        }

        if (failures.Count > 0)
        {
            throw new OperatorException(string.Join('\n', failures.Distinct()));
        }
    }

    // A sync knows only the downloads that it has started itself.
    private static async Task TellOfFailuresAsync(ServerClient server, string id, CancellationToken cancel)
    {
        var source = await server.GetAsync<ApiSource>($"/api/sources/{Uri.EscapeDataString(id)}", cancel);
        if (source.FailedCount > 0)
        {
            Console.WriteLine($"{source.Title}: {source.FailedCount:N0} failed in all; `lada sources retry {id}` tries again.");
        }
    }
}
