using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Roots;

/// <summary>/data/: the archive as plain files and folders.</summary>
internal sealed class FilesSection(ArchiveFiles archive, FolderPlaylists playlists)
    : Section("Files", DataUrls.Folder(""), "folder"), IPlayListSection
{
    // Every section's files are served here. Only the folders' pages are its own.
    public override bool GuardsOwnRoutes => true;

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods(DataUrls.Prefix + "/{**path}", Verbs.Read, (string? path, HttpContext http) =>
            FileAnswer.OrRefusalAsync(() => ServeAsync(path ?? "", http)));
        group.MapMethods("/dlw.php", Verbs.Read, (string? dir, HttpContext http) =>
            FileAnswer.OrRefusalAsync(() => ListAsync(dir?.Trim('/') ?? "", http)));
        playlists.Map(group);
    }

    public Task<PlayList?> FindListAsync(string kind, string id, HttpRequest request) => playlists.FindListAsync(kind, id);

    public static IResult ServeFile(string path, ArchiveEntry file, HttpResponse response)
    {
        SetHeaders(path, response);
        return FileAnswer.Open(file, ContentTypes.Of(path));
    }

    private static void SetHeaders(string path, HttpResponse response)
    {
        // Archived HTML and SVG are other people's, and must not run as Lada. Browsers' own players and viewers refuse a sandbox.
        if (MediaTypes.Of(path) is null && ContentTypes.Of(path) != "application/pdf")
        {
            response.Headers.ContentSecurityPolicy = "sandbox; default-src 'self' data: 'unsafe-inline'";
        }

        // Chromium takes an inline playlist for an HLS stream, and shows a dead player.
        if (path.EndsWith(".m3u", StringComparison.OrdinalIgnoreCase))
        {
            response.Headers.ContentDisposition = "attachment";
        }
    }

    private async Task<IResult> ListAsync(string path, HttpContext http) => IsOpenTo(http.OwnLimits())
        ? await FolderListing.ServeAsync(archive, path, http.Request)
        : Limits.Refusal(http, this);

    private async Task<IResult> ServeAsync(string path, HttpContext http)
    {
        // Finding and opening are one call, as each call costs two changes of thread.
        var answer = await archive.Disks.Of(path).RunAsync(() =>
            archive.Resolve(path) is { Status.IsFile: true } file
                ? FileAnswer.Open(file, ContentTypes.Of(path))
                : null);
        if (answer is null)
        {
            return await ListAsync(path.TrimEnd('/'), http);
        }

        try
        {
            if (MediaTypes.IsPlayable(path) && http.Request.StartsPlaying())
            {
                var sections = http.RequestServices.GetServices<Section>();
                await Task.WhenAll(sections.Select(section => section.OnPlayedAsync(path)));
            }
        }
        catch
        {
            answer.Dispose();
            throw;
        }

        SetHeaders(path, http.Response);
        return answer;
    }
}
