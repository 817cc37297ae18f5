using System.ComponentModel;
using System.Text.Json.Serialization;
using Lada.Grains.Library.Libraries;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Library.Libraries;

internal sealed record ApiLibrary(
    string Id,
    string Kind,
    string Name,
    [property: Description("Its folder on the server.")] string Path,
    [property: Description("The patterns of what a scan leaves out.")] string[] Exclude,
    [property: Description("Whether an admin may delete files in it that Lada did not make.")] bool MayDelete,
    [property: Description("Where its files are served.")] string Url,
    LibraryOrigin Origin,
    [property: Description("Overlaps with other libraries, and silos that lack its folder.")] List<string> Problems);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record LibraryRequest(
    string? Kind = null, string? Name = null, string? Path = null, string?[]? Exclude = null, bool? MayDelete = null)
{
    public LibraryChoices ToChoices() => LibraryEdits.ChoicesOf(Name, Path, Exclude, MayDelete);
}

internal static class LibraryApi
{
    public static void MapLibraryApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Libraries", Policies.Admin);
        api.MapGet("/libraries", async (LibraryReports reports, [AsParameters] ListRange range) =>
                range.ToWindow().Over(await reports.ListAsync()).ToApi(ToApi))
            .WithSummary("Lists the libraries, the default ones first.");
        api.MapPost("/libraries", AddAsync)
            .WithSummary("Adds a library, and starts a scan.")
            .ProducesProblem(StatusCodes.Status409Conflict);

        var one = api.MapGroup("/libraries/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", (string id, LibraryEdits edits, LibraryReports reports) => DescribeAsync(edits.Get(id), reports))
            .WithSummary("Gives a library.");
        one.MapPatch("", ChangeAsync)
            .WithSummary("Changes a library's name, folder, patterns or mayDelete.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        one.MapDelete("", RemoveAsync)
            .WithSummary("Removes a library. Its files stay on the disk, and its marks are kept in case it is added again.")
            .ProducesProblem(StatusCodes.Status409Conflict);
    }

    private static ApiLibrary ToApi(LibraryReport report)
    {
        var library = report.Library;
        return new ApiLibrary(
            library.Id,
            library.Kind,
            library.Name,
            library.Folder,
            library.Exclude,
            library.MayDelete,
            DataUrls.Folder(library.Root),
            library.Origin,
            report.Problems);
    }

    private static async Task<ApiLibrary> DescribeAsync(MediaLibrary library, LibraryReports reports) =>
        ToApi(await reports.GetAsync(library));

    private static async Task<Created<ApiLibrary>> AddAsync(LibraryRequest request, LibraryEdits edits, LibraryReports reports)
    {
        var library = await edits.AddAsync(request.Kind, request.ToChoices());
        return TypedResults.Created($"/api/libraries/{library.Id}", await DescribeAsync(library, reports));
    }

    private static async Task<ApiLibrary> ChangeAsync(
        string id, LibraryRequest request, LibraryEdits edits, LibraryReports reports)
    {
        if (request.Kind is not null && LibraryEdits.KindOf(request.Kind) != edits.Get(id).Kind)
        {
            throw new BadHttpRequestException("A library keeps its kind. Remove it, and add its folder again.");
        }

        return await DescribeAsync(await edits.ChangeAsync(id, request.ToChoices()), reports);
    }

    private static async Task<NoContent> RemoveAsync(string id, LibraryEdits edits)
    {
        await edits.RemoveAsync(id);
        return TypedResults.NoContent();
    }
}
