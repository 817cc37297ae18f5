using Dapper;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Scanning;

/// <summary>Shows what Lada has just written, without a scan of the whole archive.</summary>
internal sealed class FolderScan(
    IEnumerable<IScanner> scanners,
    ArchiveFiles archive,
    MountGuard mounts,
    DatabaseAddress database)
{
    /// <summary>Reads the folder's new and changed items. If a scan is running, it waits for that.</summary>
    public async Task RunAsync(string folder, CancellationToken cancel)
    {
        var root = archive.Layout.RootOf(folder).Path;
        await using var turn = await DatabaseLock.TakeAsync(database, ScanTask.Kind, cancel);
        await turn.Connection.ExecuteAsync(ScanTask.SessionSettings);
        foreach (var scanner in scanners.Where(scanner => scanner.Roots.Contains(root)))
        {
            var run = new ScanRun(scanner, archive, mounts, turn.Connection, TaskScheduler.Default, (_, _) => { });
            await run.RunInAsync(folder, cancel);
        }
    }

    /// <summary>Until a first scan has ended, the tables do not say what the archive holds.</summary>
    public async Task WaitForScanAsync(CancellationToken cancel)
    {
        await using var turn = await DatabaseLock.TakeAsync(database, ScanTask.Kind, cancel);
    }
}
