using Lada.Grains.Archive.Scanning;
using Lada.Grains.Downloads;
using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Programs;
using Lada.Grains.Youtube.Fetching;
using Lada.Grains.Youtube.Installing;
using Lada.Grains.Youtube.Scanning;
using Lada.Grains.Youtube.Speech;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Youtube;

internal static class YoutubeFeature
{
    public static IServiceCollection AddYoutubeGrains(this IServiceCollection services) => services
        .AddSingleton<Revisions>()
        .AddSingleton<VideoOrders>()
        .AddSingleton<VideoIndex>()
        .AddSingleton<VideoCards>()
        .AddSingleton<IScanner, YoutubeScanner>()
        .AddSingleton<SpeechSearch>()
        .AddFetching();

    private static IServiceCollection AddFetching(this IServiceCollection services) => services
        .AddSingleton<YtDlpInstaller>()
        .AddSingleton<YtDlpProgram>()
        .AddHostedService<YtDlpUpkeep>()
        .AddSingleton<ArchivedVideos>()
        .AddSingleton<ListFiles>()
        .AddSingleton<YoutubeSource>()
        .AddSingleton<IProgramCheck>(provider => provider.GetRequiredService<YtDlpProgram>())
        .AddSingleton<IUpdatableProgram>(provider => provider.GetRequiredService<YtDlpProgram>())
        .AddSingleton<IKindDetector, VideoDetector>()
        .AddSingleton<ISourceKind, YoutubeSource>()
        .AddSingleton<ISingleKind, VideoDownload>()
        .AddSingleton<IDownloadKind, VideoDownload>()
        .AddSingleton<IDownloadKind, CopyDownload>()
        .AddSingleton<IDownloadKind, PageDownload>()
        .AddSingleton<IDownloadKind, ChannelDownload>()
        .AddSingleton<IDownloadKind, RefreshDownload>()
        .AddSingleton<IDownloadKind, PlaylistsDownload>()
        .AddSingleton<IDownloadKind, Maintenance>();
}
