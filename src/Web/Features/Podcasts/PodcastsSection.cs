using Lada.Grains.Features.Podcasts;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Lada.Web.Features.Youtube;
using Lada.Web.Library.Artwork;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Podcasts;

internal sealed class PodcastsSection(IGrainFactory grains) : Section("Podcasts", PodcastUrls.Home, "mic"), IItemSection, IPlayListSection
{
    private const int EpisodesPerPage = 100;
    private const int OnShelf = 14;

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(PodcastUrls.Home).RequireAuthorization(Policies.Viewer);
        group.MapMethods("/", Verbs.Read, async (HttpContext http) =>
            http.Request.Text("id") is not { } id ? await ListAsync(http)
            : http.Request.Query.ContainsKey("show") ? await ShowAsync(id, http)
            : await PodcastFeeds.AnswerAsync(id, http, grains));
        group.MapMethods("/{id}/episode/{episode}", Verbs.Read, LocateAsync);
        group.MapMethods("/{id}/cover.jpg", Verbs.Read, (string id, HttpContext http) =>
            PictureAnswer.ServeAsync(http, PodcastArtwork.Source, id));
        group.MapMethods("/{id}/episode/{episode}/picture.jpg", Verbs.Read, (string id, string episode, HttpContext http) =>
            PictureAnswer.ServeAsync(http, PodcastArtwork.Source, id, episode));
        group.MapMethods("/{id}/queue", Verbs.Read, QueueAsync);
        group.MapPodcastFeeds();
        routes.MapOpml();
        routes.MapPodcastApi();
        routes.MapEpisodeAdmin();
    }

    public override async Task<RazorSlice?> OnStartPageAsync() => await grains.Get<IPodcastListGrain>().ListAsync(null) is [_, ..] podcasts
        ? Shelf.Of(
            Title,
            Href,
            "All podcasts",
            new Features_Podcasts_Covers { Model = ([.. podcasts.OrderByDescending(card => card.Updated).Take(OnShelf)], false) })
        : null;

    public override async Task<SearchResults> SearchAsync(string query)
    {
        var (list, hits) = (grains.Get<IPodcastListGrain>(), new List<SearchHit>());
        var (podcasts, found) = (await list.ListAsync(query), await list.SearchEpisodesAsync(query, OnShelf));
        var all = found is [] ? [] : await list.ListAsync(null);
        foreach (var (folder, id) in found)
        {
            if (all.Find(card => card.Folder == folder) is { } card
                && await grains.Get<IPodcastGrain>(folder).GetEpisodeAsync(id) is { HeldUntil: null } episode)
            {
                var url = PodcastUrls.Episode(card, episode);
                hits.Add(new SearchHit(ItemKinds.PodcastEpisode, episode.Title, url, new EpisodeHit(card, episode))
                {
                    Within = card.Title,
                    Item = episode.Item,
                });
            }
        }

        return new SearchResults([.. podcasts.Select(card => new SearchHit("podcast", card.Title, PodcastUrls.Show(card), card)), .. hits]);
    }

    public override RazorSlice ShowResults(string query, SearchResults results) =>
        new Features_Podcasts_Hits { Model = (results.Cards<PodcastCard>(), results.Cards<EpisodeHit>()) };

    public bool Holds(Item item) => item.Kind == ItemKinds.PodcastEpisode;

    public Task<List<ItemCard>> DescribeAsync(List<Item> items) => EpisodeCards.DescribeAsync(grains, items);

    public async Task<PlayList?> FindListAsync(string kind, string id, HttpRequest request)
    {
        if (kind != EpisodeCards.ListKind)
        {
            return null;
        }

        var podcast = await grains.PodcastAsync(id);
        var episodes = await EpisodeCards.InPlayingOrderAsync(grains, podcast, request);
        return new PlayList(podcast.Title, PodcastUrls.Show(podcast), episodes.ConvertAll(episode => episode.Item));
    }

    private static bool IsAdmin(HttpContext http) => http.User.IsInRole(Policies.Admin);

    // What "Play all" puts into the bar's queue.
    private async Task<List<QueueEntry>> QueueAsync(string id, HttpRequest request)
    {
        var podcast = await grains.PodcastAsync(id);
        var episodes = await EpisodeCards.InPlayingOrderAsync(grains, podcast, request);
        return [.. episodes.Select(episode => EpisodeCards.SoundOf(podcast, episode)).OfType<QueueEntry>()];
    }

    private async Task<IResult> ListAsync(HttpContext http) =>
        new Page(Title, new Features_Podcasts_ListPage { Model = await grains.Get<IPodcastListGrain>().ListAsync(null) })
        {
            Script = "copy.js",
            HasForms = IsAdmin(http),
        };

    private async Task<IResult> ShowAsync(string id, HttpContext http)
    {
        if (await grains.Get<IPodcastListGrain>().FindAsync(id) is not { } podcast)
        {
            return Results.Redirect(
                !Ids.IsPossible(id) ? throw PodcastFeeds.Unknown()
                : await grains.Get<IChannelGrain>(id).GetPageAsync(VideoOrder.Newest, new Window(0, 0)) is not null
                    ? YoutubeUrls.Channel(id)
                : await grains.Get<IPlaylistGrain>(id).GetCardAsync() is not null ? YoutubeUrls.Playlist(id)
                : throw PodcastFeeds.Unknown());
        }

        var window = http.Request.PageWindow(EpisodesPerPage);
        var view = await grains.PageAsync(podcast, window, withHeld: IsAdmin(http), http.Request.WantsUnwatched());
        var states = await EpisodeCards.StatesOfAsync(grains, view.Episodes.Items);
        var content = new Features_Podcasts_ShowPage { Model = (view, states, Paging.Of(view.Episodes.Total, window)) };
        return new Page(podcast.Title, content) { Script = "copy.js", HasForms = true };
    }

    // An episode's address lasts, while the page that it is on changes.
    private async Task<IResult> LocateAsync(string id, string episode, HttpContext http)
    {
        var (podcast, found) = await grains.EpisodeAsync(id, episode);
        var shown = (await grains.Get<IPodcastGrain>(podcast.Folder).ListAllAsync()).FindAll(other =>
            other.HeldUntil is null || IsAdmin(http));
        var page = (Math.Max(0, shown.FindIndex(other => other.Id == found.Id)) / EpisodesPerPage) + 1;
        return Results.Redirect($"{PodcastUrls.Show(podcast)}{(page > 1 ? $"&page={page}" : "")}#e-{found.Id}");
    }
}
