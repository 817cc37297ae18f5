using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Jobs;

/// <summary>A misspelt field is refused, as ignoring it could fetch far more than was meant.</summary>
/// <param name="Rules">Strings, numbers, booleans or lists of them; null or "" stands for the default.</param>
/// <param name="Library">The id of the library to download into; "" takes the choice back.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record OrderRequest(
    string? Kind = null,
    string? Url = null,
    string? Directory = null,
    string? Schedule = null,
    bool? Paused = null,
    Dictionary<string, JsonElement>? Rules = null,
    string? Library = null)
{
    public static List<KeyValuePair<string, string>> AsTyped(Dictionary<string, JsonElement>? values) =>
    [
        .. (values ?? []).Select(value => KeyValuePair.Create(
            value.Key,
            value.Value.ValueKind == JsonValueKind.Array ? string.Join(", ", value.Value.EnumerateArray()) : value.Value.ToString())),
    ];

    public TypedSettings ToTyped() => new(Url, Directory, Schedule, Paused, AsTyped(Rules)) { Library = Library };
}

/// <param name="Url">With its login and most parameters masked.</param>
/// <param name="FailedCount">How many of its downloads stand failed now, from any sync.</param>
/// <param name="Library">The id of the library that it downloads into; null if none was chosen.</param>
internal sealed record ApiSource(
    string Id,
    string Kind,
    string Title,
    string Url,
    string? Directory,
    string Schedule,
    bool Paused,
    Dictionary<string, string> Rules,
    DateTimeOffset? LastRun,
    DateTimeOffset? NextRun,
    DownloadInfo? LastSync,
    int FailedCount,
    SourceStatus Status,
    string? Library)
{
    public static ApiSource Of(SourceView view)
    {
        var (source, settings) = (view.Source, view.Source.Settings);
        return new ApiSource(
            source.Id,
            source.Kind,
            view.Title,
            Secrets.Hide(settings.Url),
            settings.Directory,
            source.Schedule,
            source.IsPaused,
            settings.ShownRules(),
            source.LastRun,
            source.IsPaused ? null : source.NextRun,
            view.LastSync is { } sync ? sync with { Log = null } : null,
            view.FailedCount,
            view.Status(),
            settings.Library);
    }
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DetectionRequest(string? Url = null);

internal sealed record ApiKind(
    string Name, bool IsSource, bool TakesDirectory, List<ApiRule> Rules, IReadOnlyList<LibraryChoice> Libraries);

internal sealed record ApiRule(string Name, string Label, string Expected, string? Default);

internal static class SourceApi
{
    public static void MapSourceApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Sources", Policies.Admin);
        api.MapGet("/kinds", ([AsParameters] ListRange range, SourceRequests requests) =>
                range.ToWindow().Over(requests.Kinds).ToApi(Describe))
            .WithSummary("Lists the kinds of source and of single download, with their rules.");
        api.MapPost("/kinds/detect", (DetectionRequest request, SourceRequests requests) => requests.DetectAsync(request.Url))
            .WithSummary("Works out the kind of an address, and asks its site if need be. It adds nothing.");
        api.MapGet("/sources", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<ISourceListGrain>().ListAsync(range.ToWindow())).ToApi(ApiSource.Of))
            .WithSummary("Lists the sources by title.");
        api.MapPost("/sources", AddAsync)
            .WithSummary("Adds a source and begins its first sync. If the same is there already, it answers 200 with that one.")
            .Produces<ApiSource>(StatusCodes.Status201Created)
            .ProducesProblem(StatusCodes.Status409Conflict);

        var one = api.MapGroup("/sources/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", async (string id, SourceRequests requests) => ApiSource.Of(await requests.FindAsync(id)))
            .WithSummary("Gives a source with its last sync.");
        one.MapPatch("", async (string id, OrderRequest change, SourceRequests requests) =>
                ApiSource.Of(await requests.ChangeAsync(id, change.ToTyped())))
            .WithSummary("Changes the given fields and rules of a source.");
        one.MapDelete("", async (string id, SourceRequests requests) =>
            {
                await requests.RemoveAsync(id);
                return TypedResults.NoContent();
            })
            .WithSummary("Removes a source and what it has queued. Its files stay.");
        one.MapPost("/sync", async (string id, bool? full, SourceRequests requests) =>
                StartedTask.Answer(await requests.SyncAsync(id, full ?? false)))
            .WithSummary("Checks a source now. The task ends when the downloads that it started have.");
        one.MapPost("/retry", async (string id, SourceRequests requests) =>
            {
                await requests.RetryAsync(id);
                return ApiSource.Of(await requests.FindAsync(id));
            })
            .WithSummary("Queues the failed downloads of a source again.");
        one.MapGet("/failures", async (string id, [AsParameters] ListRange range, SourceRequests requests, IGrainFactory grains) =>
            {
                var source = (await requests.FindAsync(id)).Source;
                return (await grains.Get<IJobListGrain>().ListFailedOfAsync(source.Id, range.ToWindow())).ToApi();
            })
            .WithSummary("Lists the downloads that failedCount counts.");
    }

    private static async Task<IResult> AddAsync(OrderRequest request, SourceRequests requests)
    {
        var (view, isNew) = await requests.SubscribeAsync(request.Kind, request.ToTyped());
        return isNew ? Results.Created($"/api/sources/{view.Source.Id}", ApiSource.Of(view)) : Results.Ok(ApiSource.Of(view));
    }

    private static ApiKind Describe(IRequestKind kind) => new(
        kind.Name,
        kind is ISourceKind,
        kind.TakesDirectory,
        [.. kind.Rules.Select(rule => new ApiRule(rule.Name, rule.Label, rule.Expected, rule.Default))],
        kind.Libraries);
}
