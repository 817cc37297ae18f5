using Lada.Grains.Jobs;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Libraries.Finding;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Libraries;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Admin.Libraries;

/// <param name="Scan">The latest; null before the first.</param>
/// <param name="Sections">By the kind that each shows.</param>
internal sealed record LibrariesView(
    List<LibraryReport> Libraries, List<StrayFolder> Strays, TaskInfo? Scan, Dictionary<string, Section> Sections);

/// <summary>The admins' list of libraries, and each library's form.</summary>
internal static class LibraryPages
{
    public const string Home = "/admin/libraries";
    public const string Ignore = "/admin/strays";

    public static string Address(MediaLibrary library) => $"{Home}/{library.Id}";

    public static Page Show(string title, RazorSlice body) => AdminRoutes.Show(title, body) with { Styles = ["libraries.css"] };

    public static void MapLibraryPages(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Home).RequireAuthorization(Policies.Admin);
        group.MapMethods("", Verbs.Read, ListAsync);
        group.MapMethods("/{id}", Verbs.Read, async (string id, LibraryEdits edits, LibraryReports reports) =>
        {
            var report = await reports.GetAsync(edits.Get(id));
            return Show(report.Library.Name, new Admin_Libraries_LibraryPage { Model = report });
        });
        group.MapPost("/{id}", SaveAsync);
        group.MapPost("/{id}/folder", async (string id, HttpRequest request, LibraryEdits edits) =>
        {
            var path = (await request.FormAsync())["path"].ToString();
            await edits.ChangeAsync(id, LibraryEdits.ChoicesOf(name: null, path, exclude: null, mayDelete: null));
            return Results.Redirect(Home);
        });
        group.MapPost("/{id}/remove", async (string id, LibraryEdits edits) =>
        {
            await edits.RemoveAsync(id);
            return Results.Redirect(Home);
        });
        routes.MapPost(Ignore, IgnoreAsync).RequireAuthorization(Policies.Admin);
    }

    private static async Task<Page> ListAsync(IGrainFactory grains, LibraryReports reports, IEnumerable<Section> sections)
    {
        // The scan is asked first, so that the counts beside one that has ended are its final ones.
        var scan = await grains.Get<IScanGrain>().GetLatestAsync();
        var view = new LibrariesView(
            await reports.ListAsync(countsItems: true),
            await grains.Get<IStrayFoldersGrain>().ListAsync(),
            scan,
            sections.Where(section => section.ShowsLibraries).ToDictionary(section => section.Place!.Id));
        return Show("Libraries", new Admin_Libraries_ListPage { Model = view });
    }

    private static async Task<IResult> SaveAsync(string id, HttpRequest request, LibraryEdits edits)
    {
        var form = await request.FormAsync();
        var patterns = form["exclude"].ToString().Split('\n');

        // The box follows a hidden "false". A form from an earlier release has neither, and changes nothing.
        bool? mayDelete = form.ContainsKey("mayDelete") ? form["mayDelete"].Contains("true") : null;
        var choices = LibraryEdits.ChoicesOf(form["name"].ToString(), form["path"].FirstOrDefault(), patterns, mayDelete);
        await edits.ChangeAsync(id, choices);
        return Results.Redirect(Home);
    }

    private static async Task<IResult> IgnoreAsync(HttpRequest request, IGrainFactory grains)
    {
        var form = await request.FormAsync();
        var folder = LibraryEdits.TidyFolder(form["folder"]) ?? throw new BadHttpRequestException("folder must name a folder.");
        await grains.Get<IStrayFoldersGrain>().IgnoreAsync(folder, Query.Switch("ignored", form["ignored"]));
        return request.Back(Home);
    }
}
