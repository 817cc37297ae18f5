using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Lada.Grains.Roles;

/// <summary>The grain lives only on silos with the fetch role. With no such silo, a call to it fails.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnFetchSiloAttribute() : PlacementFilterAttribute(new FetchPlacement());

internal sealed class FetchPlacement() : PlacementFilterStrategy(order: 0);

// Orleans' own metadata filter compares with the calling silo, which need not have the role.
internal sealed class FetchPlacementDirector(SiloRoles roles) : IPlacementFilterDirector
{
    public IEnumerable<SiloAddress> Filter(
        PlacementFilterStrategy filterStrategy, PlacementTarget target, IEnumerable<SiloAddress> silos) =>
        silos.Where(silo => roles.Has(silo, Role.Fetch));
}
