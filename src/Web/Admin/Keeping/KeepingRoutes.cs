using Lada.Grains.Jobs;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Admin.Keeping;

/// <summary>The pages and calls for checksums, repairs, deleting and retention rules. All are for admins.</summary>
internal static class KeepingRoutes
{
    public const int PageSize = 50;

    private const int TasksShown = 3;

    public static void MapKeeping(this IEndpointRouteBuilder routes)
    {
        routes.MapVerifyApi();
        routes.MapChecksumPages();
        routes.MapTrashApi();
        routes.MapTrashPages();
        routes.MapDeletePages();
        routes.MapRetentionApi();
        routes.MapRetentionPages();
    }

    public static Page Show(string title, RazorSlice body) => AdminRoutes.Show(title, body) with { Styles = ["keeping.css"] };

    /// <summary>The newest first.</summary>
    public static async Task<List<TaskInfo>> ListTasksAsync(IGrainFactory grains) =>
        (await grains.Get<IJobListGrain>().ListLocalAsync(Window.Everything)).Items;

    public static List<TaskInfo> LatestOf(List<TaskInfo> tasks, params string[] kinds) =>
        [.. tasks.Where(task => kinds.Contains(task.Kind)).Take(TasksShown)];
}
