using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Mirrors.Fetching;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Mirrors;

internal static class MirrorsFeature
{
    public static IServiceCollection AddMirrors(this IServiceCollection services) => services
        .AddSingleton<ISourceKind, RsyncSource>()
        .AddSingleton<ISourceKind, IndexSource>()
        .AddSingleton<IKindDetector, MirrorDetector>();
}
