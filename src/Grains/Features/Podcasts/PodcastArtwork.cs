using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Cluster;
using SkiaSharp;

namespace Lada.Grains.Features.Podcasts;

/// <summary>A podcast's cover, or the own picture of the episode whose id is the variant.</summary>
internal sealed class PodcastArtwork(IGrainFactory grains) : IArtworkSource
{
    public const string Source = "podcast";

    private static readonly SKSizeI EpisodeSize = new(160, 160);

    public string Name => Source;

    public async Task<Thumbnail?> FindAsync(string id, string? variant)
    {
        if (await grains.Get<IPodcastListGrain>().FindAsync(id) is not { } podcast)
        {
            return null;
        }

        if (variant is null)
        {
            return new PictureSource(podcast.CoverStamp(), podcast.Cover?.Path, podcast.AnyFile, Duration: 0).Cropped(Thumbnails.Square);
        }

        var episode = await grains.Get<IPodcastGrain>(podcast.Folder).GetEpisodeAsync(variant);
        return episode?.PicturePath is { } path
            ? new PictureSource(episode.PictureStamp(), path, episode.Original.Path, Duration: 0).Cropped(EpisodeSize)
            : null;
    }
}
