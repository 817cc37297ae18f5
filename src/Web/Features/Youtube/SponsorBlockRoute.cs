using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube;

/// <summary>A skip list for a file that the caller names, which no scan need have seen.</summary>
internal static class SponsorBlockRoute
{
    public static void MapSponsorBlock(this IEndpointRouteBuilder routes) =>
        routes.MapMethods("/sponsorblock.php", Verbs.Read, AnswerAsync).RequireAuthorization(Policies.Viewer);

    private static async Task<IResult> AnswerAsync(HttpRequest request, ArchiveFiles archive, IGrainFactory grains)
    {
        var file = request.Text("file") ?? throw new BadHttpRequestException("file must be the name of the video's file.");
        var path = ArchivePath.Join(FolderOf(request, archive.Layout), file);
        if (!MediaTypes.IsPlayable(file) || archive.Resolve(path) is not { Status.IsFile: true })
        {
            return Failure.NotFound("The archive has no such video. Check source, parent and file.");
        }

        var stem = FileNames.Display(Path.GetFileNameWithoutExtension(file));
        var (id, title) = (request.Text("id") ?? stem.Split('.')[0], Prose.Line(request.Text("title")) ?? stem);
        var skips = Ids.IsPossible(id) ? await grains.Get<IVideoGrain>().GetSkipsAsync(id) : [];
        var extension = request.Text("format") == "edl" ? "edl" : "m3u";
        return PlaylistFiles.Answer(request.HttpContext, extension, title, [new PlayItem(DataUrls.File(path), title) { Skips = skips }]);
    }

    private static string FolderOf(HttpRequest request, ArchiveLayout layout)
    {
        var source = request.Text("source") ?? YoutubeScanner.Root;
        if (source == VideoFiles.WorkRoot)
        {
            return source;
        }

        var visible = layout.LibrariesOf(LibraryKinds.Youtube)
            .Where(library => Visibility.Current.Allows(library.Root));
        var root = source == YoutubeScanner.Root
            ? source
            : visible.FirstOrDefault(library => library.Id == source)?.Root;
        if (root is null)
        {
            throw new BadHttpRequestException(
                "source must be youtube or youtube_tmp, or the id of another YouTube library.");
        }

        return request.Text("parent") is { } parent ? $"{root}/{parent}" : root;
    }
}
