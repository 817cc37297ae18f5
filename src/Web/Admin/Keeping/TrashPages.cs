using Lada.Grains.Jobs;
using Lada.Grains.Library.Retention;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Keeping;

internal sealed record TrashPageView(TrashView Trash, Paging Paging, List<TaskInfo> Tasks);

internal static class TrashPages
{
    public static void MapTrashPages(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(KeepingUrls.Trash).RequireAuthorization(Policies.Admin);
        group.MapMethods("", Verbs.Read, ShowAsync);
        group.MapPost("/{id}/restore", async (string id, TrashRequests requests) =>
        {
            await requests.RestoreAsync(id);
            return Results.Redirect(KeepingUrls.Trash);
        });
        group.MapPost("/{id}/purge", async (string id, TrashRequests requests) =>
        {
            await requests.PurgeAsync(id);
            return Results.Redirect(KeepingUrls.Trash);
        });
        group.MapPost("/empty", async (TrashRequests requests) =>
        {
            await requests.EmptyAsync();
            return Results.Redirect(KeepingUrls.Trash);
        });
    }

    private static async Task<Page> ShowAsync(HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(KeepingRoutes.PageSize);
        var allTasks = await KeepingRoutes.ListTasksAsync(grains);
        var tasks = KeepingRoutes.LatestOf(allTasks, DeleteTask.Kind, RetentionTask.Kind, PurgeTask.Kind);
        var trash = await grains.Get<ITrashListGrain>().ListAsync(window);
        var view = new TrashPageView(trash, Paging.Of(trash.Entries.Total, window), tasks);
        return KeepingRoutes.Show("Trash", new Admin_Keeping_TrashPage { Model = view });
    }
}
