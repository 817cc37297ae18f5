using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Library.Corrections;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Library.Corrections;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record JoinRequest(
    [property: Description("The item that becomes part of this one.")] string? Item = null,
    [property: Description("versions or parts.")] string? Grouping = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SplitRequest([property: Description("The paths of the files that leave.")] List<string>? Files = null);

internal static class CorrectionApi
{
    public static void MapCorrectionApi(this IEndpointRouteBuilder routes)
    {
        var one = routes.MapApi("Corrections", Policies.Admin)
            .MapGroup("/items/{item}")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict);
        one.MapPatch("", CorrectAsync)
            .WithSummary("Corrects an item's title, year, date, season, episode, grouping and the like. Null returns to what was scanned.");
        one.MapGet("/corrections", ListAsync).WithSummary("Gives what has been corrected of an item.");
        one.MapMethods("/poster", Verbs.SetOrClear, SetPosterAsync)
            .WithMetadata(PosterUploads.SizeLimit)
            .WithSummary("PUT takes a picture as its poster or thumbnail. DELETE returns to the scanned one.");
        one.MapPost("/join", JoinAsync).WithSummary("Makes another item's files versions or further parts of this one.");
        one.MapPost("/split", SplitAsync).WithSummary("Makes some of its files an item of their own, and gives that.");
    }

    private static async Task<ApiItemInFull> CorrectAsync(
        string item, Dictionary<string, JsonElement> changes, ItemEdits edits, IGrainFactory grains)
    {
        var found = (await grains.ItemAsync(item)).Item;
        var typed = CorrectionFields.ReadJson(changes);
        var regroups = typed.Remove(ItemEdits.GroupingField, out var grouping);
        var correction = await edits.ReadAsync(found, typed);
        if (regroups)
        {
            await edits.RegroupAsync(found, ItemEdits.ReadGrouping(found, grouping));
            found = (await grains.ItemAsync(item)).Item;
        }

        if (typed.Count > 0)
        {
            await edits.SaveAsync(found, new CorrectionChange(correction));
        }

        return new ApiItemInFull(await grains.ItemAsync(item));
    }

    private static async Task<Dictionary<string, object>> ListAsync(string item, ItemEdits edits, IGrainFactory grains)
    {
        var found = (await grains.ItemAsync(item)).Item;
        return CorrectionFields.ToApi(await edits.GetAsync(found), CorrectionFields.Of(found.Kind));
    }

    private static async Task<NoContent> SetPosterAsync(
        string item, HttpRequest request, ItemEdits edits, PosterUploads posters, IGrainFactory grains)
    {
        var found = (await grains.ItemAsync(item)).Item;
        await edits.SaveAsync(found, await posters.ReadRequestAsync(request, await edits.GetAsync(found)));
        return TypedResults.NoContent();
    }

    private static async Task<ApiItemInFull> JoinAsync(string item, JoinRequest request, ItemEdits edits, IGrainFactory grains)
    {
        await edits.JoinAsync((await grains.ItemAsync(item)).Item, request.Item, request.Grouping);
        return new ApiItemInFull(await grains.ItemAsync(item));
    }

    private static async Task<ApiItemInFull> SplitAsync(string item, SplitRequest request, ItemEdits edits, IGrainFactory grains)
    {
        var separated = await edits.SplitAsync(await grains.ItemAsync(item), request.Files ?? []);
        return new ApiItemInFull(await grains.ItemAsync(separated));
    }
}
