using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Series;

/// <summary>An episode's title can come from TMDB, or from the number that an admin has given it.</summary>
internal sealed class EpisodeTitles(IGrainFactory grains) : IItemTitles
{
    public string Kind => ItemKinds.Episode;

    public Task<Dictionary<string, string>> ListAsync(string parent) => grains.Get<ISeriesGrain>(parent).ListTitlesAsync();
}
