using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Stats;

/// <param name="Host">The name under which this silo's samples are stored.</param>
/// <param name="Interfaces">Empty for that of the default route.</param>
internal sealed record StatsOptions(string Host, string[] Interfaces, Billing Billing, bool IsDemo = false);

internal static class StatsFeature
{
    public static IServiceCollection AddStats(this IServiceCollection services) => services
        .AddSingleton<SampleStore>()
        .AddHostedService<Sampler>();
}
