using Lada.Grains.Archive;
using Lada.Grains.Archive.Scanning;
using Lada.Grains.Downloads;
using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Imports;
using Lada.Grains.Podcasts.Fetching;
using Lada.Grains.Podcasts.Scanning;
using Lada.Grains.Podcasts.Sponsors;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Podcasts;

internal static class PodcastsFeature
{
    public static IServiceCollection AddPodcasts(this IServiceCollection services) => services
        .AddSingleton<IScanner>(provider => new PodcastScanner(PodcastFolders.Podcasts, provider.GetRequiredService<ArchiveFiles>()))
        .AddSingleton<IScanner>(provider => new PodcastScanner(PodcastFolders.Radio, provider.GetRequiredService<ArchiveFiles>()))
        .AddSingleton<PodcastPlacing>()
        .AddSingleton<PodcastFiling>()
        .AddSingleton<EpisodeLoader>()
        .AddSingleton<EpisodeVideos>()
        .AddSingleton<ChannelVideos>()
        .AddSingleton<SponsorFreeCopy>()
        .AddSingleton<Subscriptions>()
        .AddSingleton<ISourceKind, PodcastSource>()
        .AddSingleton<IKindDetector, PodcastDetector>()
        .AddSingleton<IDownloadKind, EpisodeDownload>()
        .AddSingleton<IDownloadKind, ExtraDownload>()
        .AddSingleton<IDownloadKind, SponsorsDownload>()
        .AddSingleton<IImporter, Subscriptions>();
}
