using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Storage;

/// <summary>What is gone from its site, and the list with which rsync copies it.</summary>
internal static class OnlyHereRoutes
{
    public const string Home = "/admin/only-here";
    public const string Paths = "/api/only-here/paths";
    public const string Command = $"rsync -aL --from0 --files-from={ListName} / /mnt/backup/";

    private const string ListName = "only-here.list";
    private const string ListType = "application/octet-stream";
    private const int ItemsPerPage = 100;

    public static void MapOnlyHere(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods(Home, Verbs.Read, ShowAsync).RequireAuthorization(Policies.Admin);
        var api = routes.MapApi("Storage", Policies.Admin);
        api.MapGet("/only-here", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                new ApiOnlyHere(await grains.Get<IOnlyHereGrain>().ListAsync(range.ToWindow())))
            .WithSummary("Lists the videos, episodes and lectures that are gone from their sites and have a file here.");
        api.MapGet("/only-here/paths", DownloadAsync)
            .WithSummary("Gives their files and sidecars as absolute paths, each ended by a zero byte, for `rsync --from0 --files-from`.")
            .Produces(StatusCodes.Status200OK, contentType: ListType);
    }

    private static async Task<Page> ShowAsync(HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(ItemsPerPage);
        var list = await grains.Get<IOnlyHereGrain>().ListAsync(window);
        var body = new Admin_Storage_OnlyHerePage { Model = (list, Paging.Of(list.Items.Total, window)) };
        return StorageRoutes.Show("Only here", body);
    }

    private static async Task<IResult> DownloadAsync(HttpResponse response, IGrainFactory grains, ArchiveFiles archive)
    {
        var list = await CopyList.WriteAsync(archive, await grains.Get<IOnlyHereGrain>().ListFilesAsync());
        response.Headers.CacheControl = "no-store";
        return Results.File(list, ListType, ListName);
    }
}
