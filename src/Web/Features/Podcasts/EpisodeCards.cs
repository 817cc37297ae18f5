using Lada.Grains.Features.Podcasts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Library.UserState;

namespace Lada.Web.Features.Podcasts;

/// <summary>Podcasts' episodes for the pages that mix all kinds, and for the bar.</summary>
internal static class EpisodeCards
{
    public const string ListKind = "podcast";

    /// <summary>Positions count in the original, so whatever resumes gets that, with its sponsors to skip.</summary>
    public static PlayItem OriginalOf(PodcastEpisode episode) =>
        new(DataUrls.File(episode.Original.Path), episode.Title, episode.Original.Duration) { Skips = episode.Sponsors };

    /// <summary>Null for a video, which needs a screen.</summary>
    public static QueueEntry? SoundOf(PodcastCard podcast, PodcastEpisode episode)
    {
        if (MediaTypes.IsVideo(episode.Original.Path))
        {
            return null;
        }

        var page = PodcastUrls.Episode(podcast, episode);
        return new QueueEntry(
            episode.Item, OriginalOf(episode).Url, episode.Title, podcast.Title, podcast.Title, page, PictureOf(podcast, episode))
        {
            IsSpoken = true,
            LocalKey = episode.Id,
        };
    }

    /// <summary>A serial from its start, and any other podcast from its newest episode.</summary>
    public static async Task<List<PodcastEpisode>> InPlayingOrderAsync(IGrainFactory grains, PodcastCard podcast, HttpRequest request)
    {
        var episodes = (await grains.Get<IPodcastGrain>(podcast.Folder).ListAllAsync()).FindAll(episode => episode.HeldUntil is null);
        if (request.WantsUnwatched())
        {
            var states = await StatesOfAsync(grains, episodes);
            episodes.RemoveAll(episode => states.GetValueOrDefault(episode.Item) is { Watched: true });
        }

        var isSerial = podcast.Head.IsSerial || episodes is [{ IsOfSerial: true }, ..];
        return isSerial ? [.. Enumerable.Reverse(episodes)] : episodes;
    }

    public static Task<Dictionary<string, ItemState>> StatesOfAsync(IGrainFactory grains, List<PodcastEpisode> episodes) =>
        grains.Get<IUserStateGrain>().GetAsync(Profiles.Current, episodes.ConvertAll(episode => episode.Item));

    public static async Task<List<ItemCard>> DescribeAsync(IGrainFactory grains, List<Item> items)
    {
        var cards = new List<ItemCard>();
        foreach (var folder in items.GroupBy(item => item.Parent))
        {
            if (await grains.Get<IPodcastListGrain>().FindAsync(PodcastFolders.IdOf(folder.Key)) is { } podcast)
            {
                var episodes = await grains.Get<IPodcastGrain>(folder.Key).ListAllAsync();
                cards.AddRange(
                    folder.Join(episodes, item => item.Id, episode => episode.Item, (item, episode) => CardOf(item, podcast, episode)));
            }
        }

        return cards;
    }

    private static string PictureOf(PodcastCard podcast, PodcastEpisode episode) =>
        episode.PicturePath is null ? PodcastUrls.Cover(podcast) : PodcastUrls.Picture(podcast, episode);

    private static ItemCard CardOf(Item item, PodcastCard podcast, PodcastEpisode episode) =>
        new(item, episode.Title, PodcastUrls.Episode(podcast, episode), PictureOf(podcast, episode))
        {
            Within = (podcast.Title, PodcastUrls.Show(podcast)),
            Play = PodcastUrls.Play(podcast, episode, item.State.Position),
            Files = [OriginalOf(episode)],
            List = $"{ListKind}:{podcast.Id}",
            Sound = SoundOf(podcast, episode),
        };
}
