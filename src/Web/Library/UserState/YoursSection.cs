using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Library.UserState;

/// <summary>The lists that each account has of its own, across all sections.</summary>
internal sealed class YoursSection(IGrainFactory grains, ItemCards cards, ContinueRow continueRow) : Section("Yours", Continue, "heart")
{
    public const string Continue = "/continue";
    public const string History = "/history";
    public const string Favorites = "/favorites";
    public const string Playlists = "/playlists";

    public static readonly Choice[] Tabs =
        [new(Continue, "Continue"), new(History, "History"), new(Favorites, "Favourites"), new(Playlists, "Playlists")];

    private const int PageSize = 48;

    /// <summary>One of the tabs.</summary>
    public static Page Show(string tab, RazorSlice items, Paging paging, RazorSlice? tools = null) =>
        new(Array.Find(Tabs, one => one.Key == tab)!.Label, new Library_UserState_YoursPage { Model = (tab, tools, items, paging) })
        {
            HasForms = true,
        };

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods(Continue, Verbs.Read, ContinueAsync);
        group.MapMethods(History, Verbs.Read, HistoryAsync);
        group.MapMethods(Favorites, Verbs.Read, FavoritesAsync);
        group.MapPost("/play/{item}/marks", MarkAsync);
    }

    public override bool Holds(PathString path) => Array.Exists(Tabs, tab => path.StartsWithSegments(tab.Key));

    public override Task<RazorSlice?> AtopStartPageAsync() => continueRow.ShowAsync();

    private static Platform_Pages_NoticeBox Empty(string icon, string heading, string advice) =>
        new Notice(icon, heading, advice) { IsWholePage = false }.ToSlice();

    private async Task<Page> ContinueAsync(HttpRequest request)
    {
        var window = request.PageWindow(PageSize);
        var page = window.Over(await continueRow.ListAsync(ContinueRow.MostListed));
        RazorSlice items = page.Total > 0
            ? ContinueRow.GridOf(page.Items).ToSlice()
            : Empty("play-circle", "Nothing is under way",
                "What you stop half-way waits here, on every device, with your series' next episodes.");
        return Show(Continue, items, Paging.Of(page.Total, window));
    }

    private async Task<Page> HistoryAsync(HttpRequest request)
    {
        var window = request.PageWindow(PageSize);
        var page = await grains.Get<IItemGrain>().ListPlayedAsync(Profiles.Current, window);
        RazorSlice items = page.Total > 0
            ? new ItemGrid(await cards.DescribeAsync(page.Items)) { ShowsWhenPlayed = true }.ToSlice()
            : Empty("clock", "Nothing has been played yet", "What you watch and listen to is listed here, the latest first.");
        return Show(History, items, Paging.Of(page.Total, window));
    }

    private async Task<Page> FavoritesAsync(HttpRequest request)
    {
        var window = request.PageWindow(PageSize);
        var page = await grains.Get<IItemGrain>().ListFavoritesAsync(Profiles.Current, request.WantsUnwatched(), window);
        var hasAny = page.Total > 0 || request.WantsUnwatched();
        var items = await FavoritesOfAsync(page, request);
        return Show(Favorites, items, Paging.Of(page.Total, window), hasAny ? UnwatchedFilter.Chips() : null);
    }

    private async Task<RazorSlice> FavoritesOfAsync(Paged<Item> page, HttpRequest request)
    {
        if (page.Total > 0)
        {
            return new ItemGrid(await cards.DescribeAsync(page.Items)) { Removal = ("favorite", "Favourites") }.ToSlice();
        }

        return request.WantsUnwatched()
            ? UnwatchedFilter.NothingLeft(request)
            : Empty("heart", "No favourites yet",
                "Press the heart on the page of a video, episode or movie, or in the bar that plays music.");
    }

    private async Task<IResult> MarkAsync(string item, HttpRequest request)
    {
        var form = await request.FormAsync();
        var state = grains.Get<IUserStateGrain>();
        var profile = Profiles.Current;
        if (!Ids.IsPossible(item))
        {
            throw Finding.NoSuch("item");
        }

        var change = (form.Line("watched"), form.Line("favorite"), form.Line("continue")) switch
        {
            ({ } watched, _, _) => state.SetWatchedAsync(profile, item, Query.Switch("watched", watched)),
            (_, { } favorite, _) => state.SetFavoriteAsync(profile, item, Query.Switch("favorite", favorite)),
            (_, _, "false") => state.DismissAsync(profile, item),
            _ => throw new BadHttpRequestException("The form needs a field watched or favorite, or continue=false."),
        };
        return await change == StateChange.NoSuchItem
            ? throw Finding.NoSuch("item")
            : request.Back(Continue, form.IdList("at").FirstOrDefault());
    }
}
