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
        one.MapPost("/pause", async (string id, HttpRequest request, SourceRequests requests) =>
        {
            await requests.ChangeAsync(id, new TypedSettings(null, null, null, (await request.FormAsync()).Line("paused") == "true", []));
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/sync", async (string id, HttpRequest request, SourceRequests requests) =>
        {
            await requests.SyncAsync(id, isFull: (await request.FormAsync()).ContainsKey("full"));
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/retry", async (string id, HttpRequest request, SourceRequests requests) =>
        {
            await requests.RetryAsync(id);
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/remove", async (string id, SourceRequests requests) =>
        {
            await requests.RemoveAsync(id);
            return Results.Redirect(DownloadUrls.Sources);
        });
    }

    private static async Task<Page> ShowAsync(string id, SourceRequests requests, IGrainFactory grains)
    {
        // A new source can turn out to be one that was there before, while its page is still open.
        var view = await requests.FindAsync(await grains.Get<ISourceListGrain>().FindSuccessorAsync(id) ?? id);
        var source = view.Source;
        var settings = source.Settings;
        var fields = new TypedSettings(
            settings.Url, settings.Directory, source.Schedule, source.IsPaused, [.. settings.ShownRules()])
        {
            Library = settings.Library,
        };
        var failures = await grains.Get<IJobListGrain>().ListFailedOfAsync(source.Id, new Window(0, FailuresShown));
        return SourceForm.Show(
            new SourceFormView(requests.Kinds, requests.KindNamed(source.Kind), fields, view) { Failures = failures.Items });
    }

    private static async Task<IResult> ChangeAsync(string id, HttpRequest request, SourceRequests requests, SealedAddresses seals)
    {
        var source = await requests.FindAsync(id);
        var fields = SourceForm.Read(await request.FormAsync(), seals);
        var view = new SourceFormView(requests.Kinds, requests.KindNamed(source.Source.Kind), fields, source);
        return await SourceForm.SaveOrShowAsync(view, async () =>
        {
            await requests.ChangeAsync(id, view.Fields);
            return DownloadUrls.Sources;
        });
    }
}
