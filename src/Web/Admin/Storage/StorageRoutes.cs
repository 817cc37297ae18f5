using Lada.Grains.Jobs;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Admin.Storage;

internal sealed record StorageView(DiskSurvey Survey, Paged<ParentSize> Largest, Paging Pages);

/// <summary>What takes the space, and when each disk will be full.</summary>
internal static class StorageRoutes
{
    public const string Home = "/admin/storage";

    private const int ParentsPerPage = 25;

    public static void MapStorage(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods(Home, Verbs.Read, ShowAsync).RequireAuthorization(Policies.Admin);
        routes.MapApi("Storage", Policies.Admin)
            .MapGet("/storage", DescribeAsync)
            .WithSummary("Gives each disk with its libraries and its forecast, and a page of the largest channels, podcasts and series.");
    }

    public static Page Show(string title, RazorSlice body) => new(title, body) { Styles = ["storage.css"], HasForms = true };

    private static async Task<Page> ShowAsync(HttpRequest request, IGrainFactory grains, ArchiveFiles archive, DownloadOptions options)
    {
        var window = request.PageWindow(ParentsPerPage);
        var survey = SurveyAsync(grains, archive, options);
        var largest = await grains.Get<IStorageGrain>().ListLargestAsync(window);
        var view = new StorageView(await survey, largest, Paging.Of(largest.Total, window));
        return Show("Storage", new Admin_Storage_StoragePage { Model = view });
    }

    private static async Task<ApiStorage> DescribeAsync(
        [AsParameters] ListRange range, IGrainFactory grains, ArchiveFiles archive, DownloadOptions options)
    {
        var largest = grains.Get<IStorageGrain>().ListLargestAsync(range.ToWindow());
        return new ApiStorage(await SurveyAsync(grains, archive, options), await largest);
    }

    private static async Task<DiskSurvey> SurveyAsync(IGrainFactory grains, ArchiveFiles archive, DownloadOptions options) =>
        await DiskSurvey.TakeAsync(archive, options, await grains.Get<IStorageGrain>().ListRootsAsync());
}
