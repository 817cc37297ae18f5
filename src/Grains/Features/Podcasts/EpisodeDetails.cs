using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Podcasts;

/// <summary>Lada's own player gets the original and skips its sponsors, so a position holds whether or not there is a cut copy.</summary>
internal sealed class EpisodeDetails(IGrainFactory grains) : IItemDetails
{
    public string Kind => ItemKinds.PodcastEpisode;

    public async Task<ItemView> AddAsync(ItemView view)
    {
        var episodes = await grains.Get<IPodcastGrain>(view.Item.Parent).ListAllAsync();
        return episodes.Find(episode => episode.Item == view.Item.Id) is { } found
            ? view with { Chapters = found.Original.Chapters, Skips = found.Sponsors }
            : view;
    }
}
