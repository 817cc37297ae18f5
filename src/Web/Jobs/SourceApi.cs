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
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record OrderRequest(
    string? Kind = null,
    string? Url = null,
    string? Directory = null,
    string? Schedule = null,
    bool? Paused = null,
    Dictionary<string, JsonElement>? Rules = null)
{
    public static List<KeyValuePair<string, string>> AsTyped(Dictionary<string, JsonElement>? values) =>
    [
        .. (values ?? []).Select(value => KeyValuePair.Create(
            value.Key,
            value.Value.ValueKind == JsonValueKind.Array ? string.Join(", ", value.Value.EnumerateArray()) : value.Value.ToString())),
    ];

    public TypedOrder ToTyped() => new(Url, Directory, Schedule, Paused, AsTyped(Rules));
}

/// <param name="Url">With its login and most parameters masked.</param>
/// <param name="FailedCount">How many of its downloads stand failed now, from any sync.</param>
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
    SourceStatus Status)
{
    public static ApiSource Of(SourceView view)
    {
        var (source, order) = (view.Source, view.Source.Order);
        return new ApiSource(
            source.Id,
            source.Kind,
            view.Title,
            Secrets.Hide(order.Url),
            order.Directory,
            source.Schedule,
            source.IsPaused,
            order.ShownRules(),
            source.LastRun,
            source.IsPaused ? null : source.NextRun,
            view.LastSync is { } sync ? sync with { Log = null } : null,
            view.FailedCount,
            view.Status());
    }
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DetectionRequest(string? Url = null);

internal sealed record ApiKind(string Name, bool IsSource, bool TakesDirectory, List<ApiRule> Rules);

internal sealed record ApiRule(string Name, string Label, string Expected, string? Default);

internal static class SourceApi
{
    public static void MapSourceApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Sources", Policies.Admin);
        api.MapGet("/kinds", ([AsParameters] ListRange range, Ordering orders) => range.ToWindow().Over(orders.Kinds).ToApi(Describe))
            .WithSummary("Lists the kinds of source and of single download, with their rules.");
        api.MapPost("/kinds/detect", (DetectionRequest request, Ordering orders) => orders.DetectAsync(request.Url))
            .WithSummary("Works out the kind of an address, and asks its site if need be. It adds nothing.");
        api.MapGet("/sources", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<ISourceListGrain>().ListAsync(range.ToWindow())).ToApi(ApiSource.Of))
            .WithSummary("Lists the sources by title.");
        api.MapPost("/sources", AddAsync)
            .WithSummary("Adds a source and begins its first sync. If the same is there already, it answers 200 with that one.")
            .Produces<ApiSource>(StatusCodes.Status201Created)
            .ProducesProblem(StatusCodes.Status409Conflict);

        var one = api.MapGroup("/sources/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", async (string id, Ordering orders) => ApiSource.Of(await orders.FindAsync(id)))
            .WithSummary("Gives a source with its last sync.");
        one.MapPatch("", async (string id, OrderRequest change, Ordering orders) =>
                ApiSource.Of(await orders.ChangeAsync(id, change.ToTyped())))
            .WithSummary("Changes the given fields and rules of a source.");
        one.MapDelete("", async (string id, Ordering orders) =>
            {
                await orders.RemoveAsync(id);
                return TypedResults.NoContent();
            })
            .WithSummary("Removes a source and what it has queued. Its files stay.");
        one.MapPost("/sync", async (string id, bool? full, Ordering orders) =>
                StartedTask.Answer(await orders.SyncAsync(id, full ?? false)))
            .WithSummary("Checks a source now. The task ends when the downloads that it started have.");
        one.MapPost("/retry", async (string id, Ordering orders) =>
            {
                await orders.RetryAsync(id);
                return ApiSource.Of(await orders.FindAsync(id));
            })
            .WithSummary("Queues the failed downloads of a source again.");
        one.MapGet("/failures", async (string id, [AsParameters] ListRange range, Ordering orders, IGrainFactory grains) =>
            {
                var source = (await orders.FindAsync(id)).Source;
                return (await grains.Get<IDownloadListGrain>().ListFailedOfAsync(source.Id, range.ToWindow())).ToApi();
            })
            .WithSummary("Lists the downloads that failedCount counts.");
    }

    private static async Task<IResult> AddAsync(OrderRequest request, Ordering orders)
    {
        var (view, isNew) = await orders.SubscribeAsync(request.Kind, request.ToTyped());
        return isNew ? Results.Created($"/api/sources/{view.Source.Id}", ApiSource.Of(view)) : Results.Ok(ApiSource.Of(view));
    }

    private static ApiKind Describe(IOrderKind kind) => new(
        kind.Name,
        kind is ISourceKind,
        kind.TakesDirectory,
        [.. kind.Rules.Select(rule => new ApiRule(rule.Name, rule.Label, rule.Expected, rule.Default))]);
}
