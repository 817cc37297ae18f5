using Lada.Grains.Storage;
using Lada.Grains.Youtube;
using Lada.Grains.Youtube.Playlists;
using Lada.Web.Shell;

namespace Lada.Web.Youtube.Playlists;

/// <param name="Id">Null for a new playlist.</param>
/// <param name="Error">Why the fields, which are as they were typed, could not be saved.</param>
internal sealed record EditorView(string? Id, PlaylistKind Kind, IFormCollection Fields, string? Error)
{
    public List<PlaylistCard> Playlists { get; init; } = [];

    public List<ChannelCard> Channels { get; init; } = [];

    public List<string> Sites { get; init; } = [];

    /// <summary>A hand-made playlist's.</summary>
    public (Paged<VideoCard> Page, Paging Paging)? Videos { get; init; }
}

/// <summary>The form that makes, changes and deletes a playlist.</summary>
internal static class PlaylistEditor
{
    private const int VideosPerPage = 200;

    public static void MapPlaylistEditor(this RouteGroupBuilder group)
    {
        group.MapMethods("/playlists/new", Verbs.Read, (HttpRequest request, IGrainFactory grains) =>
            ShowAsync(new EditorView(null, KindOf(request), FormCollection.Empty, null), request, grains));
        group.MapPost("/playlists/new", (HttpRequest request, IGrainFactory grains) => SaveAsync(null, KindOf(request), request, grains));

        group.MapMethods("/playlist/{id}/edit", Verbs.Read, async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var own = await FindOwnAsync(id, grains);
            return await ShowAsync(new EditorView(id, own.Kind, PlaylistForm.Write(own), null), request, grains);
        });
        group.MapPost("/playlist/{id}/edit", async (string id, HttpRequest request, IGrainFactory grains) =>
            await SaveAsync(id, (await FindOwnAsync(id, grains)).Kind, request, grains));

        group.MapPost("/playlist/{id}/delete", async (string id, IGrainFactory grains) =>
        {
            await FindOwnAsync(id, grains);
            await grains.Get<IPlaylistIndexGrain>().DeleteAsync(id);
            return Results.Redirect(YoutubeUrls.Playlists);
        });
    }

    public static Task<OwnPlaylist> FindOwnAsync(string id, IGrainFactory grains) => Finding.FindAsync(
        "playlist of your own",
        id,
        async () => id == OwnPlaylist.NotFromYoutubeId ? null : await grains.Get<IPlaylistGrain>(id).GetDefinitionAsync());

    private static PlaylistKind KindOf(HttpRequest request) => request.Text("kind") switch
    {
        null or "picked" => PlaylistKind.Picked,
        "parent" => PlaylistKind.Parent,
        "filter" => PlaylistKind.Filter,
        _ => throw new BadHttpRequestException("kind must be picked, parent or filter."),
    };

    private static async Task<IResult> SaveAsync(string? id, PlaylistKind kind, HttpRequest request, IGrainFactory grains)
    {
        var (form, index) = (await request.FormAsync(), grains.Get<IPlaylistIndexGrain>());
        string? error = null;
        try
        {
            var playlist = PlaylistForm.Read(form, kind);
            if (id is null)
            {
                id = await index.CreateAsync(playlist);
            }
            else
            {
                error = await index.ChangeAsync(id, playlist);
            }
        }
        catch (BadHttpRequestException mistake)
        {
            error = mistake.Message;
        }

        return error is null
            ? Results.Redirect(YoutubeUrls.Playlist(id!))
            : await ShowAsync(new EditorView(id, kind, form, error), request, grains);
    }

    private static async Task<Page> ShowAsync(EditorView view, HttpRequest request, IGrainFactory grains)
    {
        var (library, window) = (grains.Get<ILibraryGrain>(), request.PageWindow(VideosPerPage));
        view = view switch
        {
            { Kind: PlaylistKind.Parent } =>
                view with { Playlists = (await grains.Get<IPlaylistIndexGrain>().ListAsync(Window.Everything)).Items },
            { Kind: PlaylistKind.Filter } => view with
            {
                Channels = (await library.ListChannelsAsync(GroupOrder.Title, Window.Everything)).Items,
                Sites = await library.ListSitesAsync(),
            },
            { Id: { } id } when await grains.PlaylistAsync(id, request, window) is { Videos: var videos } =>
                view with { Videos = (videos, Paging.Of(videos.Total, window)) },
            _ => view,
        };
        return new Page(view.Id is null ? "New playlist" : "Edit playlist", new Youtube_Playlists_EditPage { Model = view })
        {
            HasForms = true,
            Status = view.Error is null ? StatusCodes.Status200OK : StatusCodes.Status400BadRequest,
        };
    }
}
