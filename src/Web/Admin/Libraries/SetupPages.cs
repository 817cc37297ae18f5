using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Libraries.Finding;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Admin.Accounts;
using Lada.Web.Library.Libraries;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Libraries;

/// <param name="Trouble">Why it could not be looked at, or not wholly; null if it was.</param>
internal sealed record GivenFolder(string Path, List<LibraryProposal> Proposals, string? Trouble = null);

/// <param name="Proposals">For the given folders, and for those of the archive that belong to no library.</param>
internal sealed record SetupView(List<GivenFolder> Given, List<LibraryProposal> Proposals, AccessLimits Visitors, bool IsPrivate);

/// <summary>
/// Leads an admin from some folders to libraries. The folders that have been given so far stand in the page's address,
/// so nothing is stored until the last step.
/// </summary>
internal sealed class SetupPages(
    IGrainFactory grains, FolderSurvey surveys, LibraryChecks checks, LibraryEdits edits, LimitEdits limits, WebOptions options)
{
    public const string Home = HomeRoutes.Setup;
    public const string AddFolder = $"{Home}/folders";
    public const string FolderField = "folder";

    private const int MostFolders = 12;

    private enum VisitorsChoice
    {
        Everything,
        Nothing,
        Unchanged,
    }

    public static string Address(IEnumerable<string> folders) =>
        Home + Query.QueryOf([.. folders.Select(folder => (FolderField, (string?)folder))]);

    public static List<string> FoldersIn(IEnumerable<string?> values)
    {
        var folders = values.Select(LibraryEdits.TidyFolder).OfType<string>().Distinct().ToList();
        return folders.Count <= MostFolders
            ? folders
            : throw new BadHttpRequestException($"Lada looks at {MostFolders} folders at a time. Add these first.");
    }

    public void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Admin);
        group.MapMethods(Home, Verbs.Read, ShowAsync);
        group.MapPost(AddFolder, AddFolderAsync);
        group.MapPost(Home, FinishAsync);
    }

    private async Task<Page> ShowAsync(HttpRequest request)
    {
        var given = await Task.WhenAll(FoldersIn(request.Query[FolderField]).Select(SurveyAsync));
        var strays = (await grains.Get<IStrayFoldersGrain>().ListAsync())
            .Where(stray => !stray.IsIgnored)
            .Select(stray => new LibraryProposal(stray.Folder, stray.Kind, stray.Summary) { IsAlternative = stray.IsLoose });
        var proposals = given.SelectMany(folder => folder.Proposals)
            .Concat(strays)
            .DistinctBy(proposal => proposal.Folder)
            .OrderBy(proposal => proposal.IsAlternative);
        var view = new SetupView([.. given], [.. proposals], limits.OfVisitors, options.IsPrivate);
        return LibraryPages.Show("Add libraries", new Admin_Libraries_SetupPage { Model = view });
    }

    private async Task<GivenFolder> SurveyAsync(string folder)
    {
        if (await checks.CheckFolderAsync(folder, libraryId: null) is { } refusal)
        {
            return new GivenFolder(folder, [], refusal.Reason);
        }

        try
        {
            var survey = await surveys.RunAsync(folder);
            var trouble = survey.IsComplete ? null : "It is too large to count at once, so it holds more than is shown below.";
            return new GivenFolder(folder, survey.Proposals, trouble);
        }
        catch (DiskNotAnsweringException)
        {
            return new GivenFolder(folder, [], "Its disk is not answering.");
        }
    }

    private async Task<IResult> AddFolderAsync(HttpRequest request)
    {
        var form = await request.FormAsync();
        var folder = LibraryEdits.TidyFolder(form["path"]) ?? throw new FieldException("path", "Type a folder's path, or browse for it.");
        if (await checks.CheckFolderAsync(folder, libraryId: null) is { } refusal)
        {
            throw new FieldException("path", refusal.Reason);
        }

        return Results.Redirect(Address(FoldersIn([.. form[FolderField], folder])));
    }

    private async Task<IResult> FinishAsync(HttpRequest request)
    {
        var form = await request.FormAsync();

        // All is checked first, so that a refusal changes nothing.
        var chosen = new List<(string Kind, LibraryChoices Choices)>();
        foreach (var row in form["use"].Distinct())
        {
            chosen.Add(await ReadRowAsync(form, row ?? ""));
        }

        // This comes before the libraries, so that no visitor sees one for a moment.
        switch (form.ContainsKey("visitors") ? form.OneOf<VisitorsChoice>("visitors") : VisitorsChoice.Unchanged)
        {
            case VisitorsChoice.Everything:
                await limits.SetForVisitorsAsync(limits.OfVisitors with { Libraries = null, Sections = null });
                break;
            case VisitorsChoice.Nothing:
                await limits.SetForVisitorsAsync(AccessLimits.Closed);
                break;
        }

        foreach (var (kind, choices) in chosen)
        {
            await edits.AddAsync(kind, choices);
        }

        return Results.Redirect(LibraryPages.Home);
    }

    private async Task<(string Kind, LibraryChoices Choices)> ReadRowAsync(IFormCollection form, string row)
    {
        var folder = LibraryEdits.TidyFolder(form[$"path-{row}"]) ?? throw new BadHttpRequestException("A library lacks its folder.");
        var kind = form.Line($"kind-{row}") ?? throw new FieldException($"kind-{row}", $"Choose what {folder} holds.");
        if (await checks.CheckFolderAsync(folder, libraryId: null) is { } refusal)
        {
            throw new BadHttpRequestException(refusal.Reason);
        }

        var name = form.Line($"name-{row}", LibraryEdits.LongestName);
        return (LibraryEdits.KindOf(kind), new LibraryChoices(name, folder));
    }
}
