using Lada.Grains.Archive;
using Lada.Grains.Files;
using Lada.Grains.Text;
using Lada.Web.Access;
using Lada.Web.Shell;

namespace Lada.Web.Archive;

internal sealed record FolderView(string Path, List<FolderEntry> Entries, int Total, Paging Paging);

/// <summary>/data/: the archive as plain files and folders.</summary>
internal sealed class FilesSection(ArchiveFiles archive) : Section("Files", DataUrls.Folder(""), "folder")
{
    private const int EntriesPerPage = 1_000;

    public override void Map(IEndpointRouteBuilder routes) =>
        routes.MapMethods(DataUrls.Prefix + "/{**path}", Verbs.Read, (string? path, HttpContext http) => Serve(path ?? "", http))
            .RequireAuthorization(Policies.Viewer);

    private IResult Serve(string path, HttpContext http)
    {
        try
        {
            return archive.Resolve(path) is { Status.IsFile: true } file
                ? ServeFile(path, file, http.Response)
                : ServeFolder(path.TrimEnd('/'), http.Request);
        }
        catch (IOException failure) when (failure is not BadHttpRequestException)
        {
            return new Failure(StatusCodes.Status403Forbidden, $"Lada cannot read this: {failure.Message}.");
        }
    }

    private static IResult ServeFile(string path, ArchiveEntry file, HttpResponse response)
    {
        var type = ContentTypes.Of(path);

        // Archived HTML and SVG are other people's, and must not run as Lada. Browsers' own players and viewers refuse a sandbox.
        if (MediaTypes.Of(path) is null && type != "application/pdf")
        {
            response.Headers.ContentSecurityPolicy = "sandbox; default-src 'self' data: 'unsafe-inline'";
        }

        return FileAnswer.Open(file.RealPath, type);
    }

    private IResult ServeFolder(string path, HttpRequest request)
    {
        if ((archive.List(path) ?? (path.Length == 0 ? [] : null)) is not { } entries)
        {
            return Failure.NotFound(
                "The archive has no such file. Hidden files, unfinished downloads and raw info.json files are never served.");
        }

        if (!request.Path.Value!.EndsWith('/'))
        {
            return Results.Redirect(DataUrls.Folder(path) + request.QueryString);
        }

        var window = request.PageWindow(EntriesPerPage);
        var shown = entries
            .OrderByDescending(entry => entry.Kind == EntryKind.Folder)
            .ThenBy(entry => Folding.SortKey(FileNames.Display(entry.Name)), StringComparer.Ordinal)
            .ThenBy(entry => entry.Name, StringComparer.Ordinal)
            .Skip(window.Offset)
            .Take(window.Limit);
        var view = new FolderView(path, [.. shown], entries.Count, Paging.Of(entries.Count, window));
        return new Page(
            path.Length == 0 ? Title : FileNames.Display(ArchivePath.Name(path)),
            new Archive_FolderPage { Model = view });
    }
}
