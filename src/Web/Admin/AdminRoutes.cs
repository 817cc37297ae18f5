using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Programs;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Admin.Backups;
using Lada.Web.Admin.Libraries;
using Lada.Web.Admin.Storage;
using Lada.Web.Jobs;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Admin;

internal sealed record AdminView(
    QueueSummary Queue,
    List<TaskInfo> Tasks,
    Paged<ScanProblem> Problems,
    Paging ProblemPages,
    List<RootUse> Roots,
    List<SiloReport> Silos,
    LibraryFindings Libraries,
    List<RazorSlice> Panels);

internal static class AdminRoutes
{
    private const int TasksShown = 4;
    private const int ProblemsPerPage = 100;

    public static void MapAdmin(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("/admin").RequireAuthorization(Policies.Admin);
        group.MapMethods("/", Verbs.Read, ShowAsync);
        group.MapPost("/scan", async (HttpRequest request, IGrainFactory grains) =>
        {
            await grains.Get<IScanGrain>().RequestAsync();
            return request.Back("/admin");
        });
        group.MapPost("/tasks/{id}/cancel", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            await TaskApi.CancelAsync(id, grains);
            return request.Back("/admin");
        });
        group.MapPost("/tasks/{id}/retry", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            await TaskApi.RetryAsync(id, grains);
            return request.Back("/admin");
        });
        group.MapQueuePages();
        group.MapSourcePages();
        group.MapAddPage();
        routes.MapLibraryPages();
        routes.MapFolderPicker();
        routes.ServiceProvider.GetRequiredService<SetupPages>().Map(routes);
        routes.MapPrograms();
        routes.MapDashboard();
        routes.MapBackup();
        routes.MapStorage();
        routes.MapOnlyHere();
        routes.MapApi("Cluster", Policies.Admin)
            .MapGet("/silos", async (SiloSurvey silos, [AsParameters] ListRange range) =>
                range.ToWindow().Over(await silos.ListAsync()).ToApi())
            .WithSummary("Lists the silos with their roles, health and load.");
    }

    /// <summary>A page with forms, whose parts marked data-live keep themselves up to date.</summary>
    public static Page Show(string title, RazorSlice body) => new(title, body) { Script = "live.js", HasForms = true };

    private static async Task<Page> ShowAsync(HttpContext http, IGrainFactory grains, ArchiveFiles archive, FetchPrograms programs)
    {
        var window = http.Request.PageWindow(ProblemsPerPage);
        var roots = RootUse.ListAsync(archive);
        var queue = QueuePages.SummarizeAsync(grains, programs);
        var silos = http.RequestServices.GetRequiredService<SiloSurvey>().ListAsync();
        var libraries = LibraryFindings.GetAsync(grains, http.RequestServices.GetRequiredService<LibraryReports>());
        var tasks = await grains.Get<IJobListGrain>().ListLocalAsync(new Window(0, TasksShown));
        var problems = await grains.Get<IScanGrain>().GetProblemsAsync(window);
        var panels = await Task.WhenAll(http.RequestServices.GetServices<Section>().Select(section => section.OnAdminPageAsync()));
        var isAnyHost = http.RequestServices.GetRequiredService<WebOptions>().Hosts.IsUncheckedSinceUpgrade;
        RazorSlice?[] notes = [await FileRoutes.MissingPanelAsync(grains), isAnyHost ? new Admin_HostsPanel() : null];
        var view = new AdminView(
            await queue,
            tasks.Items,
            problems,
            Paging.Of(problems.Total, window),
            await roots,
            await silos,
            await libraries,
            [.. panels.Concat(notes).OfType<RazorSlice>()]);
        return Show("Admin", new Admin_AdminPage { Model = view });
    }
}
