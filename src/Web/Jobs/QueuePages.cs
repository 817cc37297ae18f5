using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Programs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Admin;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Jobs;

/// <summary>The downloads' share of /admin.</summary>
/// <param name="Active">Those that run, then the next few.</param>
internal sealed record QueueSummary(
    QueueOverview Overview,
    List<DownloadInfo> Active,
    List<DownloadInfo> Failed,
    Paged<SourceView> Sources,
    List<SiloPrograms> Programs);

/// <param name="State">Null for those that run or wait.</param>
internal sealed record QueueView(QueueOverview Overview, TaskState? State, List<DownloadInfo> Downloads, Paging Paging);

/// <summary>The queue, and one download with its log.</summary>
internal static class QueuePages
{
    private const int PageSize = 50;
    private const int RowsOnAdminPage = 5;

    public static void MapQueuePages(this RouteGroupBuilder admin)
    {
        admin.MapMethods("/downloads", Verbs.Read, ShowAsync);
        admin.MapPost("/downloads", ChangeAsync);
        admin.MapPost("/downloads/retry", async (HttpRequest request, IGrainFactory grains) =>
        {
            await grains.Get<IQueueGrain>().RetryAsync(id: null);
            return request.Back("/admin");
        });
        admin.MapMethods("/downloads/{id}", Verbs.Read, async (string id, IGrainFactory grains) =>
        {
            var download = await DownloadApi.FindAsync(id, grains);
            return AdminRoutes.Show(download.Title, new Jobs_DownloadPage { Model = download });
        });
    }

    public static async Task<QueueSummary> SummarizeAsync(IGrainFactory grains, FetchPrograms fetchPrograms)
    {
        var (list, few) = (grains.Get<IJobListGrain>(), new Window(0, RowsOnAdminPage));
        var overview = await list.GetOverviewAsync();
        var (active, failed) = (ActiveAsync(list, few), list.ListAsync(TaskState.Failed, few));
        var sources = grains.Get<ISourceListGrain>().ListAsync(few);
        var programs = await fetchPrograms.ListAsync();
        return new QueueSummary(overview, (await active).Items, (await failed).Items, await sources, programs);
    }

    private static async Task<Paged<DownloadInfo>> ActiveAsync(IJobListGrain list, Window window)
    {
        var running = window.Offset == 0 ? (await list.ListAsync(TaskState.Running, Window.Everything)).Items : [];
        var queued = await list.ListAsync(TaskState.Queued, window);
        return queued with { Items = [.. running.Concat(queued.Items).DistinctBy(download => download.Id)] };
    }

    private static async Task<Page> ShowAsync(HttpRequest request, IGrainFactory grains)
    {
        var (list, window) = (grains.Get<IJobListGrain>(), request.PageWindow(PageSize));
        var state = DownloadApi.StateNamed(request.Text("state"));
        var downloads = await (state is null ? ActiveAsync(list, window) : list.ListAsync(state, window));

        // The list shrinks by itself, so a page past its end is empty and no mistake.
        var paging = Paging.Of(Math.Max(downloads.Total, window.Offset + 1), window);
        var view = new QueueView(await list.GetOverviewAsync(), state, downloads.Items, paging);
        return AdminRoutes.Show("Downloads", new Jobs_QueuePage { Model = view });
    }

    private static async Task<IResult> ChangeAsync(HttpRequest request, SourceRequests requests)
    {
        var form = await request.FormAsync();
        await requests.ChangeQueueAsync(
            form.Keys.Where(name => !name.StartsWith('_')).ToDictionary(name => name, name => form.Line(name) ?? ""));
        return request.Back(DownloadUrls.Queue);
    }
}
