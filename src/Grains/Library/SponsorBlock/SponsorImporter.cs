using Dapper;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Library.SponsorBlock;

/// <summary>Decides when to import: on request, and at a scan that finds the table empty or the archive's copy changed.</summary>
internal sealed class SponsorImporter(ArchiveFiles archive, DatabaseAddress database) : IImporter, IScanStep
{
    public const string FileName = "sponsorTimes.csv";

    // The second is for an archive that is the download folder itself.
    private static readonly string[] Places = [$"youtube/{FileName}", FileName];

    public string Kind => "sponsorblock";

    public string Name => Kind;

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt)
    {
        await using var turn = await DatabaseLock.TakeAsync(database, Kind, attempt.Cancel);
        attempt.Report(0, "Reading");
        var import = new SegmentImport(turn.Connection, attempt.Report);
        return await RunWatchedAsync(import, paths, FindCopy()?.Stamp ?? 0, attempt.Cancel);
    }

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        await using var turn = await DatabaseLock.TakeAsync(database, Kind, cancel);
        var (lastPaths, lastStamp, isEmpty) = await turn.Connection.QuerySingleAsync<(string[], long, bool)>(
            "SELECT paths, archive_stamp, NOT EXISTS (TABLE sponsor_segments) FROM sponsor_source");
        var copy = FindCopy();
        string[] paths = copy is not null && (isEmpty || copy.Stamp != lastStamp) ? [copy.RealPath]
            : isEmpty && Array.TrueForAll(lastPaths, Exists) ? lastPaths
            : [];
        try
        {
            var import = new SegmentImport(turn.Connection, report);
            return new StepOutcome(paths is [] ? null : await RunWatchedAsync(import, paths, copy?.Stamp ?? 0, cancel));
        }
        catch (Exception failure) when (failure is InvalidDataException or PostgresException { SqlState: PostgresErrorCodes.DiskFull })
        {
            return new StepOutcome(Problem: new ScanProblem(copy?.Path ?? paths[0], failure.Message));
        }
    }

    // An import that is stuck on its disk must not keep the lock, which every scan needs.
    private Task<string> RunWatchedAsync(
        SegmentImport import, IReadOnlyList<string> paths, long stamp, CancellationToken cancel) =>
        archive.Disks.Holding(paths[0]).WatchAsync(token => import.RunAsync(paths, stamp, token), paths[0], cancel);

    private bool Exists(string realPath) => archive.Disks.Holding(realPath).Run(() => Disk.Stat(realPath)) is not null;

    private Copy? FindCopy() => Places
        .Select(path => archive.Locate(path) is { Status: { IsFile: true } status } file
            ? new Copy(path, file.RealPath, Stamps.Of([Disk.EntryFor(FileName, status)]))
            : null)
        .FirstOrDefault(copy => copy is not null);

    private sealed record Copy(string Path, string RealPath, long Stamp);
}
