using Lada.Grains.Features.Git.Fetching;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Git;

internal static class GitFeature
{
    public static IServiceCollection AddGit(this IServiceCollection services) => services
        .AddSingleton<Repositories>()
        .AddSingleton<ISourceKind, GitSource>()
        .AddSingleton<IKindDetector, GitDetector>()
        .AddSingleton<AddressList>()
        .AddSingleton<IImporter, AddressList>();
}
