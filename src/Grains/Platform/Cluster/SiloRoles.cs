using System.Collections.Concurrent;
using System.Diagnostics;
using Orleans.Runtime.MembershipService.SiloMetadata;

namespace Lada.Grains.Platform.Cluster;

/// <summary>The numbers are stored with each job.</summary>
[Flags]
internal enum Role
{
    None = 0,
    Web = 1,
    Fetch = 2,
    Render = 4,
}

/// <summary>What this silo is for.</summary>
internal sealed record OwnRoles(Role Roles)
{
    public static readonly OwnRoles All = new(Role.Web | Role.Fetch | Role.Render);

    public static readonly Role[] Each = [Role.Web, Role.Fetch, Role.Render];

    public bool Has(Role role) => Roles.HasFlag(role);

    /// <summary>What the silo tells the others.</summary>
    public Dictionary<string, string> ToMetadata() => Each.Where(Has).ToDictionary(KeyOf, _ => "true");

    public static string KeyOf(Role role) => $"role.{role}";
}

/// <summary>What the silos of the cluster are for.</summary>
internal sealed class SiloRoles(OwnRoles own, ILocalSiloDetails local, ISiloMetadataCache metadata, IClusterMembershipService cluster)
{
    private static readonly TimeSpan TimeToRestart = TimeSpan.FromSeconds(25);

    private readonly ConcurrentDictionary<Role, long> missedSince = [];

    // The cache learns of a silo, even this one, only a moment after it has joined.
    public bool Has(SiloAddress silo, Role role) =>
        silo.Equals(local.SiloAddress) ? own.Has(role) : metadata.GetSiloMetadata(silo).Metadata.ContainsKey(OwnRoles.KeyOf(role));

    public bool IsThisSilo(SiloAddress silo) => silo.Equals(local.SiloAddress);

    public bool AnyHas(Role role) =>
        cluster.CurrentSnapshot.Members.Values.Any(silo => silo.Status == SiloStatus.Active && Has(silo.SiloAddress, role));

    /// <summary>All roles that some silo has now.</summary>
    public Role InCluster() => OwnRoles.Each.Where(AnyHas).Aggregate(Role.None, (all, role) => all | role);

    public List<SiloAddress> ListWith(Role role) =>
    [
        .. cluster.CurrentSnapshot.Members.Values
            .Where(silo => silo.Status == SiloStatus.Active && Has(silo.SiloAddress, role))
            .Select(silo => silo.SiloAddress)
            .Order(),
    ];

    /// <summary>Waits, in a cluster, for as long as the last silo with the role may only be restarting.</summary>
    public async Task<bool> AnyHasSoonAsync(Role role, CancellationToken cancel)
    {
        while (!AnyHas(role))
        {
            var since = missedSince.GetOrAdd(role, Stopwatch.GetTimestamp());
            if (cluster.CurrentSnapshot.Members.Count == 1 || Stopwatch.GetElapsedTime(since) > TimeToRestart)
            {
                return false;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(100), cancel);
        }

        missedSince.TryRemove(role, out _);
        return true;
    }
}
