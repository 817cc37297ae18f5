using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Lada.Grains.Platform.Cluster;

/// <summary>Lets the caller say which role the silo of a grain should have, for grains of one class that need different ones.</summary>
internal static class RoleHint
{
    public const string Key = "role";

    // The hint lasts until this method returns, because it is asynchronous.
    public static async Task<T> CallAsync<T>(Role role, Func<Task<T>> call)
    {
        RequestContext.Set(Key, (int)role);
        return await call();
    }

    public static async Task CallAsync(Role role, Func<Task> call)
    {
        RequestContext.Set(Key, (int)role);
        await call();
    }
}

/// <summary>The grain is activated on a silo with the role of the caller's <see cref="RoleHint"/>, or on any if none has it.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnHintedSiloAttribute() : PlacementFilterAttribute(new HintedPlacement());

internal sealed class HintedPlacement() : PlacementFilterStrategy(order: 0);

internal sealed class HintDirector(SiloRoles roles) : IPlacementFilterDirector
{
    public IEnumerable<SiloAddress> Filter(PlacementFilterStrategy filterStrategy, PlacementTarget target, IEnumerable<SiloAddress> silos)
    {
        var all = silos.ToList();
        if (target.RequestContextData?.GetValueOrDefault(RoleHint.Key) is not int hint)
        {
            return all;
        }

        var suitable = all.FindAll(silo => roles.Has(silo, (Role)hint));
        return suitable.Count > 0 ? suitable : all;
    }
}
