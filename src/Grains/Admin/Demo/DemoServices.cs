using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Admin.Demo;

internal static class DemoServices
{
    /// <summary>The parts are written only with --demo, and the two steps of the scan do nothing without it.</summary>
    public static IServiceCollection AddDemo(this IServiceCollection services) => services
        .AddSingleton<IDemoPart, YoutubeDemo>()
        .AddSingleton<IDemoPart, PodcastDemo>()
        .AddSingleton<IDemoPart, RadioDemo>()
        .AddSingleton<IDemoPart, LectureDemo>()
        .AddSingleton<IDemoPart, DemoTown>()
        .AddSingleton<IDemoPart, MirrorDemo>()
        .AddSingleton<IDemoPart, GitDemo>()
        .AddSingleton<IDemoPart, ApodDemo>()
        .AddSingleton<IDemoPart, WikiDemo>()
        .AddSingleton<IDemoPart, SeriesDemo>()
        .AddSingleton<IDemoPart, MovieDemo>()
        .AddSingleton<IDemoPart, DiscDemo>()
        .AddSingleton<IDemoPart, AudiobookDemo>()
        .AddSingleton<IDemoPart, MusicDemo>()
        .AddSingleton<IDemoPart, PhotoDemo>()
        .AddSingleton<IScanStep, DemoLinks>()
        .AddSingleton<IScanStep, StatsDemo>();
}
