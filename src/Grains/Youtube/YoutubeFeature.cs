using Lada.Grains.Archive.Scanning;
using Lada.Grains.Demo;
using Lada.Grains.Youtube.Demo;
using Lada.Grains.Youtube.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Youtube;

internal static class YoutubeFeature
{
    public static IServiceCollection AddYoutubeGrains(this IServiceCollection services) => services
        .AddSingleton<VideoIndex>()
        .AddSingleton<VideoCards>()
        .AddSingleton<IScanner, YoutubeScanner>()
        .AddSingleton<IDemoPart, YoutubeDemo>();
}
