using System.Text.Json.Serialization;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Admin.Keeping;

/// <summary>What passes any one limit is deleted. Null sets no such limit.</summary>
/// <param name="KeepDays">From the download on.</param>
/// <param name="KeepSize">As in "20 GB".</param>
/// <param name="FinishedBy">The accounts that must all have finished an item.</param>
/// <param name="DeleteIrreplaceable">Also deletes what is not known to be still upstream.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ApiRetention(
    int? KeepNewest = null,
    int? KeepDays = null,
    string? KeepSize = null,
    int? DaysAfterFinished = null,
    List<string>? FinishedBy = null,
    bool DeleteIrreplaceable = false)
{
    public TypedRetention ToTyped() =>
        new($"{KeepNewest}", $"{KeepDays}", KeepSize, $"{DaysAfterFinished}", FinishedBy ?? [], DeleteIrreplaceable);
}

/// <param name="Kept">How many items lie within the limits.</param>
/// <param name="Halt">Why no rule deletes anything for now; null if they do.</param>
internal sealed record ApiRetentionPreview(long Size, List<ApiDeletion> Removed, List<ApiDeletion> Spared, int Kept, string? Halt);

internal static class RetentionApi
{
    public static void MapRetentionApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Sources", Policies.Admin)
            .MapGroup("/sources/{id}/retention")
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("", GetAsync).WithSummary("Gives a source's retention rule. With none, every limit is null.");
        api.MapPost("/preview", PreviewAsync).WithSummary("Says what a rule would delete now, and what it would spare. It saves nothing.");
        api.MapPut("", async (string id, ApiRetention rule, RetentionRequests requests) =>
            {
                var source = (await requests.FindAsync(id)).Source;
                return StartedTask.Answer(await requests.SaveAsync(source, await requests.ReadAsync(rule.ToTyped())));
            })
            .WithSummary("Saves a source's retention rule, and applies it.");
        api.MapDelete("", async (string id, RetentionRequests requests) =>
            {
                await requests.RemoveAsync((await requests.FindAsync(id)).Source);
                return TypedResults.NoContent();
            })
            .WithSummary("Removes a source's retention rule, so that it keeps everything.");
    }

    private static async Task<ApiRetention> GetAsync(string id, RetentionRequests requests)
    {
        if ((await requests.FindAsync(id)).Source.Retention is not { } rule)
        {
            return new ApiRetention();
        }

        var typed = TypedRetention.Of(rule, await requests.ListAccountsAsync());
        var size = rule.KeepBytes is null ? null : typed.KeepSize;
        return new ApiRetention(rule.KeepNewest, rule.KeepDays, size, rule.DaysAfterFinished, typed.FinishedBy, rule.DeletesIrreplaceable);
    }

    private static async Task<ApiRetentionPreview> PreviewAsync(string id, ApiRetention rule, RetentionRequests requests)
    {
        var source = (await requests.FindAsync(id)).Source;
        var preview = await requests.PreviewAsync(source, await requests.ReadAsync(rule.ToTyped()));
        return new ApiRetentionPreview(
            preview.Removed.Sum(one => one.Size),
            preview.Removed.ConvertAll(ApiDeletion.Of),
            preview.Spared.ConvertAll(ApiDeletion.Of),
            preview.Kept,
            preview.Halt);
    }
}
