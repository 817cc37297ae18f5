using Microsoft.Extensions.DependencyInjection;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Lada.Grains.Platform.Cluster;

/// <summary>The grain lives only on silos with the fetch role. With no such silo, a call to it fails.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnFetchSiloAttribute() : PlacementFilterAttribute(new FetchPlacement());

/// <summary>The same for the render role.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnRenderSiloAttribute() : PlacementFilterAttribute(new RenderPlacement());

internal abstract class RolePlacement(Role role) : PlacementFilterStrategy(order: 0)
{
    public Role Role => role;
}

internal static class RoleServices
{
    public static IServiceCollection AddRoles(this IServiceCollection services)
    {
        services.AddPlacementFilter<FetchPlacement, RoleDirector>(ServiceLifetime.Singleton);
        services.AddPlacementFilter<RenderPlacement, RoleDirector>(ServiceLifetime.Singleton);
        services.AddPlacementFilter<HintedPlacement, HintDirector>(ServiceLifetime.Singleton);
        return services.AddSingleton<SiloRoles>().AddSingleton<SiloSurvey>();
    }
}

internal sealed class FetchPlacement() : RolePlacement(Role.Fetch);

internal sealed class RenderPlacement() : RolePlacement(Role.Render);

// Orleans' own metadata filter compares with the calling silo, which need not have the role.
internal sealed class RoleDirector(SiloRoles roles) : IPlacementFilterDirector
{
    public IEnumerable<SiloAddress> Filter(
        PlacementFilterStrategy filterStrategy, PlacementTarget target, IEnumerable<SiloAddress> silos) =>
        silos.Where(silo => roles.Has(silo, ((RolePlacement)filterStrategy).Role));
}
