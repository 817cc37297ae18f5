using Lada.Grains.Features.Podcasts;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Podcasts;

/// <summary>Asks for what an address names. If there is no such thing, the request ends with 404.</summary>
internal static class PodcastLookups
{
    public static Task<PodcastCard> PodcastAsync(this IGrainFactory grains, string id) =>
        Finding.FindAsync("podcast", id, () => grains.Get<IPodcastListGrain>().FindAsync(id));

    public static async Task<PodcastView> PageAsync(
        this IGrainFactory grains, PodcastCard podcast, Window window, bool withHeld = false, bool onlyUnheard = false) =>
        await grains.Get<IPodcastGrain>(podcast.Folder).GetPageAsync(window, withHeld, onlyUnheard) ?? throw Finding.NoSuch("podcast");

    public static async Task<EpisodeHit> EpisodeAsync(this IGrainFactory grains, string id, string episode)
    {
        var podcast = await grains.PodcastAsync(id);
        return new EpisodeHit(
            podcast, await Finding.FindAsync("episode", episode, () => grains.Get<IPodcastGrain>(podcast.Folder).GetEpisodeAsync(episode)));
    }
}
