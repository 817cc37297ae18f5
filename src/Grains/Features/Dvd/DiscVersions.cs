using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Dvd;

/// <summary>A disc is played title by title.</summary>
internal sealed class DiscVersions(IGrainFactory grains, TitleVersions titles) : IVersionSource
{
    public string Kind => ItemKinds.Disc;

    public async Task<List<MediaVersion>> ListAsync(ItemView view)
    {
        if (view.Files is not [{ Missing: false, Id: { } id }, ..] || await grains.Get<IDiscListGrain>().GetAsync(id) is not { } disc)
        {
            return [];
        }

        return await titles.ListAsync(disc.File.Path, disc.Reading.Titles);
    }
}
