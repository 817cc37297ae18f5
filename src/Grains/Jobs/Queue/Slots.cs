using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Jobs.Queue;

/// <summary>What the queue needs to know about a job that takes up a slot.</summary>
internal sealed record RunningJob(string Id, string Host, JobCategory Category, Lane Lane, string? Resource, Role Role);

/// <summary>Whether one more transfer, or one more lookup, may start, and on which hosts it may not.</summary>
internal sealed record NetworkSlots(bool IsAnyFree, string[] FullHosts);

/// <summary>The lanes other than the network's that have a free slot, and the resources that are in use.</summary>
internal sealed record LocalSlots(Lane[] FreeLanes, string[] BusyResources);

/// <summary>Works out which slots the running jobs leave free.</summary>
internal static class Slots
{
    private const int LookupsAtOnce = 3;
    private const int LookupsPerHost = 1;

    // A scan and a long import leave a slot on the disk for short work.
    private static readonly Dictionary<Lane, int> LocalLimits = new() { [Lane.Disk] = 3, [Lane.Cpu] = 2, [Lane.Idle] = 1 };

    public static NetworkSlots ForTransfers(List<RunningJob> running, QueueSettings limits) =>
        Beside(running.Where(job => job.Category == JobCategory.Transfer), limits.AtOnce, limits.PerHost);

    public static NetworkSlots ForLookups(List<RunningJob> running) =>
        Beside(running.Where(job => job.Category != JobCategory.Transfer), LookupsAtOnce, LookupsPerHost);

    public static LocalSlots ForLocalLanes(List<RunningJob> running)
    {
        var freeLanes = LocalLimits.Keys.Where(lane => running.Count(job => job.Lane == lane) < LocalLimits[lane]);
        var busyResources = running.Select(job => job.Resource).OfType<string>();
        return new LocalSlots([.. freeLanes], [.. busyResources]);
    }

    private static NetworkSlots Beside(IEnumerable<RunningJob> running, int atOnce, int perHost)
    {
        var hosts = running.Where(job => job.Lane == Lane.Network).Select(job => job.Host).ToList();
        var fullHosts = hosts.CountBy(host => host).Where(host => host.Value >= perHost).Select(host => host.Key);
        return new NetworkSlots(hosts.Count < atOnce, [.. fullHosts]);
    }
}
