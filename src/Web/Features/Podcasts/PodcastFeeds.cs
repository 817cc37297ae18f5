using Lada.Grains.Features.Podcasts;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Features.Youtube;
using Lada.Web.Library.Feeds;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Podcasts;

/// <summary>What apps and players fetch: feeds, chapters and playlists.</summary>
internal static class PodcastFeeds
{
    // The notes as text, the XML in a buffer that doubles as it grows, and the answer's own copy.
    private const int MemoryPerByteOfNotes = 8;

    public static void MapPodcastFeeds(this RouteGroupBuilder group)
    {
        group.MapMethods("/{id}/episode/{episode}/chapters.json", Verbs.Read, async (string id, string episode, IGrainFactory grains) =>
            Rss.ChaptersAnswer((await grains.EpisodeAsync(id, episode)).Episode.Served().Chapters));
        group.MapMethods("/{id}/episode/{episode}." + PlaylistFiles.Extension, Verbs.Read, EpisodeListAsync);
        group.MapMethods("/{id}." + PlaylistFiles.Extension, Verbs.Read, WholeListAsync);
    }

    public static BadHttpRequestException Unknown() => new(
        "No podcast, channel or playlist has this id. A new podcast has its feed once its first check has ended.",
        StatusCodes.Status404NotFound);

    public static async Task<IResult> AnswerAsync(string id, HttpContext http, IGrainFactory grains)
    {
        if (await grains.Get<IPodcastListGrain>().FindAsync(id) is not { } podcast)
        {
            return await VideoFeeds.FindAsync(id, http, grains) ?? throw Unknown();
        }

        var stamp = (await grains.PageAsync(podcast, new Window(0, 0))).Stamp;
        return await http.RequestServices.GetRequiredService<FeedAnswers>().AnswerAsync(http, podcast.Folder, stamp, async origin =>
        {
            var notesSize = await grains.Get<IPodcastGrain>(podcast.Folder).MeasureNotesAsync();
            await http.ReserveMemoryAsync(notesSize * MemoryPerByteOfNotes);
            var (card, episodes, _, _, _) = await grains.PageAsync(podcast, Window.Everything);
            var cover =
                card.Cover is { } file && Path.GetExtension(file.Path) is ".jpg" or ".png"
                    ? DataUrls.File(file.Path)
                    : PodcastUrls.Cover(card);

            // A player that takes a feed as a playlist follows its order.
            var isNumbered = episodes.Items is [{ IsOfSerial: true }, ..];
            var inOrder = isNumbered ? Enumerable.Reverse(episodes.Items) : episodes.Items;
            var items = inOrder.Select(episode => ItemOf(card, episode, origin));
            var head = card.Head with { Title = card.Title, IsSerial = card.Head.IsSerial || isNumbered };
            return new RssChannel(head, PodcastUrls.Feed(card), PodcastUrls.Show(card), cover, items);
        });
    }

    private static RssItem ItemOf(PodcastCard podcast, PodcastEpisode episode, string origin)
    {
        var (audio, page) = (episode.Served(), PodcastUrls.Episode(podcast, episode));
        var duration = audio.Duration > 0 ? audio.Duration : episode.Facts.Duration ?? 0;
        return new RssItem($"lada-{episode.Id}", episode.Title, episode.Date, audio.Path, audio.Size, duration, page)
        {
            Notes = PodcastUrls.Notes(podcast, episode, origin),
            Picture = episode.PicturePath is { } picture ? DataUrls.File(picture) : null,
            Facts = episode.Facts,
            Chapters = audio.Chapters,
            ChaptersUrl = $"{page}/chapters.json",
        };
    }

    private static PlayItem PlayItemOf(PodcastEpisode episode)
    {
        var audio = episode.Served();
        return new PlayItem(DataUrls.File(audio.Path), episode.Title, audio.Duration) { Skips = episode.Skips() };
    }

    private static async Task<IResult> EpisodeListAsync(string id, string episode, string extension, HttpContext http, IGrainFactory grains)
    {
        var found = (await grains.EpisodeAsync(id, episode)).Episode;
        var file = http.Request.Resumes() ? EpisodeCards.OriginalOf(found) : PlayItemOf(found);
        return await ResumingPlaylists.AnswerAsync(http, extension, found.Item, [file]);
    }

    private static async Task<IResult> WholeListAsync(string id, string extension, HttpContext http, IGrainFactory grains)
    {
        var podcast = await grains.PodcastAsync(id);
        var episodes = await EpisodeCards.InPlayingOrderAsync(grains, podcast, http.Request);
        var entries = episodes.Select(episode => (episode.Item, PlayItemOf(episode)));
        return ResumingPlaylists.AnswerList(http, extension, podcast.Title, entries);
    }
}
