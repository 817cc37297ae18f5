using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube.Playlists;

/// <param name="Id">Null for a new playlist.</param>
internal sealed record EditorView(string? Id, PlaylistKind Kind, IFormCollection Fields)
{
    public List<PlaylistCard> Playlists { get; init; } = [];

    public List<ChannelCard> Channels { get; init; } = [];

    public List<string> Sites { get; init; } = [];

    /// <summary>A hand-made playlist's.</summary>
    public PickedView? Videos { get; init; }
}

/// <param name="Absent">The ids that are in the playlist but not in the archive.</param>
internal sealed record PickedView(List<VideoCard> Shown, Paging Paging, List<string> Absent);

/// <summary>The form that makes, changes and deletes a playlist.</summary>
internal static class PlaylistEditor
{
    private const int VideosPerPage = 200;

    public static void MapPlaylistEditor(this RouteGroupBuilder group)
    {
        group.MapMethods("/playlists/new", Verbs.Read, (HttpRequest request, IGrainFactory grains) =>
            ShowAsync(new EditorView(null, KindOf(request), FormCollection.Empty), request, grains));
        group.MapPost("/playlists/new", async (HttpRequest request, IGrainFactory grains) =>
        {
            var playlist = PlaylistForm.Read(await request.FormAsync(), KindOf(request));
            var id = await grains.Get<IPlaylistIndexGrain>().CreateAsync(playlist with { Owner = request.HttpContext.User.Identity?.Name });
            return Results.Redirect(YoutubeUrls.Playlist(id));
        });

        group.MapMethods("/playlist/{id}/edit", Verbs.Read, async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var own = await FindOwnAsync(id, grains);
            return await ShowAsync(new EditorView(id, own.Kind, PlaylistForm.Write(own)), request, grains);
        });
        group.MapPost("/playlist/{id}/edit", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            await SaveAsync(id, await request.FormAsync(), hasFields: true, grains);
            return Results.Redirect(YoutubeUrls.Playlist(id));
        });

        group.MapPost("/playlist/{id}/delete", async (string id, IGrainFactory grains) =>
        {
            await FindOwnAsync(id, grains);
            await grains.Get<IPlaylistIndexGrain>().DeleteAsync(id);
            return Results.Redirect(YoutubeUrls.Playlists);
        });
    }

    /// <summary>Stores all that the form holds, whichever of its buttons was pressed, so that nothing typed is lost.</summary>
    /// <param name="hasFields">False for a form that only moves videos.</param>
    public static async Task SaveAsync(string id, IFormCollection form, bool hasFields, IGrainFactory grains)
    {
        var own = await FindOwnAsync(id, grains);
        var playlist = grains.Get<IPlaylistGrain>(id);
        var moves = await PickedVideos.ReadMovesAsync(form, playlist);
        if (hasFields && await grains.Get<IPlaylistIndexGrain>().ChangeAsync(id, PlaylistForm.Read(form, own.Kind)) is { } reason)
        {
            throw new BadHttpRequestException(reason);
        }

        foreach (var (move, videos) in moves)
        {
            if (await playlist.MoveAsync(videos, move) is { } refusal)
            {
                throw new FieldException("add", refusal);
            }
        }
    }

    private static Task<OwnPlaylist> FindOwnAsync(string id, IGrainFactory grains) => Finding.FindAsync(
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

    private static async Task<Page> ShowAsync(EditorView view, HttpRequest request, IGrainFactory grains)
    {
        var library = grains.Get<ILibraryGrain>();
        view = view switch
        {
            { Kind: PlaylistKind.Parent } =>
                view with { Playlists = (await grains.Get<IPlaylistIndexGrain>().ListAsync(Window.Everything)).Items },
            { Kind: PlaylistKind.Filter } => view with
            {
                Channels = (await library.ListChannelsAsync(GroupOrder.Title, Window.Everything)).Items,
                Sites = await library.ListSitesAsync(),
            },
            { Id: { } id } => view with { Videos = await VideosOfAsync(id, request, grains) },
            _ => view,
        };
        var title = view.Id is null ? "New playlist" : "Edit playlist";
        return new Page(title, new Features_Youtube_Playlists_EditPage { Model = view }) { HasForms = true };
    }

    private static async Task<PickedView> VideosOfAsync(string id, HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(VideosPerPage);
        var videos = (await grains.PlaylistAsync(id, request, window)).Videos;
        var own = await FindOwnAsync(id, grains);
        var absent = await grains.Get<IPlaylistGrain>(id).FindAbsentAsync(own.Videos);
        return new PickedView(videos.Items, Paging.Of(videos.Total, window), absent);
    }
}
