using System.Text.Json.Serialization;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Jobs;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Admin.Keeping;

/// <param name="Path">Where its main file was.</param>
/// <param name="Size">Of all its files.</param>
/// <param name="Files">Where they all were.</param>
internal sealed record ApiTrashEntry(
    string Id, string Path, long Size, string Reason, DateTime PurgeAt, DateTime DeletedAt, string Title, string[] Items, string[] Files)
{
    public static ApiTrashEntry Of(TrashEntry entry) =>
        new(entry.Id, entry.Paths[0], entry.Size, entry.Reason, entry.PurgeAt, entry.DeletedAt, entry.Title, entry.Items, entry.Paths);
}

/// <param name="Channel">The id of a channel, for all its videos and its own files.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DeleteRequest(List<string?>? Items = null, string? Channel = null);

/// <param name="Refusal">Why it stays; null if it goes.</param>
internal sealed record ApiDeletion(
    string Title, List<string> Items, List<string> Files, long Size, Replaceability Upstream, string? Refusal)
{
    public static ApiDeletion Of(Deletion one) => new(one.Title, one.Items, one.Paths, one.Size, one.Replaceability, one.Refusal);
}

/// <param name="Size">Of what would go.</param>
/// <param name="IrreplaceableSize">Of that part of it which is not known to be still upstream.</param>
internal sealed record ApiDeletionPreview(long Size, long IrreplaceableSize, List<ApiDeletion> Removed, List<ApiDeletion> Spared)
{
    public static ApiDeletionPreview Of(DeletionSummary plan) => new(
        plan.Size,
        plan.Irreplaceable.Sum(one => one.Size),
        plan.Allowed.ConvertAll(ApiDeletion.Of),
        plan.Refused.ConvertAll(ApiDeletion.Of));
}

internal static class TrashApi
{
    public static void MapTrashApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Trash", Policies.Admin);
        api.MapDelete("/items/{item}", async (string item, HttpContext http, IGrainFactory grains, TrashRequests requests) =>
            {
                await requests.DeleteAsync((await grains.ItemAsync(item)).Item.Id, TrashRequests.ReasonFor(http));
                return TypedResults.NoContent();
            })
            .WithSummary("Moves an item's files to the trash. Those that Lada did not make need a library with mayDelete.")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict);
        api.MapGet("/trash", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<ITrashListGrain>().ListAsync(range.ToWindow())).Entries.ToApi(ApiTrashEntry.Of))
            .WithSummary("Lists what is in the trash, the latest first.");
        api.MapPost("/trash/preview", async (DeleteRequest request, IGrainFactory grains) =>
                ApiDeletionPreview.Of(await Selections.PlanAsync(grains, await ListItemsAsync(request, grains))))
            .WithSummary("Says what deleting some items or a channel would move, and what of it cannot be fetched again.");
        api.MapPost("/trash", async (DeleteRequest request, HttpContext http, IGrainFactory grains) =>
            {
                var items = await ListItemsAsync(request, grains);
                var selection = new Selection(items, TrashRequests.ReasonFor(http), LibraryOf(request), request.Channel);
                return StartedTask.Answer(await grains.EnqueueAsync(DeleteTask.Request(selection)));
            })
            .WithSummary("Moves some items or a channel to the trash. The task fails if any of them has to stay.");
        api.MapDelete("/trash", async (TrashRequests requests) => StartedTask.Answer(await requests.EmptyAsync()))
            .WithSummary("Deletes all that is in the trash for good.");

        var one = api.MapGroup("/trash/{id}").ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        one.MapPost("/restore", async (string id, TrashRequests requests) =>
            {
                await requests.RestoreAsync(id);
                return TypedResults.NoContent();
            })
            .WithSummary("Puts an entry's files back. Its item has its id, ticks and positions again.");
        one.MapDelete("", async (string id, TrashRequests requests) =>
            {
                await requests.PurgeAsync(id);
                return TypedResults.NoContent();
            })
            .WithSummary("Deletes an entry for good.");
    }

    private static string? LibraryOf(DeleteRequest request) => request.Channel is null ? null : LibraryKinds.Youtube;

    private static async Task<List<string>> ListItemsAsync(DeleteRequest request, IGrainFactory grains)
    {
        var named = request.Items ?? [];
        var items = await Selections.ListAsync(grains, named, LibraryOf(request), request.Channel);
        var plans = await grains.Get<ITrashListGrain>().PlanAsync([.. named.OfType<string>()]);
        if (named.Except(plans.SelectMany(plan => plan.Items)).FirstOrDefault() is { } unknown)
        {
            throw new BadHttpRequestException($"There is no item {unknown} that has a file.", StatusCodes.Status404NotFound);
        }

        return items.Count > 0 ? items : throw new BadHttpRequestException("Name some items, or a channel that has videos.");
    }
}
