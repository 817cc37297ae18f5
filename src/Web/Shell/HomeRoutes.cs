using Lada.Grains.Archive.Scanning;
using Lada.Grains.Storage;
using Lada.Web.Access;
using RazorSlices;

namespace Lada.Web.Shell;

/// <summary>The two pages that every section has a share in.</summary>
internal static class HomeRoutes
{
    public static void MapHome(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods("/", Verbs.Read, StartAsync);
        group.MapMethods("/search", Verbs.Read, SearchAsync);
    }

    /// <summary>Says how to fill an empty section, or that a scan is doing so.</summary>
    public static async Task<Notice> EmptyNoticeAsync(IGrainFactory grains, string heading, string advice) =>
        await grains.Get<IScanGrain>().GetLatestAsync() is { } scan && !scan.HasEnded()
            ? new Notice("refresh", "Reading the archive", "A scan is running, and what it finds appears here.")
            {
                Action = ("?", "Look again"),
            }
            : new Notice("box", heading, advice) { Action = ("/admin", "Scan from the admin page") };

    public static async Task<Page> EmptyPageAsync(IGrainFactory grains, string title, string heading, string advice) =>
        new(title, (await EmptyNoticeAsync(grains, heading, advice)).ToSlice());

    /// <summary>The page for a search, with what each section found.</summary>
    public static Page Results(string text, List<RazorSlice> parts)
    {
        var nothing = new Notice(
            "search",
            $"Nothing matches “{text}”",
            "Every word must match. Try fewer words, or just their beginnings.");
        return new Page(
            text,
            parts.Count > 0 ? new Shell_Stack { Model = ($"Results for “{text}”", true, parts) } : nothing.ToSlice());
    }

    private static async Task<Page> StartAsync(HttpContext http, IGrainFactory grains)
    {
        var sections = http.RequestServices.GetServices<Section>();
        var parts = await sections.GatherAsync(section => section.AtopStartPageAsync());
        parts.AddRange(await sections.GatherAsync(section => section.OnStartPageAsync()));
        if (parts.Count > 0)
        {
            return new Page("Home", new Shell_Stack { Model = ("Home", false, parts) });
        }

        return await EmptyPageAsync(
            grains,
            "Home",
            "The archive is empty",
            "Add a channel under Admin. Or start Lada with --archive and the folder that holds your downloads, or with --demo.");
    }

    private static async Task<Page> SearchAsync(string? q, HttpContext http)
    {
        if (Query.SearchText(q) is not { } text)
        {
            return new Page(
                "Search",
                new Notice(
                    "search",
                    "Search the archive",
                    "Type a few words, or just their beginnings, into the box above.").ToSlice());
        }

        // Backwards, so that the few series and movies come before the many videos.
        var sections = http.RequestServices.GetServices<Section>().Reverse();
        return Results(text, await sections.GatherAsync(section => section.OnSearchPageAsync(text)));
    }
}
