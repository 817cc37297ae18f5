using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Features.Youtube.Installing;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Features.Youtube.Speech;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Youtube;

internal static class YoutubeFeature
{
    public static IServiceCollection AddYoutubeGrains(this IServiceCollection services) => services
        .AddSingleton<VisibleSql>()
        .AddSingleton<Revisions>()
        .AddSingleton<VideoOrders>()
        .AddSingleton<VideoIndex>()
        .AddSingleton<VideoCards>()
        .AddSingleton<IItemDetails, VideoItemDetails>()
        .AddSingleton<IScanner, YoutubeScanner>()
        .AddSingleton<IArtworkSource, YoutubeArtwork>()
        .AddSingleton<SpeechSearch>()
        .AddSingleton<EmbeddedSpeech>()
        .AddSingleton<CommentCache>()
        .AddFetching();

    private static IServiceCollection AddFetching(this IServiceCollection services) => services
        .AddSingleton<YtDlpInstaller>()
        .AddSingleton<YtDlpProgram>()
        .AddHostedService<YtDlpUpkeep>()
        .AddSingleton<ArchivedVideos>()
        .AddSingleton<TargetLibraries>()
        .AddSingleton<LibraryCopy>()
        .AddSingleton<ListedVideos>()
        .AddSingleton<ListFiles>()
        .AddSingleton<CommentBacklog>()
        .AddSingleton<YoutubeSource>()
        .AddSingleton<IProgramCheck>(provider => provider.GetRequiredService<YtDlpProgram>())
        .AddSingleton<IUpdatableProgram>(provider => provider.GetRequiredService<YtDlpProgram>())
        .AddSingleton<IKindDetector, VideoDetector>()
        .AddSingleton<ISourceKind, YoutubeSource>()
        .AddSingleton<ISingleKind, VideoDownload>()
        .AddSingleton<IJobKind, VideoDownload>()
        .AddSingleton<IJobKind, CopyDownload>()
        .AddSingleton<IJobKind, PageDownload>()
        .AddSingleton<IJobKind, CommentDownload>()
        .AddSingleton<IJobKind, ChannelDownload>()
        .AddSingleton<IJobKind, RefreshDownload>()
        .AddSingleton<IJobKind, PlaylistsDownload>()
        .AddSingleton<IJobKind, Maintenance>();
}
