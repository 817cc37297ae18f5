using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube.Playlists;

/// <param name="Id">Null for a new playlist.</param>
internal sealed record EditorView(string? Id, PlaylistKind Kind, IFormCollection Fields)
{
    public List<PlaylistCard> Playlists { get; init; } = [];

    public List<ChannelCard> Channels { get; init; } = [];

    public List<string> Sites { get; init; } = [];

    /// <summary>Whether it is shared; null for a visitor who may not change that.</summary>
    public bool? IsShared { get; init; } = false;

    /// <summary>A hand-made playlist's.</summary>
    public PickedView? Videos { get; init; }
}

/// <param name="Absent">The entries that are in the playlist but not in the archive.</param>
internal sealed record PickedView(List<(string Entry, ItemCard Card)> Shown, Paging Paging, List<string> Absent);

/// <summary>The form that makes, changes and deletes a playlist.</summary>
internal static class PlaylistEditor
{
    private const int VideosPerPage = 200;

    public static void MapPlaylistEditor(this RouteGroupBuilder group)
    {
        group.MapMethods("/playlists/new", Verbs.Read, (HttpRequest request, IGrainFactory grains) =>
        {
            PlaylistOwners.RequireMayMake(request.HttpContext);
            return ShowAsync(new EditorView(null, KindOf(request), FormCollection.Empty), request, grains);
        });
        group.MapPost("/playlists/new", async (HttpRequest request, IGrainFactory grains) =>
        {
            var form = await request.FormAsync();
            var playlist = PlaylistOwners.AsNew(PlaylistForm.Read(form, KindOf(request)), form, request.HttpContext);
            var id = await grains.Get<IPlaylistIndexGrain>().CreateAsync(playlist);
            return Results.Redirect(YoutubeUrls.Playlist(id));
        });

        group.MapMethods("/playlist/{id}/edit", Verbs.Read, async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var own = await FindShownAsync(id, grains);
            PlaylistOwners.RequireMayChange(own, request.HttpContext);
            bool? isShared = PlaylistOwners.IsOwner(own, request.HttpContext) ? own.PrivateTo is null : null;
            return await ShowAsync(new EditorView(id, own.Kind, PlaylistForm.Write(own)) { IsShared = isShared }, request, grains);
        });
        group.MapPost("/playlist/{id}/edit", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            await SaveAsync(id, await request.FormAsync(), hasFields: true, request.HttpContext, grains);
            return Results.Redirect(YoutubeUrls.Playlist(id));
        });

        group.MapPost("/playlist/{id}/delete", async (string id, HttpContext http, IGrainFactory grains) =>
        {
            PlaylistOwners.RequireMayChange(await FindOwnAsync(id, grains), http);
            await grains.Get<IPlaylistIndexGrain>().DeleteAsync(id);
            return Results.Redirect(YoutubeUrls.Playlists);
        });
    }

    /// <summary>Stores all that the form holds, whichever of its buttons was pressed, so that nothing typed is lost.</summary>
    /// <param name="hasFields">False for a form that only moves videos.</param>
    public static async Task SaveAsync(string id, IFormCollection form, bool hasFields, HttpContext http, IGrainFactory grains)
    {
        var own = await FindOwnAsync(id, grains);
        PlaylistOwners.RequireMayChange(own, http);
        var playlist = grains.Get<IPlaylistGrain>(id);
        var moves = await PickedVideos.ReadMovesAsync(form, playlist);
        var changed = hasFields ? PlaylistForm.Read(form, own.Kind) with { PrivateTo = PlaylistOwners.ReadChange(own, form, http) } : null;
        if (changed is not null)
        {
            var hidden = await HiddenParts.OfAsync(id, own, grains);
            if (await grains.Get<IPlaylistIndexGrain>().ChangeAsync(id, hidden.AddTo(changed)) is { } reason)
            {
                throw new BadHttpRequestException(reason);
            }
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

    private static async Task<OwnPlaylist> FindShownAsync(string id, IGrainFactory grains)
    {
        var own = await FindOwnAsync(id, grains);
        return (await HiddenParts.OfAsync(id, own, grains)).RemoveFrom(own);
    }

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
        var own = await FindShownAsync(id, grains);
        var absent = await grains.Get<IPlaylistGrain>(id).FindAbsentAsync(own.Entries);
        var page = window.Over(own.Entries.Except(absent).ToList());
        var itemCards = request.HttpContext.RequestServices.GetRequiredService<ItemCards>();
        var cards = await itemCards.FindAsync(page.Items.ConvertAll(PlaylistEntries.ItemOf));

        // An item that has been merged into another is still in the playlist under its former id.
        var unmatched = new Queue<string>(page.Items.ExceptBy(cards.Select(card => card.Item.Id), PlaylistEntries.ItemOf));
        return new PickedView(cards.ConvertAll(card => (EntryOf(card), card)), Paging.Of(page.Total, window), [.. absent, .. unmatched]);

        string EntryOf(ItemCard card)
        {
            var entry = PlaylistEntries.Of(card.Item.Id);
            return page.Items.Contains(entry) || unmatched.Count == 0 ? entry : unmatched.Dequeue();
        }
    }
}
