using Lada.Grains.Library.Repair;
using Lada.Grains.Library.Retention;
using Lada.Grains.Library.Trash;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Youtube.Keeping;

internal static class YoutubeKeeping
{
    public static IServiceCollection AddYoutubeKeeping(this IServiceCollection services) => services
        .AddSingleton<IRefetcher, VideoRefetcher>()
        .AddSingleton<IDeletionHook, VideoDeletion>()
        .AddSingleton<IRetainedKind, RetainedVideos>()
        .AddSingleton<IItemHolder, RetainedVideos>();
}
