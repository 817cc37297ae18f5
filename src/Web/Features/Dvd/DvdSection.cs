using Lada.Grains.Features.Dvd;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Playback.Streaming;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Dvd;

internal sealed record ApiDisc(string Id, string Item, string Path, string Title, int? Year, bool Missing);

/// <summary>/dvd. No player opens a disc's menus over HTTP, so each title is served as one stream.</summary>
internal sealed class DvdSection(IGrainFactory grains, ArchiveFiles archive) : Section("DVDs", "/dvd", "disc"), IItemSection
{
    private const int PageSize = 120;
    private const int OnShelf = 14;

    /// <summary>Only the main title is the item, and resumes.</summary>
    public static Playable Play(Disc disc, DiscTitle title)
    {
        var isMain = title == disc.Reading.Titles[0];
        var name = disc.Reading.Titles.Count > 1 ? $"{disc.Reading.Title} · Title {title.Number}" : disc.Reading.Title;
        return new Playable(name, $"/dvd/{disc.File.Id}/{title.Number}")
        {
            Item = isMain ? disc.File.Item : null,
            Position = isMain ? disc.State.Position : 0,
            File = $"/dvd/{disc.File.Id}/{title.Number}.vob",
            Page = PlayUrls.Page(disc.File.Item) + Query.QueryOf(
                ("version", isMain ? null : TitleVersions.IdOf(title))),
        };
    }

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Href).RequireAuthorization(Policies.Viewer);
        routes.MapApi("Movies", Policies.Viewer)
            .MapGet("/discs", async ([AsParameters] ListRange range) =>
                (await grains.Get<IDiscListGrain>().ListAsync(range.ToWindow())).ToApi(disc =>
                    new ApiDisc(disc.File.Id, disc.File.Item, disc.File.Path, disc.Reading.Title, disc.Reading.Year, disc.File.Missing)))
            .WithSummary("Lists DVDs by title.");
        group.MapMethods("/", Verbs.Read, ListAsync);
        group.MapMethods("/{id}/{number}.vob", Verbs.Read, StreamAsync);
        const string Playlist = "/{id}/{number}." + PlaylistFiles.Extension;
        group.MapMethods(Playlist, Verbs.Read, async (string id, string number, string extension, HttpContext http) =>
        {
            var (disc, title) = await FindAsync(id, number);
            var play = Play(disc, title);
            return play.Item is null
                ? PlaylistFiles.Answer(http, extension, play.Title, [FileOf(play)])
                : await ResumingPlaylists.AnswerAsync(http, extension, play.Item, [FileOf(play)]);
        });
    }

    public override async Task<RazorSlice?> OnStartPageAsync() => await FindNewestAsync(null) is [_, ..] discs ? ShelfOf(discs) : null;

    public override async Task<SearchResults> SearchAsync(string query) => SearchResults.Of(
        await FindNewestAsync(query),
        one => new SearchHit(ItemKinds.Disc, one.Disc.Reading.Title, one.Url, one) { Item = one.Disc.File.Item });

    public override RazorSlice ShowResults(string query, SearchResults results) => ShelfOf(results.Cards<(Disc, string)>());

    public bool Holds(Item item) => item.Kind == ItemKinds.Disc;

    public async Task<List<ItemCard>> DescribeAsync(List<Item> items)
    {
        var discs = await FindNewestAsync(search: null, count: int.MaxValue);
        return [.. items.Join(discs, item => item.Id, found => found.Disc.File.Item, (item, found) => CardOf(item, found.Disc, found.Url))];
    }

    private static PlayItem FileOf(Playable title) => new(title.File!, title.Title);

    private static ItemCard CardOf(Item item, Disc disc, string page)
    {
        var play = disc is { File.Missing: false, Reading.Titles: [var main, ..] } ? Play(disc, main) : null;
        return new ItemCard(item, disc.Reading.Title, page, disc.File.Still()) { Play = play, Files = play is null ? [] : [FileOf(play)] };
    }

    private RazorSlice ShelfOf(List<(Disc Disc, string Url)> discs) =>
        Shelf.Of(Title, Href, "All DVDs", new Features_Dvd_Posters { Model = discs });

    private async Task<List<(Disc Disc, string Url)>> FindNewestAsync(string? search, int count = OnShelf)
    {
        var found = await grains.Get<IDiscListGrain>().ListNewestAsync(search, count);
        return found.ConvertAll(one => (one.Disc, $"{Href}?page={(one.Place / PageSize) + 1}#d-{one.Disc.File.Id}"));
    }

    private async Task<Page> ListAsync(HttpRequest request)
    {
        var window = request.PageWindow(PageSize);
        var discs = await grains.Get<IDiscListGrain>().ListAsync(window, request.WantsUnwatched());
        return discs.Total == 0 && !request.WantsUnwatched()
            ? await HomeRoutes.EmptyPageAsync(
                grains, Title, "No DVDs yet", "Put ISO images, or folders with a VIDEO_TS in them, into the archive's video/dvd.")
            : new Page(Title, new Features_Dvd_ListPage { Model = (discs, Paging.Of(discs.Total, window)) });
    }

    private async Task<IResult> StreamAsync(string id, string number)
    {
        var (_, title) = await FindAsync(id, number);
        return await TitleStreams.AnswerAsync(archive, title);
    }

    private async Task<(Disc Disc, DiscTitle Title)> FindAsync(string id, string number)
    {
        var disc = await Finding.FindAsync("disc", id, () => grains.Get<IDiscListGrain>().GetAsync(id));
        return (disc, disc.Reading.Titles.Find(title => $"{title.Number}" == number) ?? throw Finding.NoSuch("title"));
    }
}
