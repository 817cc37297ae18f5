using Lada.Grains.Features.Youtube;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube;

internal static class ChannelPages
{
    public static async Task<Page> ShowAsync(string id, HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(ListPages.PageSize);
        var view = await grains.ChannelAsync(id, request, window);
        var isAdmin = request.HttpContext.User.IsInRole(Policies.Admin);

        // Only an admin's page asks the one list of sources, so that it lies on the path of no ordinary page.
        var sources = isAdmin ? await ListSourcesAsync(view, grains) : null;
        var content = new Features_Youtube_ChannelPage { Model = (view, Paging.Of(view.Videos.Total, window), sources) };
        return new Page(view.Channel.Title, content) { HasForms = isAdmin };
    }

    // A source that has had no check yet must be found too, or the page would offer to subscribe a second time.
    private static async Task<List<SourceView>> ListSourcesAsync(ChannelView view, IGrainFactory grains)
    {
        var ids = await grains.Get<IChannelGrain>(view.Channel.Id).AdoptSourcesAsync(view.Details.Handle);
        var sources = await Task.WhenAll(ids.Select(grains.Get<ISourceListGrain>().GetAsync));
        return [.. sources.OfType<SourceView>()];
    }
}
