using System.CommandLine;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

internal static class SourcesCommand
{
    private static readonly Argument<string> Id = new("ID") { Description = "A source, as `lada sources` lists it" };

    private static readonly Option<string> Url = new("--url") { HelpName = "URL", Description = "Its new address" };

    public static Command Create() => ServerClient.Command("sources", "List the running Lada's sources, or change one.", ListAsync).With(
        Change("edit", "Change its address, library, schedule or rules.", given => given.Order() with { Url = given.GetValue(Url) })
            .With(Url, SourceOptions.Directory, SourceOptions.Library, SourceOptions.Schedule, SourceOptions.Rule),
        Change("pause", "Stop checking it, and hold what it has queued.", _ => new OrderRequest(Paused: true)),
        Change("resume", "End its pause.", _ => new OrderRequest(Paused: false)),
        ServerClient.Command("retry", "Queue its failed downloads again.", RetryAsync).With(Id),
        ServerClient.Command("remove", "Remove it and what it has queued. Its files stay.", RemoveAsync).With(Id));

    private static async Task ListAsync(ServerClient server, ParseResult given, CancellationToken cancel) =>
        Print(await server.ListAsync<ApiSource>("/api/sources", cancel));

    private static Command Change(string name, string description, Func<ParseResult, OrderRequest> change) => ServerClient
        .Command(name, description, async (server, given, cancel) =>
            Print([await server.SendAsync<ApiSource>(HttpMethod.Patch, PathOf(given), change(given), cancel)]))
        .With(Id);

    private static async Task RetryAsync(ServerClient server, ParseResult given, CancellationToken cancel) =>
        Print([await server.PostAsync<ApiSource>($"{PathOf(given)}/retry", cancel)]);

    private static async Task RemoveAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        await server.SendAsync<object>(HttpMethod.Delete, PathOf(given), content: null, cancel);
        Console.WriteLine("The source is removed. Its files stay.");
    }

    private static string PathOf(ParseResult given) => $"/api/sources/{Uri.EscapeDataString(given.GetRequiredValue(Id))}";

    private static void Print(List<ApiSource> sources)
    {
        Console.WriteLine(Row("ID", "KIND", "LAST RUN", "RESULT", "NEXT RUN", "TITLE AND RULES"));
        foreach (var source in sources)
        {
            var rules = source.Rules.Select(rule => $"{rule.Key}={rule.Value}").Prepend($"schedule={source.Schedule}");
            if (source.Library is not null)
            {
                rules = rules.Append($"library={source.Library}");
            }

            Console.WriteLine(Row(
                source.Id,
                source.Kind,
                Moment(source.LastRun),
                ResultOf(source),
                source.Paused ? "paused" : Moment(source.NextRun),
                $"{source.Title} ({string.Join("; ", rules)})"));
        }
    }

    private static string ResultOf(ApiSource source) => source switch
    {
        { FailedCount: > 0 } => $"{source.FailedCount:N0} failed",
        { Status: SourceStatus.Syncing } => "running",
        { Status: SourceStatus.NotChecked, LastSync.State: TaskState.Done } => "outdated",
        _ => source.LastSync?.State.ToString().ToLowerInvariant() ?? "-",
    };

    private static string Moment(DateTimeOffset? moment) => moment is { } known ? $"{known.ToLocalTime():yyyy-MM-dd HH:mm}" : "-";

    private static string Row(string id, string kind, string last, string result, string next, string title) =>
        $"{id,-12}  {kind,-8}  {last,-16}  {result,-9}  {next,-16}  {title}";
}
