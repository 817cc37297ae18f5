using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Podcasts;

/// <summary>An episode has the title that its feed gives it, which only its podcast's grain can tell.</summary>
internal sealed class EpisodeTitles(IGrainFactory grains) : IItemTitles
{
    public string Kind => ItemKinds.PodcastEpisode;

    public async Task<Dictionary<string, string>> ListAsync(string parent)
    {
        try
        {
            var episodes = await grains.Get<IPodcastGrain>(parent).ListAllAsync();
            return episodes.DistinctBy(episode => episode.Item).ToDictionary(episode => episode.Item, episode => episode.Title);
        }
        catch (DiskNotAnsweringException)
        {
            // The files' names will do, and a list of all kinds must not fail for one disk.
            return [];
        }
    }
}
