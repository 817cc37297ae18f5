using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Git.Fetching;
using Lada.Grains.Imports;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Git;

internal static class GitFeature
{
    public static IServiceCollection AddGit(this IServiceCollection services) => services
        .AddSingleton<Repositories>()
        .AddSingleton<ISourceKind, GitSource>()
        .AddSingleton<IKindDetector, GitDetector>()
        .AddSingleton<AddressList>()
        .AddSingleton<IImporter, AddressList>();
}
