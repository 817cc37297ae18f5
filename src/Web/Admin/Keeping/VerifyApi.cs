using System.Text.Json.Serialization;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Admin.Keeping;

/// <param name="Waiting">The files that are new or changed, and have not been read yet.</param>
/// <param name="Rate">In bytes a second for each disk; 0 for no limit.</param>
/// <param name="CompletedAt">When every file had last been read.</param>
internal sealed record ApiScrub(
    int Files, long Bytes, int Waiting, int Damaged, string Schedule, long Rate, string? QuietHours, DateTimeOffset? NextRun,
    DateTimeOffset? CompletedAt)
{
    public static ApiScrub Of(ChecksumTotals totals, ScrubState scrub) => new(
        totals.Files, totals.Bytes, totals.Waiting, totals.Damaged, scrub.Settings.Schedule, scrub.Settings.Rate, scrub.Settings.QuietHours,
        scrub.NextRun, scrub.CompletedAt);
}

/// <param name="Rate">As in "50 MB/s", or "off".</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ScrubRequest(string? Schedule = null, string? Rate = null, string? QuietHours = null);

/// <param name="Path">A damaged file. With a folder it may be left out, for all of them.</param>
/// <param name="Folder">A backup folder on the server. Without one, the file is fetched again.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RepairRequest(string? Path = null, string? Folder = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AcceptRequest(string? Path = null);

/// <param name="Library">The id of the library that the folder is a copy of; null for the whole archive.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record CopyCheckRequest(string? Folder = null, string? Library = null);

/// <param name="Wasted">The bytes that all duplicates waste, and not only those listed.</param>
internal sealed record ApiDuplicates(List<DuplicateSet> Items, int Total, long Wasted);

internal static class VerifyApi
{
    private const string PlainText = "text/plain; charset=utf-8";

    public static void MapVerifyApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Checksums", Policies.Admin);
        api.MapPost("/verify", async (IGrainFactory grains) => StartedTask.Answer(await grains.Get<IScrubGrain>().VerifyAsync()))
            .WithSummary("Reads every file now, and compares it with its checksum or records the first one.");
        api.MapGet("/verify", async (IGrainFactory grains) =>
                ApiScrub.Of(await grains.Get<IChecksumsGrain>().GetTotalsAsync(), await grains.Get<IScrubGrain>().GetAsync()))
            .WithSummary("Counts the files that have checksums, and gives the scrub's settings.");
        api.MapPatch("/verify", async (ScrubRequest request, ChecksumRequests requests, IGrainFactory grains) =>
            {
                var scrub = await requests.ChangeAsync(request.Schedule, request.Rate, request.QuietHours);
                return ApiScrub.Of(await grains.Get<IChecksumsGrain>().GetTotalsAsync(), scrub);
            })
            .WithSummary("Changes the scrub's schedule, rate or quiet hours.");
        api.MapGet("/verify/problems", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IChecksumsGrain>().ListDamagedAsync(range.ToWindow())).ToApi())
            .WithSummary("Lists the damaged files, with the reasons.");
        api.MapPost("/verify/repair", async (RepairRequest request, ChecksumRequests requests) =>
                StartedTask.Answer(await requests.RepairAsync(request.Path, request.Folder)))
            .WithSummary("Fetches a damaged download again, or takes damaged files from a backup folder.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        api.MapPost("/verify/accept", async (AcceptRequest request, ChecksumRequests requests) =>
            {
                await requests.AcceptAsync(request.Path);
                return TypedResults.NoContent();
            })
            .WithSummary("Takes a damaged file, as it was last read, for the right one.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        api.MapGet("/verify/manifest", SendManifest)
            .WithSummary("Gives the checksums as `sha256sum -c` reads them, in the folder of the archive or of one library.")
            .Produces(StatusCodes.Status200OK, contentType: "text/plain");
        api.MapPost("/verify/copy", async (CopyCheckRequest request, ChecksumRequests requests) =>
                StartedTask.Answer(await requests.CheckCopyAsync(request.Folder, request.Library)))
            .WithSummary("Compares a backup copy with the checksums. The task fails unless the copy is whole.");
        api.MapGet("/verify/copy/problems", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IChecksumsGrain>().ListCopyProblemsAsync(range.ToWindow())).ToApi())
            .WithSummary("Lists what the last check of a backup copy has found missing or different there.");
        api.MapGet("/duplicates", async ([AsParameters] ListRange range, IGrainFactory grains) =>
            {
                var found = await grains.Get<IChecksumsGrain>().ListDuplicatesAsync(range.ToWindow());
                return new ApiDuplicates(found.Sets.Items, found.Sets.Total, found.Wasted);
            })
            .WithSummary("Lists the files that have the same bytes, those that waste the most first.");
    }

    private static IResult SendManifest(string? library, ChecksumRequests requests, ArchiveFiles archive, IGrainFactory grains)
    {
        var root = requests.RootOf(library);
        return Results.Stream(WriteAsync, PlainText, fileDownloadName: "SHA256SUMS");

        async Task WriteAsync(Stream body)
        {
            var after = "";
            while (await grains.Get<IChecksumsGrain>().ListManifestAsync(root, after) is [_, ..] lines)
            {
                await body.WriteAsync(lines.SelectMany(line => Manifests.LineOf(line, archive.Layout, root)).ToArray());
                after = lines[^1].Path;
            }
        }
    }
}
