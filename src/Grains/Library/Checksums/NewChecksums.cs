using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Checksums;

/// <summary>Has the files read that a scan has found or seen change. That can take days, so the scan only queues it.</summary>
internal sealed class NewChecksums(ChecksumListing listing, MountGuard mounts, Sql sql, IGrainFactory grains) : IScanStep
{
    public string Name => "checksums";

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        if (await listing.IsOutdatedAsync() || await IsAnyLeftAsync())
        {
            await grains.Get<IScrubGrain>().RecordNewAsync();
        }

        return new StepOutcome();
    }

    private async Task<bool> IsAnyLeftAsync()
    {
        const string Due = "SELECT FROM checksums WHERE is_due AND is_listed";
        if (!await sql.FirstAsync<bool>($"SELECT EXISTS ({Due})"))
        {
            return false;
        }

        var absent = (await mounts.FindAbsentRootsAsync()).Keys.Select(root => ArchivePath.Join(root, "")).ToArray();
        return await sql.FirstAsync<bool>($"SELECT EXISTS ({Due} AND NOT path ^@ ANY(@absent))", new { absent });
    }
}
