using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Roots;

internal sealed record FolderView(string Path, List<FolderEntry> Entries, int Total, bool MayPlay, Paging Paging)
{
    /// <summary>The names on this page that are not served, by the reason.</summary>
    public required ILookup<string, string> Withheld { get; init; }

    public required bool IsGitFolder { get; init; }
}

/// <summary>/data/: the archive as plain files and folders.</summary>
internal sealed class FilesSection(ArchiveFiles archive) : Section("Files", DataUrls.Folder(""), "folder")
{
    private const int EntriesPerPage = 1_000;

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods(DataUrls.Prefix + "/{**path}", Verbs.Read, (string? path, HttpContext http) => ServeAsync(path ?? "", http));
        group.MapMethods("/dlw.php", Verbs.Read, (string? dir, HttpRequest request) =>
            FileAnswer.OrRefusal(() => ServeFolder(archive, dir?.Trim('/') ?? "", request)));
        new FolderPlaylists(archive).Map(group);
    }

    private async Task<IResult> ServeAsync(string path, HttpContext http)
    {
        if (archive.Resolve(path) is not { Status.IsFile: true } file)
        {
            return FileAnswer.OrRefusal(() => ServeFolder(archive, path.TrimEnd('/'), http.Request));
        }

        if (MediaTypes.IsPlayable(path) && http.Request.StartsPlaying())
        {
            await Task.WhenAll(http.RequestServices.GetServices<Section>().Select(section => section.OnPlayedAsync(path)));
        }

        return FileAnswer.OrRefusal(() => ServeFile(path, file, http.Response));
    }

    public static IResult ServeFile(string path, ArchiveEntry file, HttpResponse response)
    {
        var type = ContentTypes.Of(path);

        // Archived HTML and SVG are other people's, and must not run as Lada. Browsers' own players and viewers refuse a sandbox.
        if (MediaTypes.Of(path) is null && type != "application/pdf")
        {
            response.Headers.ContentSecurityPolicy = "sandbox; default-src 'self' data: 'unsafe-inline'";
        }

        // Chromium takes an inline playlist for an HLS stream, and shows a dead player.
        if (path.EndsWith(".m3u", StringComparison.OrdinalIgnoreCase))
        {
            response.Headers.ContentDisposition = "attachment";
        }

        return FileAnswer.Open(file.RealPath, type);
    }

    public static IResult ServeFolder(ArchiveFiles archive, string path, HttpRequest request)
    {
        if ((archive.List(path) ?? (path.Length == 0 ? [] : null)) is not { } entries)
        {
            return archive.WhyWithheld(path) is { } reason
                ? Failure.NotFound(reason) with { Heading = "Lada does not serve this" }
                : Failure.NotFound("The archive has no such file. Hidden files and unfinished downloads are never served.");
        }

        if (request.Path.StartsWithSegments(DataUrls.Prefix) && !request.Path.Value!.EndsWith('/'))
        {
            return Results.Redirect(DataUrls.Folder(path) + request.QueryString);
        }

        var window = request.PageWindow(EntriesPerPage);
        var onPage = FolderPlaylists.InNaturalOrder(entries)
            .Skip(window.Offset)
            .Take(window.Limit)
            .Select(entry => (Entry: entry, Reason: archive.WhyNotListed(ArchivePath.Join(path, entry.Name))))
            .ToList();
        var shown = onPage.Where(one => one.Reason is null).Select(one => one.Entry);
        var mayPlay = entries.Exists(entry => entry.Kind != EntryKind.Folder && MediaTypes.IsPlayable(entry.Name))
            || (entries.Exists(entry => entry.Kind == EntryKind.Folder) && new FolderPlaylists(archive).SeemsPlayable(path));
        var view = new FolderView(path, [.. shown], entries.Count, mayPlay, Paging.Of(entries.Count, window))
        {
            Withheld = onPage.Where(one => one.Reason is not null).ToLookup(one => one.Reason!, one => one.Entry.Name),
            IsGitFolder = archive.Locate(path) is { } folder && Withholding.IsGitFolder(folder.RealPath),
        };
        return new Page(
            path.Length == 0 ? "Files" : FileNames.Display(ArchivePath.Name(path)),
            new Library_Roots_FolderPage { Model = view });
    }
}
