using Lada.Grains.Platform.Database;

namespace Lada.Grains.Platform.Cluster;

internal enum SiloHealth
{
    Healthy,
    Joining,
    Leaving,

    /// <summary>It does not answer, or another silo has voted against it.</summary>
    Suspected,

    /// <summary>The others have voted it out.</summary>
    Lost,
}

/// <param name="Cpu">The share of its cores that it keeps busy, from 0 to 1.</param>
/// <param name="Memory">Its heap, in bytes.</param>
internal sealed record SiloLoad(double Cpu, long Memory, int Grains);

/// <param name="Load">Null if it has not answered.</param>
internal sealed record SiloReport(string Address, string Host, List<Role> Roles, SiloHealth Health, DateTime StartedAt, SiloLoad? Load);

/// <summary>Asks each silo how it is.</summary>
internal sealed class SiloSurvey(IGrainFactory grains, SiloRoles roles, TimeProvider time)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan VotesCountFor = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LossesShowFor = TimeSpan.FromHours(1);

    /// <summary>Those that run, and those that were lost lately and have not come back.</summary>
    public async Task<List<SiloReport>> ListAsync() =>
        [.. (await Task.WhenAll((await LatestAsync()).Select(DescribeAsync))).OrderBy(silo => silo.Address, StringComparer.Ordinal)];

    /// <summary>Their addresses. It asks no silo.</summary>
    public async Task<List<string>> ListLostAsync() =>
        [.. (await LatestAsync()).Where(silo => silo.Status == SiloStatus.Dead).Select(silo => $"{silo.SiloAddress.Endpoint}").Order()];

    private async Task<IEnumerable<MembershipEntry>> LatestAsync() => (await grains.Management().GetDetailedHosts(onlyActive: false))
        .GroupBy(silo => silo.SiloAddress.Endpoint, (_, runs) => runs.MaxBy(run => run.SiloAddress.Generation)!)
        .Where(silo => silo.Status != SiloStatus.Dead || HasVotes(silo, LossesShowFor));

    // A silo that leaves in good order votes for itself.
    private bool HasVotes(MembershipEntry silo, TimeSpan within) => (silo.SuspectTimes ?? [])
        .Exists(vote => !vote.Item1.Equals(silo.SiloAddress) && time.GetUtcNow().UtcDateTime - vote.Item2 < within);

    private async Task<SiloReport> DescribeAsync(MembershipEntry silo)
    {
        var load = silo.Status == SiloStatus.Active ? await AskAsync(silo.SiloAddress) : null;
        var health = silo.Status switch
        {
            SiloStatus.Active => load is null || HasVotes(silo, VotesCountFor) ? SiloHealth.Suspected : SiloHealth.Healthy,
            SiloStatus.ShuttingDown or SiloStatus.Stopping => SiloHealth.Leaving,
            SiloStatus.Dead => SiloHealth.Lost,
            _ => SiloHealth.Joining,
        };
        List<Role> own = [.. OwnRoles.Each.Where(role => roles.Has(silo.SiloAddress, role))];
        return new SiloReport($"{silo.SiloAddress.Endpoint}", silo.HostName, own, health, silo.StartTime, load);
    }

    private async Task<SiloLoad?> AskAsync(SiloAddress silo)
    {
        try
        {
            var answer = (await grains.Management().GetRuntimeStatistics([silo]).WaitAsync(Patience))[0];
            var machine = answer.EnvironmentStatistics;
            return new SiloLoad(
                Math.Round(machine.FilteredCpuUsagePercentage / 100, 2), machine.RawMemoryUsageBytes, answer.ActivationCount);
        }
        catch (Exception failure) when (Outages.IsPassing(failure))
        {
            return null;
        }
    }
}
