namespace Lada.Silo.Hosting;

/// <summary>
/// Keeps a leaving silo in the cluster for a moment after its grains have gone. It has passed their last calls on to other
/// silos, and the callers give those up as lost the moment that it is out.
/// </summary>
internal sealed class Lingering(IClusterMembershipService cluster, ILocalSiloDetails own) : ILifecycleParticipant<ISiloLifecycle>
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(1.5);

    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe(nameof(Lingering), ServiceLifecycleStage.ApplicationServices, _ => Task.CompletedTask, StopAsync);

    private async Task StopAsync(CancellationToken cancel)
    {
        if (cluster.CurrentSnapshot.Members.Values.Any(
            silo => silo.Status == SiloStatus.Active && !silo.SiloAddress.Equals(own.SiloAddress)))
        {
            await Task.Delay(Moment, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
