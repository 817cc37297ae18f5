using Lada.Grains.Library.Libraries;
using Lada.Web.Admin.Libraries;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Accounts;

/// <param name="Account">Null for visitors.</param>
/// <param name="VisitorsSeeMore">Signing out would show the account what its limits hide.</param>
internal sealed record LimitsView(
    string? Account, AccessLimits Limits, List<MediaLibrary> Libraries, List<Section> Sections, bool VisitorsSeeMore);

/// <summary>The pages on which an admin chooses what an account, or a visitor, may see.</summary>
internal static class LimitsRoutes
{
    public const string OfVisitors = "/admin/visitors";

    private enum Extent
    {
        All,
        Chosen,
    }

    public static string AddressOf(string account) => $"{HouseholdRoutes.Home}/{Uri.EscapeDataString(account)}/limits";

    public static void MapLimits(this IEndpointRouteBuilder routes)
    {
        const string OfAccount = $"{HouseholdRoutes.Home}/{{name}}/limits";
        var group = routes.MapGroup("").RequireAuthorization(Policies.Admin);
        group.MapMethods(OfVisitors, Verbs.Read, (LimitEdits edits, LibraryReports reports) =>
            ShowAsync(account: null, edits.OfVisitors, edits, reports));
        group.MapPost(OfVisitors, async (HttpRequest request, LimitEdits edits) =>
        {
            await edits.SetForVisitorsAsync(Read(await request.FormAsync()));
            return Results.Redirect(HouseholdRoutes.Home);
        });
        group.MapMethods(OfAccount, Verbs.Read, async (string name, AccountEdits accounts, LimitEdits edits, LibraryReports reports) =>
        {
            var account = await accounts.GetAsync(name);
            return await ShowAsync(account.Name, edits.Of(account), edits, reports);
        });
        group.MapPost(OfAccount, async (string name, HttpRequest request, AccountEdits accounts, LimitEdits edits) =>
        {
            var account = await accounts.GetAsync(name);
            var limits = Read(await request.FormAsync());
            edits.Check(limits, account.IsAdmin);
            await edits.SetAsync(account.Name, limits);
            return Results.Redirect(HouseholdRoutes.Home);
        });
    }

    private static async Task<Page> ShowAsync(string? account, AccessLimits limits, LimitEdits edits, LibraryReports reports)
    {
        // YouTube's and the podcasts' default libraries are made by their first download, and may be chosen before that.
        var libraries = (await reports.ListAsync())
            .Where(report => report.IsInUse
                || report.Library.Id is LibraryKinds.Youtube or LibraryKinds.Podcasts
                || limits.Libraries?.Contains(report.Library.Id) == true)
            .Select(report => report.Library);
        var view = new LimitsView(account, limits, [.. libraries], edits.Sections, account is not null && edits.VisitorsSeeMore(limits));
        return LibraryPages.Show($"What {account ?? "visitors"} may see", new Admin_Accounts_LimitsPage { Model = view });
    }

    private static AccessLimits Read(IFormCollection form) => new()
    {
        Libraries = form.OneOf<Extent>("libraries") == Extent.All ? null : [.. form.IdList("library")],
        Sections = form.OneOf<Extent>("sections") == Extent.All ? null : [.. form.IdList("section")],
        MayChangeShared = form.ContainsKey("mayChangeShared"),
    };
}
