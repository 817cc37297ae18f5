namespace Lada.Grains.Jobs;

/// <param name="LeastFree">The bytes to leave free on every disk; null for a share that suits its size.</param>
/// <param name="Webhook">Its address is a secret.</param>
internal sealed record DownloadOptions(long? LeastFree, Uri? Webhook)
{
    private const long MostReserved = 2_000_000_000;

    public long ReserveOn(long diskSize) => LeastFree ?? Math.Min(MostReserved, diskSize / 10);
}
