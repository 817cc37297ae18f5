using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Podcasts;

internal sealed class PodcastTitles(IGrainFactory grains) : IParentTitles
{
    public IReadOnlyList<string> Libraries => ["podcasts", "radio"];

    public async Task<Dictionary<string, string>> FindAsync(string[] parents)
    {
        var cards = await grains.Get<IPodcastListGrain>().ListAsync(search: null);
        return cards.IntersectBy(parents, card => card.Folder).ToDictionary(card => card.Folder, card => card.Title);
    }
}
