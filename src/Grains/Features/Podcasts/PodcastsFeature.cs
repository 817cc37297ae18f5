using Lada.Grains.Features.Podcasts.Fetching;
using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Features.Podcasts.Sponsors;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Retention;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Podcasts;

internal static class PodcastsFeature
{
    public static IServiceCollection AddPodcasts(this IServiceCollection services) => services
        .AddSingleton<IArtworkSource, PodcastArtwork>()
        .AddSingleton<IScanner>(provider => new PodcastScanner(PodcastFolders.Podcasts, provider.GetRequiredService<ArchiveFiles>()))
        .AddSingleton<IScanner>(provider => new PodcastScanner(PodcastFolders.Radio, provider.GetRequiredService<ArchiveFiles>()))
        .AddSingleton<IItemTitles, EpisodeTitles>()
        .AddSingleton<IItemDetails, EpisodeDetails>()
        .AddSingleton<PodcastPlacing>()
        .AddSingleton<PodcastFiling>()
        .AddSingleton<EpisodeLoader>()
        .AddSingleton<EpisodeVideos>()
        .AddSingleton<ChannelVideos>()
        .AddSingleton<SponsorFreeCopy>()
        .AddSingleton<Subscriptions>()
        .AddSingleton<ISourceKind, PodcastSource>()
        .AddSingleton<IKindDetector, PodcastDetector>()
        .AddSingleton<IJobKind, EpisodeDownload>()
        .AddSingleton<IJobKind, ExtraDownload>()
        .AddSingleton<IJobKind, SponsorsDownload>()
        .AddSingleton<IRetainedKind, RetainedEpisodes>()
        .AddSingleton<IImporter, Subscriptions>();
}
