using Lada.Grains.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Youtube.Upstream;

internal static class VideoUpstreamServices
{
    public static IServiceCollection AddVideoUpstream(this IServiceCollection services) => services
        .AddSingleton<VideoListings>()
        .AddSingleton<DoubtedVideos>()
        .AddSingleton<VideoInquiry>()
        .AddSingleton<IJobKind, UpstreamLookup>();
}
