using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Library.Feeds;

internal static class FeedServices
{
    public static IServiceCollection AddFeeds(this IServiceCollection services) => services
        .AddSingleton<FeedFetcher>()
        .AddSingleton<FeedWalk>()
        .AddSingleton<FeedFolders>()
        .AddSingleton<EntryTransfer>();
}
