using Orleans.Runtime.Placement;

namespace Lada.Grains.Platform.Cluster;

internal static class SiloCalls
{
    /// <summary>Calls the grain that stands for one silo, and lives on it.</summary>
    /// <remarks>The hint lasts until this method returns, because it is asynchronous.</remarks>
    public static async Task<T> AskOnAsync<TGrain, T>(this IGrainFactory grains, SiloAddress silo, Func<TGrain, Task<T>> ask)
        where TGrain : IGrainWithStringKey
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        return await ask(grains.Get<TGrain>(silo.ToParsableString()));
    }
}
