using Lada.Grains.Jobs;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Repair;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Keeping;

/// <param name="Libraries">Those that hold something.</param>
internal sealed record ChecksumsView(
    ChecksumTotals Totals, ScrubState Scrub, Paged<DamagedFile> Damaged, Paging Paging, List<MediaLibrary> Libraries)
{
    public required List<TaskInfo> Readings { get; init; }

    public required List<TaskInfo> Repairs { get; init; }

    /// <summary>Null if no backup copy has been checked lately.</summary>
    public required TaskInfo? CopyCheck { get; init; }

    public required Paged<CopyProblem> CopyProblems { get; init; }
}

internal static class ChecksumPages
{
    private const int CopyProblemsShown = 20;

    public static void MapChecksumPages(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(KeepingUrls.Checksums).RequireAuthorization(Policies.Admin);
        group.MapMethods("", Verbs.Read, ShowAsync);
        group.MapPost("/verify", async (IGrainFactory grains) =>
        {
            await grains.Get<IScrubGrain>().VerifyAsync();
            return Results.Redirect(KeepingUrls.Checksums);
        });
        group.MapPost("/settings", async (HttpRequest request, ChecksumRequests requests) =>
        {
            var form = await request.FormAsync();
            await requests.ChangeAsync(form["schedule"].ToString(), form["rate"].ToString(), form["quietHours"].ToString());
            return Results.Redirect(KeepingUrls.Checksums);
        });
        group.MapPost("/accept", async (HttpRequest request, ChecksumRequests requests) =>
        {
            await requests.AcceptAsync(PathIn(await request.FormAsync()));
            return Results.Redirect(KeepingUrls.Checksums);
        });
        group.MapPost("/refetch", async (HttpRequest request, ChecksumRequests requests) =>
        {
            var task = await requests.RepairAsync(PathIn(await request.FormAsync()), folder: null);
            return Results.Redirect(DownloadUrls.Download(task));
        });
        group.MapPost("/repair", async (HttpRequest request, ChecksumRequests requests) =>
        {
            await requests.RepairAsync(path: null, (await request.FormAsync())["folder"].ToString());
            return Results.Redirect(KeepingUrls.Checksums);
        });
        group.MapPost("/copy", async (HttpRequest request, ChecksumRequests requests) =>
        {
            var form = await request.FormAsync();
            await requests.CheckCopyAsync(form["folder"], form["library"]);
            return Results.Redirect($"{KeepingUrls.Checksums}#copy");
        });
        routes.MapMethods(KeepingUrls.Duplicates, Verbs.Read, ShowDuplicatesAsync).RequireAuthorization(Policies.Admin);
    }

    // The page escapes it, since a browser would change a line break in a field.
    private static string PathIn(IFormCollection form) => Uri.UnescapeDataString(form["path"].ToString());

    private static async Task<Page> ShowAsync(HttpRequest request, IGrainFactory grains, LibraryReports reports)
    {
        var checksums = grains.Get<IChecksumsGrain>();
        var window = request.PageWindow(KeepingRoutes.PageSize);

        // The tasks are asked first, so that the counts beside one that has ended are its final ones.
        var tasks = await KeepingRoutes.ListTasksAsync(grains);
        var readings = KeepingRoutes.LatestOf(tasks, VerifyTask.ByHand, VerifyTask.Scrub, VerifyTask.NewFiles);
        var repairs = KeepingRoutes.LatestOf(tasks, BackupRepairTask.Kind);
        var copyChecks = KeepingRoutes.LatestOf(tasks, CopyCheckTask.Kind);
        var damaged = await checksums.ListDamagedAsync(window);
        var libraries = (await reports.ListAsync(countsItems: false)).Where(report => report.IsInUse).Select(report => report.Library);
        var scrub = await grains.Get<IScrubGrain>().GetAsync();
        var view = new ChecksumsView(await checksums.GetTotalsAsync(), scrub, damaged, Paging.Of(damaged.Total, window), [.. libraries])
        {
            Readings = readings,
            Repairs = [.. repairs.Take(1)],
            CopyCheck = copyChecks.FirstOrDefault(),
            CopyProblems = await checksums.ListCopyProblemsAsync(new Window(0, CopyProblemsShown)),
        };
        return KeepingRoutes.Show("Checksums", new Admin_Keeping_ChecksumsPage { Model = view });
    }

    private static async Task<Page> ShowDuplicatesAsync(HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(KeepingRoutes.PageSize);
        var duplicates = await grains.Get<IChecksumsGrain>().ListDuplicatesAsync(window);
        var totals = await grains.Get<IChecksumsGrain>().GetTotalsAsync();
        var page = new Admin_Keeping_DuplicatesPage { Model = (duplicates, Paging.Of(duplicates.Sets.Total, window), totals.Waiting) };
        return KeepingRoutes.Show("Duplicates", page);
    }
}
