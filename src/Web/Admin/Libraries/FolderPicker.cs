using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Libraries.Finding;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Libraries;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Admin.Libraries;

/// <param name="Folders">The names of those in it, on this page.</param>
/// <param name="Given">The folders that the set-up has been given before.</param>
/// <param name="Library">The one whose folder is being changed; null for the set-up.</param>
internal sealed record PickerView(
    string Path, List<string> Folders, List<string> Places, Paging Paging, List<string> Given, MediaLibrary? Library)
{
    /// <summary>Why the folder cannot be listed.</summary>
    public string? Trouble { get; init; }

    public string AddressOf(string folder) => FolderPicker.Address(folder, Given, Library);
}

/// <summary>Lets an admin choose one of the server's folders by following links.</summary>
internal static class FolderPicker
{
    private const string Home = "/admin/folders";
    private const int FoldersPerPage = 500;

    public static string Address(string? folder, IEnumerable<string> given, MediaLibrary? library = null) => Home + Query.QueryOf(
        [("at", folder), ("library", library?.Id), .. given.Select(one => (SetupPages.FolderField, (string?)one))]);

    public static void MapFolderPicker(this IEndpointRouteBuilder routes) =>
        routes.MapMethods(Home, Verbs.Read, ShowAsync).RequireAuthorization(Policies.Admin);

    private static async Task<Page> ShowAsync(HttpRequest request, FolderBrowser browser, LibraryEdits edits)
    {
        var path = LibraryEdits.TidyFolder(request.Text("at")) ?? "/";
        if (!Path.IsPathRooted(path))
        {
            throw new BadHttpRequestException("at must be a whole path that begins with a slash.");
        }

        List<string> folders = [];
        string? trouble = null;
        try
        {
            folders = await browser.ListAsync(path);
        }
        catch (IOException failure)
        {
            trouble = failure is DiskNotAnsweringException
                ? $"The disk of {path} is not answering."
                : $"Lada cannot list {path}: {failure.Message.TrimEnd('.')}.";
        }

        var window = request.PageWindow(FoldersPerPage);
        var view = new PickerView(
            path,
            window.Over(folders).Items,
            await browser.ListPlacesAsync(),
            Paging.Of(folders.Count, window),
            SetupPages.FoldersIn(request.Query[SetupPages.FolderField]),
            request.Text("library") is { } id ? edits.Get(id) : null);
        return LibraryPages.Show("Choose a folder", new Admin_Libraries_PickerPage { Model = view with { Trouble = trouble } });
    }
}
