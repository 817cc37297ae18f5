using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Checksums;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Repair;

[Alias("repair")]
internal interface IRepairGrain : IGrainWithStringKey
{
    /// <summary>Queues the repair of one damaged file.</summary>
    /// <param name="backupFolder">Null fetches it again.</param>
    [Alias("start")]
    Task<StartedRepair> StartAsync(string path, string? backupFolder);
}

/// <summary>It has either a task or a refusal.</summary>
[GenerateSerializer, Immutable, Alias("started-repair")]
internal sealed record StartedRepair(string? Task, string? Refusal = null);

[GrainType("repair"), StatelessWorker(2)]
internal sealed class RepairGrain(ChecksumStore checksums, FileSwap swap, RefetchDownload refetch) : Grain, IRepairGrain
{
    public async Task<StartedRepair> StartAsync(string path, string? backupFolder)
    {
        if (await checksums.GetAsync(path) is not { Damage: not Damage.None } file)
        {
            return new StartedRepair(null, "This file is not listed as damaged.");
        }

        var request = backupFolder is null ? await refetch.RequestAsync(file) : BackupRepairTask.Request(backupFolder, path);
        if (request is null)
        {
            return new StartedRepair(null, "Lada did not download this file, or no longer knows from where. Name a backup folder.");
        }

        if (await Task.Run(() => swap.WhyNotReplaceable(file)) is { } reason)
        {
            return new StartedRepair(null, reason);
        }

        return new StartedRepair(await GrainFactory.EnqueueAsync(request));
    }
}
