using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media.Endings;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Repair;

/// <summary>Repairs a download by fetching it again.</summary>
internal sealed class RefetchDownload(IEnumerable<IRefetcher> refetchers, FileSwap swap, WorkFolders folders, IGrainFactory grains)
    : IJobKind
{
    private const string Kind = "refetch";

    public string Name => Kind;

    /// <summary>Null if it is no download, or if nothing says where it came from.</summary>
    public async Task<JobRequest?> RequestAsync(Checksum file)
    {
        if (await FindOriginAsync(file) is not { } origin)
        {
            return null;
        }

        // It belongs to no source, so that it neither counts as that one's sync nor waits while that is paused.
        var source = file.Source is null ? null : await grains.Get<ISourceGrain>(file.Source).GetAsync();
        var settings = source?.Settings ?? (file.OwnSettings is null ? null : Sql.FromJson<SourceSettings>(file.OwnSettings));
        var title = $"{FileNames.Display(ArchivePath.Name(file.Path))} (repair)";
        var request = JobRequest.For(Kind, file.Path, title, origin.Address, file.Path, JobCategory.Transfer, Priority.ByHand);
        return request with { Settings = settings };
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var path = attempt.Arguments<string>();
        if (await swap.PrepareAsync(attempt, path) is not { } file)
        {
            return new Outcome(OutcomeKind.Nothing, "It is no longer damaged");
        }

        var origin = await FindOriginAsync(file)
            ?? throw new FetchException(FailureKind.Permanent, "Nothing says any longer where it came from.");
        var work = await folders.ClaimAsync(attempt, ArchivePath.Parent(path), $"repair {path}");
        attempt.WatchRoomIn(work.Path);
        var fetched = await origin.Refetcher.FetchAsync(attempt, file, origin.Address);
        var sha256 = await MadeFiles.HashAsync(attempt, fetched);
        var isSame = sha256 == file.Sha256;
        if (!isSame && FileEndings.Read(fetched, Path.GetExtension(path)) == Ending.Cut)
        {
            work.Empty();
            throw new FetchException(FailureKind.Permanent, "What the site has now is cut short. The damaged file stays in its place.");
        }

        await swap.SwapAsync(attempt, file, fetched, sha256);
        return new Outcome(
            OutcomeKind.Fetched, isSame ? "Repaired" : "Repaired with the site's present file, which has other bytes and a new checksum");
    }

    private async Task<Origin?> FindOriginAsync(Checksum file)
    {
        foreach (var refetcher in file.IsMadeByLada ? refetchers : [])
        {
            if (await refetcher.FindAddressAsync(file) is { } address)
            {
                return new Origin(refetcher, address);
            }
        }

        return null;
    }

    private sealed record Origin(IRefetcher Refetcher, Uri Address);
}
