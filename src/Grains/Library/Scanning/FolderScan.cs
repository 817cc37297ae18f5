using Dapper;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Scanning;

/// <summary>Shows what Lada has just written, without a scan of the whole archive.</summary>
internal sealed class FolderScan(
    IEnumerable<IScanner> scanners,
    ArchiveFiles archive,
    MountGuard mounts,
    DatabaseAddress database) : IFolderScan
{
    /// <summary>
    /// Reads the folder's new and changed items. If a scan is running, it waits for that, so only a check that needs the result
    /// calls it. Other jobs call <see cref="Attempt.ScanAfterwards"/>.
    /// </summary>
    public Task RunAsync(string folder, CancellationToken cancel) => TryScanAsync([folder], patience: null, cancel);

    public async Task<bool> TryScanAsync(IReadOnlyList<string> folders, TimeSpan? patience, CancellationToken cancel)
    {
        await using var scanLock = patience is null
            ? await DatabaseLock.TakeAsync(database, ScanTask.Kind, cancel)
            : await DatabaseLock.TryTakeAsync(database, ScanTask.Kind, patience.Value, cancel);
        if (scanLock is null)
        {
            return false;
        }

        await scanLock.Connection.ExecuteAsync(ScanTask.SessionSettings);
        foreach (var folder in folders)
        {
            var root = archive.Layout.RootOf(folder).Path;
            foreach (var scanner in scanners.Where(scanner => scanner.Roots.Contains(root)))
            {
                var run = new ScanRun(scanner, archive, mounts, scanLock.Connection, TaskScheduler.Default, (_, _) => { });
                await run.RunInAsync(folder, cancel);
            }
        }

        return true;
    }

    /// <summary>Until a first scan has ended, the tables do not say what the archive holds.</summary>
    public async Task WaitForScanAsync(CancellationToken cancel)
    {
        await using var turn = await DatabaseLock.TakeAsync(database, ScanTask.Kind, cancel);
    }
}
