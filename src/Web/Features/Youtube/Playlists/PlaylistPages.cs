using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Youtube.Playlists;

/// <param name="Grid">The part of it that this page shows.</param>
/// <param name="Total">How many the filter leaves.</param>
/// <param name="Queue">Where the bar gets its queue, if all of it is sound.</param>
internal sealed record PlaylistPageView(
    PlaylistView View, RazorSlice Grid, int Total, double Duration, Paging Paging, string? Queue = null);

/// <summary>The page of a playlist, the list of those that were made here, and saving an item of any kind to one.</summary>
internal static class PlaylistPages
{
    public static void MapOwnPlaylists(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(YoursSection.Playlists).RequireAuthorization(Policies.Viewer);
        group.MapMethods("", Verbs.Read, ListAsync);
        group.MapMethods("/save/{item}", Verbs.Read, ChooseAsync);
        group.MapPost("/save/{item}", CreateAsync);
        group.MapMethods("/queue/{id}", Verbs.Read, QueueAsync);
        group.MapMethods("/cover/{item}", Verbs.Read, async (string item, IGrainFactory grains, ItemCards cards) =>
            Results.Redirect((await cards.DescribeAsync(await grains.ItemAsync(item))).Picture));
    }

    public static string CoverOf(PlaylistCard playlist) => playlist switch
    {
        { CoverId: { } video } => YoutubeUrls.Thumbnail(video, playlist.CoverStamp!),
        { CoverItem: { } item } => $"{YoursSection.Playlists}/cover/{item}",
        _ => Assets.Url("no-picture.svg"),
    };

    public static async Task<Page> ShowAsync(string id, HttpRequest request, IGrainFactory grains, ItemCards cards)
    {
        var window = request.PageWindow(ListPages.PageSize);
        var view = await grains.PlaylistAsync(id, request, window);
        var list = Query.QueryOf(
            ("list", $"{VideoItemCards.Playlist}:{id}"), ("sort", request.Text("sort")),
            (UnwatchedFilter.Parameter, request.Text("unwatched")));
        if (!MixedPlaylists.IsOne(view))
        {
            var videos = new Features_Youtube_VideoGrid { Model = new VideoGrid(view.Videos.Items) { List = list } };
            return Show(new PlaylistPageView(view, videos, view.Videos.Total, view.Duration, Paging.Of(view.Videos.Total, window)));
        }

        var items = await MixedPlaylists.ListAsync(grains, view, request);
        var shown = await cards.DescribeAsync(window.Over(items).Items);
        var isAllSound = items.TrueForAll(item => item.Kind is ItemKinds.Track or ItemKinds.PodcastEpisode or ItemKinds.Audiobook)
            && shown.TrueForAll(card => card.Sound is not null);
        var grid = new ItemGrid(shown) { List = isAllSound ? null : list }.ToSlice();
        var queue = isAllSound ? $"{YoursSection.Playlists}/queue/{id}{request.QueryString}" : null;
        return Show(new PlaylistPageView(view, grid, items.Count, items.Sum(item => item.Duration), Paging.Of(items.Count, window), queue));

        static Page Show(PlaylistPageView page) => new(page.View.Playlist.Title, new Features_Youtube_PlaylistPage { Model = page });
    }

    /// <summary>The page that puts an item into playlists, or takes it out.</summary>
    public static async Task<Page> ChooseAsync(string item, HttpContext http, IGrainFactory grains, ItemCards cards)
    {
        var card = await cards.DescribeAsync(await grains.ItemAsync(item));
        var picked = new List<(string Id, OwnPlaylist Playlist)>();
        foreach (var (id, own) in await grains.Get<IPlaylistIndexGrain>().ListOwnAsync())
        {
            if (own.Kind == PlaylistKind.Picked && PlaylistOwners.MayChange(own, http))
            {
                picked.Add((id, (await HiddenParts.OfAsync(id, own, grains)).RemoveFrom(own)));
            }
        }

        return new Page("Save to a playlist", new Features_Youtube_Playlists_SavePage { Model = (card, picked) }) { HasForms = true };
    }

    /// <summary>Makes a playlist that begins with the item.</summary>
    public static async Task<IResult> CreateAsync(string item, HttpRequest request, IGrainFactory grains)
    {
        var entry = PlaylistEntries.Of((await grains.ItemAsync(item)).Item.Id);
        var form = await request.FormAsync();
        var playlist = PlaylistForm.Read(form, PlaylistKind.Picked) with { Entries = [entry] };
        await grains.Get<IPlaylistIndexGrain>().CreateAsync(PlaylistOwners.AsNew(playlist, form, request.HttpContext));
        return request.Back(PlayUrls.Save(item));
    }

    private static async Task<Page> ListAsync(HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(ListPages.PageSize);
        var own = window.Over(await grains.Get<IPlaylistIndexGrain>().ListOwnAsync());
        var cards = await Task.WhenAll(own.Items.Select(playlist => grains.Get<IPlaylistGrain>(playlist.Id).GetCardAsync()));
        const string Advice = "Press “Playlist” on the page of anything that plays, or in the bar that plays music.";
        var items = own.Total > 0
            ? new Features_Youtube_PlaylistGrid { Model = [.. cards.OfType<PlaylistCard>()] }
            : (RazorSlice)new Notice("list", "No playlists yet", Advice) { IsWholePage = false }.ToSlice();
        return YoursSection.Show(YoursSection.Playlists, items, Paging.Of(own.Total, window), new Features_Youtube_Playlists_NewButton());
    }

    private static async Task<List<QueueEntry>> QueueAsync(string id, HttpRequest request, IGrainFactory grains, ItemCards cards)
    {
        var view = await grains.PlaylistAsync(id, request, new Window(0, 0));
        var items = (await MixedPlaylists.ListAsync(grains, view, request)).FindAll(item => !item.Missing);
        return [.. (await cards.DescribeAsync(items)).Select(card => card.Sound).OfType<QueueEntry>()];
    }
}
