using Lada.Grains.Features.Mirrors.Fetching;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Mirrors;

internal static class MirrorsFeature
{
    public static IServiceCollection AddMirrors(this IServiceCollection services) => services
        .AddSingleton<ISourceKind, RsyncSource>()
        .AddSingleton<ISourceKind, IndexSource>()
        .AddSingleton<IKindDetector, MirrorDetector>();
}
