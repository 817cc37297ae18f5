using Lada.Grains.Archive;
using Lada.Grains.Archive.Scanning;
using Lada.Grains.Storage;
using Lada.Grains.Tasks;
using Lada.Web.Access;
using Lada.Web.Catalogue;
using Lada.Web.Shell;
using Lada.Web.Tasks;
using RazorSlices;

namespace Lada.Web.Admin;

internal sealed record AdminView(
    List<TaskInfo> Tasks,
    Paged<ScanProblem> Problems,
    Paging ProblemPages,
    List<RootUse> Roots,
    List<RazorSlice> Panels);

internal static class AdminRoutes
{
    private const int TasksShown = 6;
    private const int ProblemsPerPage = 100;

    public static void MapAdmin(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("/admin").RequireAuthorization(Policies.Admin);
        group.MapMethods("/", Verbs.Read, ShowAsync);
        group.MapPost("/scan", async (IGrainFactory grains) =>
        {
            await grains.Get<IScanGrain>().RequestAsync();
            return Results.Redirect("/admin");
        });
        group.MapPost("/tasks/{id}/cancel", async (string id, IGrainFactory grains) =>
        {
            await TaskApi.AskAsync(id, grains, task => task.CancelAsync());
            return Results.Redirect("/admin");
        });
        routes.MapDashboard();
    }

    private static async Task<Page> ShowAsync(HttpContext http, IGrainFactory grains, ArchiveFiles archive)
    {
        var window = http.Request.PageWindow(ProblemsPerPage);
        var tasks = await grains.Get<ITaskListGrain>().ListAsync(new Window(0, TasksShown));
        var problems = await grains.Get<IScanGrain>().GetProblemsAsync(window);
        var panels = await http.RequestServices.GetServices<Section>().GatherAsync(section => section.OnAdminPageAsync());
        var view = new AdminView(
            tasks.Items,
            problems,
            Paging.Of(problems.Total, window),
            RootUse.Of(archive),
            await CatalogueRoutes.MissingPanelAsync(grains) is { } missing ? [.. panels, missing] : panels);
        return new Page("Admin", new Admin_AdminPage { Model = view }) { Script = "tasks.js", HasForms = true };
    }
}
