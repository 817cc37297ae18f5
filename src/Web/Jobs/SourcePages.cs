using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Admin;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Jobs;

/// <summary>The list of sources, and the page of one.</summary>
internal static class SourcePages
{
    private const int PageSize = 50;
    private const int FailuresShown = 20;

    public static void MapSourcePages(this RouteGroupBuilder admin)
    {
        admin.MapMethods("/sources", Verbs.Read, async (HttpRequest request, IGrainFactory grains) =>
        {
            var window = request.PageWindow(PageSize);
            var sources = await grains.Get<ISourceListGrain>().ListAsync(window);
            return AdminRoutes.Show("Sources", new Jobs_SourcesPage { Model = (sources, Paging.Of(sources.Total, window)) });
        });

        var one = admin.MapGroup("/sources/{id}");
        one.MapMethods("", Verbs.Read, ShowAsync);
        one.MapPost("", ChangeAsync);
        one.MapPost("/pause", async (string id, HttpRequest request, Ordering orders) =>
        {
            await orders.ChangeAsync(id, new TypedOrder(null, null, null, (await request.FormAsync()).Line("paused") == "true", []));
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/sync", async (string id, HttpRequest request, Ordering orders) =>
        {
            await orders.SyncAsync(id, isFull: (await request.FormAsync()).ContainsKey("full"));
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/retry", async (string id, HttpRequest request, Ordering orders) =>
        {
            await orders.RetryAsync(id);
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/remove", async (string id, Ordering orders) =>
        {
            await orders.RemoveAsync(id);
            return Results.Redirect(DownloadUrls.Sources);
        });
    }

    private static async Task<Page> ShowAsync(string id, Ordering orders, IGrainFactory grains)
    {
        // A new source can turn out to be one that was there before, while its page is still open.
        var view = await orders.FindAsync(await grains.Get<ISourceListGrain>().FindSuccessorAsync(id) ?? id);
        var source = view.Source;
        var order = source.Order;
        var fields = new TypedOrder(order.Url, order.Directory, source.Schedule, source.IsPaused, [.. order.ShownRules()]);
        var failures = await grains.Get<IDownloadListGrain>().ListFailedOfAsync(source.Id, new Window(0, FailuresShown));
        return OrderForm.Show(new OrderView(orders.Kinds, orders.KindNamed(source.Kind), fields, view) { Failures = failures.Items });
    }

    private static async Task<IResult> ChangeAsync(string id, HttpRequest request, Ordering orders, SealedAddresses seals)
    {
        var source = await orders.FindAsync(id);
        var fields = OrderForm.Read(await request.FormAsync(), seals);
        var view = new OrderView(orders.Kinds, orders.KindNamed(source.Source.Kind), fields, source);
        return await OrderForm.SaveOrShowAsync(view, async () =>
        {
            await orders.ChangeAsync(id, view.Fields);
            return DownloadUrls.Sources;
        });
    }
}
