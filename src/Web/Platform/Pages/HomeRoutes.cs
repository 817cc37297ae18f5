using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Admin;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using RazorSlices;

namespace Lada.Web.Platform.Pages;

/// <summary>The two pages that every section has a share in.</summary>
internal static class HomeRoutes
{
    /// <summary>Where an admin adds libraries.</summary>
    public const string Setup = "/admin/setup";

    public static void MapHome(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods("/", Verbs.Read, StartAsync);
        group.MapMethods("/search", Verbs.Read, SearchAsync);
        routes.MapSearchApi();
    }

    /// <summary>Says how to fill an empty section, or that a scan is doing so.</summary>
    public static async Task<Notice> EmptyNoticeAsync(IGrainFactory grains, string heading, string advice) =>
        await grains.Get<IScanGrain>().GetLatestAsync() is { } scan && !scan.HasEnded()
            ? new Notice("refresh", "Reading the archive", "A scan is running, and what it finds appears here.")
            {
                Action = ("?", "Look again"),
            }
            : new Notice("box", heading, advice) { Action = (Setup, "Add a library") };

    public static async Task<Page> EmptyPageAsync(IGrainFactory grains, string title, string heading, string advice) =>
        new(title, (await EmptyNoticeAsync(grains, heading, advice)).ToSlice());

    /// <summary>The page for a search of one section.</summary>
    public static Page Results(string text, RazorSlice? found) =>
        new(text, found is null ? NoMatch(text).ToSlice() : new Platform_Pages_Titled { Model = (HeadingFor(text), found) });

    private static string HeadingFor(string search) => $"Results for “{search}”";

    private static Notice NoMatch(string text) =>
        new("search", $"Nothing matches “{text}”", "Every word must match. Try fewer words, or just their beginnings.");

    private static async Task<Page> StartAsync(HttpContext http, IGrainFactory grains, Attention attention)
    {
        var sections = http.OwnSections();
        Share[] concerns = http.User.IsInRole(Policies.Admin) ? [new Share("Admin", attention.ShowAsync)] : [];
        var parts = await Gathering.BeginAsync(http, [
            .. concerns,
            .. sections.Select(section => new Share(section.Title, section.AtopStartPageAsync)),
            .. sections.Select(section => new Share(section.Title, section.OnStartPageAsync)),
        ]);
        var body = new Platform_Pages_Gathered
        {
            Model = ("Home", false, parts, () => EmptyStartAsync(http, grains)),
        };
        return new Page("Home", body) { HasForms = true };
    }

    private static async Task<Notice> EmptyStartAsync(HttpContext http, IGrainFactory grains)
    {
        if (http.OwnLimits().SeesEverything())
        {
            const string Advice = "Show Lada the folders with your films, series, music and photos, or add a channel under Admin.";
            var notice = await EmptyNoticeAsync(grains, "The archive is empty", Advice);
            return notice.Action?.Href == Setup ? notice with { Action = (Setup, "Set up Lada") } : notice;
        }

        return http.Account() is null
            ? new Notice("person", "Sign in to watch", "This archive shows nothing here to visitors.") { Action = ("/login", "Sign in") }
            : new Notice("box", "Nothing here yet", "The libraries that are open to your account are empty.");
    }

    private static async Task<Page> SearchAsync(string? q, HttpContext http)
    {
        if (Query.SearchText(q) is not { } text)
        {
            var advice = new Notice("search", "Search the archive", "Type a few words, or just their beginnings, into the box above.");
            return new Page("Search", advice.ToSlice());
        }

        var sections = http.OwnSections().OrderBy(section => section.HasManyHits);
        var parts = await Gathering.BeginAsync(http, sections.Select(one => new Share(one.Title, () => ShowResultsAsync(one, text))));
        var body = new Platform_Pages_Gathered { Model = (HeadingFor(text), true, parts, () => Task.FromResult(NoMatch(text))) };
        return new Page(text, body);
    }

    private static async Task<RazorSlice?> ShowResultsAsync(Section section, string text)
    {
        var results = await section.SearchAsync(text);
        return results.IsEmpty ? null : section.ShowResults(text, results);
    }
}
