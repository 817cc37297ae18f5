using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Youtube;

/// <summary>One of the tabs under /youtube.</summary>
internal sealed record ListView(string Count, RazorSlice? Chips, RazorSlice Items, Paging Paging)
{
    public List<ChannelCard> Channels { get; init; } = [];

    public List<PlaylistCard> Playlists { get; init; } = [];
}

/// <param name="Paging">Null on /search, which links here for more.</param>
internal sealed record HitsView(string Query, SearchHits Hits, Paging? Paging);

/// <summary>The lists over the whole archive, and the search.</summary>
internal static class ListPages
{
    // Fills the last row whether a row has 2, 3, 4, 6 or 8 cards.
    public const int PageSize = 48;

    private const int ChannelsPerPage = 240;

    private const string HowToAddVideos =
        "Add a channel under Admin, put what yt-dlp has downloaded into the archive's youtube folder, "
        + "or start Lada with --archive and the folder that holds it.";

    public static void MapListPages(this RouteGroupBuilder group)
    {
        group.MapMethods("/", Verbs.Read, (string? q, HttpRequest request, IGrainFactory grains) =>
            Query.SearchText(q) is { } text ? SearchAsync(text, request, grains) : VideosAsync(request, grains));
        group.MapMethods("/channels", Verbs.Read, ChannelsAsync);
        group.MapMethods("/playlists", Verbs.Read, PlaylistsAsync);
    }

    private static async Task<Page> VideosAsync(HttpRequest request, IGrainFactory grains)
    {
        var (library, window) = (grains.Get<ILibraryGrain>(), request.PageWindow(PageSize));
        var videos = await grains.VideosAsync(request, window);
        var isFiltered = request.WantsUnwatched();
        var items = videos.Total switch
        {
            > 0 => new Features_Youtube_VideoGrid { Model = new VideoGrid(videos.Items) },
            _ when isFiltered => UnwatchedFilter.NothingLeft(request),
            _ => await EmptyAsync(grains, "No videos yet", HowToAddVideos),
        };
        var chips = videos.Total > 0 || isFiltered ? UnwatchedFilter.Chips(videos.Total > 1 ? Orders.Videos : null) : null;
        var view = new ListView(Prose.Count(videos.Total, "video"), chips, items, Paging.Of(videos.Total, window));
        return Show("YouTube", window.Offset > 0 ? view : view with
        {
            Channels = (await library.ListChannelsAsync(GroupOrder.Newest, new Window(0, 16))).Items,
            Playlists = (await grains.Get<IPlaylistIndexGrain>().ListAsync(new Window(0, 6))).Items,
        });
    }

    private static async Task<Page> ChannelsAsync(HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(ChannelsPerPage);
        var channels = await grains.Get<ILibraryGrain>().ListChannelsAsync(request.Order(Orders.Channels), window);
        var items = channels.Total > 0
            ? new Features_Youtube_ChannelGrid { Model = channels.Items }
            : await EmptyAsync(grains, "No channels yet", "A channel appears with its first video.");
        return Show(
            "Channels",
            new ListView(
                Prose.Count(channels.Total, "channel"),
                channels.Total > 1 ? new Platform_Pages_Sorter { Model = Orders.Channels } : null,
                items,
                Paging.Of(channels.Total, window)));
    }

    private static async Task<Page> PlaylistsAsync(HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(PageSize);
        var playlists = await grains.Get<IPlaylistIndexGrain>().ListAsync(window);
        var items =
            playlists.Total > 0
                ? new Features_Youtube_PlaylistGrid { Model = playlists.Items }
                : await EmptyAsync(
                    grains,
                    "No playlists yet",
                    "Make one here, or download one with yt-dlp --write-info-json and it appears after the next scan.");
        return Show(
            "Playlists",
            new ListView(Prose.Count(playlists.Total, "playlist"), null, items, Paging.Of(playlists.Total, window)));
    }

    private static async Task<Page> SearchAsync(string text, HttpRequest request, IGrainFactory grains)
    {
        var window = request.PageWindow(PageSize);
        var hits = await grains.Get<IVideoSearchGrain>().SearchAsync(text, window);
        var results = new Features_Youtube_Hits { Model = new HitsView(text, hits, Paging.Of(hits.Videos.Total, window)) };
        return HomeRoutes.Results(text, hits.IsEmpty() ? null : results);
    }

    private static async Task<RazorSlice> EmptyAsync(IGrainFactory grains, string heading, string advice) =>
        (await HomeRoutes.EmptyNoticeAsync(grains, heading, advice) with { IsWholePage = false }).ToSlice();

    private static Page Show(string title, ListView view) => new(title, new Features_Youtube_ListPage { Model = view });
}
