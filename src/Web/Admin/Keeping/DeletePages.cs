using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Keeping;

/// <summary>A page of a channel's, a series' or an album's items, to choose from.</summary>
/// <param name="WasSentEmpty">The admin has gone on with nothing ticked.</param>
internal sealed record ChoiceView(ItemFamily Family, List<Deletion> Deletions, Paging Paging, bool WasSentEmpty);

/// <param name="Items">Those that were named one by one.</param>
/// <param name="Family">The channel, series or album that they are of; null if that is not known.</param>
/// <param name="IsWholeFamily">All of that is to be deleted.</param>
internal sealed record ConfirmView(DeletionSummary Plan, List<string> Items, ItemFamily? Family, bool IsWholeFamily);

/// <summary>Deleting takes three steps: choosing, seeing what would go, and confirming.</summary>
internal static class DeletePages
{
    // Their ids must fit into an address.
    private const int ChoicesPerPage = 100;

    public static void MapDeletePages(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods(KeepingUrls.Delete, Verbs.Read, ShowAsync).RequireAuthorization(Policies.Admin);
        routes.MapPost(KeepingUrls.Delete, DeleteAsync).RequireAuthorization(Policies.Admin);
    }

    private static async Task<IResult> ShowAsync(HttpRequest request, IGrainFactory grains)
    {
        if (request.Text("beside") is { } item)
        {
            var around = await Finding.FindAsync("item", item, () => grains.Get<ITrashListGrain>().FindFamilyAsync(item));
            return Results.Redirect(KeepingUrls.DeleteAmong(around.Library, around.Parent));
        }

        var library = request.Text("library");
        var parent = request.Query["parent"].ToString();
        var named = await Selections.ListAsync(grains, ItemsIn(request.Query["item"]), library: null, parent: null);
        if (library is null || (named.Count > 0 && !request.Switch("all")))
        {
            var family = named.Count > 0 ? await grains.Get<ITrashListGrain>().FindFamilyAsync(named[0]) : null;
            return await ConfirmAsync(grains, named, named, family);
        }

        var all = await Selections.ListAsync(grains, [], library, parent);
        var whole = new ItemFamily(library, parent, all.Count);
        if (request.Switch("all") || all.Count == 0)
        {
            return await ConfirmAsync(grains, all, named: [], whole);
        }

        var window = request.PageWindow(ChoicesPerPage);
        var paging = Paging.Of(all.Count, window);
        var deletions = await grains.Get<ITrashListGrain>().PlanAsync(window.Over(all).Items);
        var view = new ChoiceView(whole, deletions, paging, WasSentEmpty: request.Switch("chosen"));
        return KeepingRoutes.Show("Choose what to delete", new Admin_Keeping_ChoicePage { Model = view });
    }

    // One box can stand for several items, such as the tracks of one file.
    private static IEnumerable<string> ItemsIn(IEnumerable<string?> values) =>
        values.SelectMany(value => (value ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static async Task<Page> ConfirmAsync(IGrainFactory grains, List<string> items, List<string> named, ItemFamily? family)
    {
        var plan = await Selections.PlanAsync(grains, items);
        if (plan is { Allowed: [], Refused: [] })
        {
            throw new BadHttpRequestException("There is nothing here that has a file to delete.", StatusCodes.Status404NotFound);
        }

        var view = new ConfirmView(plan, named, family, IsWholeFamily: named.Count == 0);
        return KeepingRoutes.Show("Delete", new Admin_Keeping_ConfirmPage { Model = view });
    }

    private static async Task<IResult> DeleteAsync(HttpRequest request, IGrainFactory grains)
    {
        var form = await request.FormAsync();
        var library = form.Line("library");
        var parent = Uri.UnescapeDataString(form["parent"].ToString());
        var plan = await Selections.PlanAsync(grains, await Selections.ListAsync(grains, ItemsIn(form["item"]), library, parent));

        // A download may have arrived since, which the admin has not seen.
        if (plan.Stamp != form["stamp"] || plan.Allowed.Count == 0)
        {
            var reason = "These files have changed since the page was shown, so nothing was deleted. Reload it, and look again.";
            throw new BadHttpRequestException(reason, StatusCodes.Status409Conflict);
        }

        var items = plan.Allowed.SelectMany(deletion => deletion.Items).ToList();
        await grains.EnqueueAsync(DeleteTask.Request(new Selection(items, TrashRequests.ReasonFor(request.HttpContext), library, parent)));
        return Results.Redirect(KeepingUrls.Trash);
    }
}
