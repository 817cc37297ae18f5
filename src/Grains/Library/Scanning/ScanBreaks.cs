using Dapper;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Scanning;

/// <summary>Lets an admin change what otherwise only scans write, while none is running.</summary>
internal sealed class ScanBreaks(IEnumerable<IScanner> scanners, ArchiveFiles archive, MountGuard mounts, DatabaseAddress address)
{
    public const string ScanIsRunning = "A scan is running, so nothing was changed. Try again when it has ended.";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <param name="work">It returns why it has changed nothing, or null.</param>
    /// <returns>Why nothing was changed, or null.</returns>
    public async Task<string?> RunAsync(Func<ScanBreak, Task<string?>> work)
    {
        await using var pause = await TryBeginAsync();
        return pause is null ? ScanIsRunning : await work(pause);
    }

    /// <summary>For someone who is waiting. Null if a scan is running, and does not end soon.</summary>
    public async Task<ScanBreak?> TryBeginAsync()
    {
        var turn = await DatabaseLock.TryTakeAsync(address, ScanTask.Kind, Patience, CancellationToken.None);
        return turn is null ? null : new ScanBreak(turn, scanners, archive, mounts);
    }

    /// <summary>Waits for a running scan, however long that takes.</summary>
    public async Task<ScanBreak> BeginAsync(CancellationToken cancel) =>
        new(await DatabaseLock.TakeAsync(address, ScanTask.Kind, cancel), scanners, archive, mounts);

    /// <summary>The same for a change that is one transaction and reads no file.</summary>
    public Task<string?> InTransactionAsync(Func<NpgsqlConnection, Task<string?>> change) => RunAsync(async pause =>
    {
        await using var transaction = await pause.Database.BeginTransactionAsync();
        var refusal = await change(pause.Database);
        await transaction.CommitAsync();
        return refusal;
    });
}

/// <summary>The time for which an admin's change holds the scans' lock.</summary>
internal sealed class ScanBreak(DatabaseLock turn, IEnumerable<IScanner> scanners, ArchiveFiles archive, MountGuard mounts)
    : IAsyncDisposable
{
    private readonly NpgsqlConnection database = turn.Connection;

    public NpgsqlConnection Database => database;

    /// <summary>Takes files out of the library as a scan does when they have gone. It runs inside the caller's transaction.</summary>
    public async Task RemoveAsync(string library, List<ItemKey> keys)
    {
        await scanners.First(scanner => scanner.Name == library).StoreAsync(database, keys, []);
        await new ScanLedger(database, library).ForgetItemsAsync(keys);
    }

    /// <summary>Reads the new and changed files of these folders.</summary>
    public async Task ReadFoldersAsync(IEnumerable<string> folders)
    {
        foreach (var folder in folders.Distinct())
        {
            var root = archive.Layout.RootOf(folder).Path;
            foreach (var scanner in scanners.Where(scanner => scanner.Roots.Contains(root)))
            {
                await ReadAsync(scanner, [folder], regroups: false);
            }
        }
    }

    public ValueTask DisposeAsync() => turn.DisposeAsync();

    /// <summary>Makes a change in one transaction, and then reads these files as if they had changed.</summary>
    /// <param name="regroups">Also decides again which of the library's files are one item.</param>
    /// <returns>Why nothing was changed, or null.</returns>
    public async Task<string?> ChangeAndReadAgainAsync(List<string> files, Func<Task> change, bool regroups = false)
    {
        var folders = (await database.QueryAsync<(string Library, string Path)>(
            "SELECT DISTINCT library, folder FROM files WHERE id = ANY(@files) AND state = 'present'", new { files })).AsList();
        foreach (var folder in folders)
        {
            if (await archive.ResolveAsync(folder.Path) is null)
            {
                return $"The folder {folder.Path} is not there, so nothing was changed. Is its disk mounted?";
            }
        }

        await using (var transaction = await database.BeginTransactionAsync())
        {
            await change();
            await FileTable.UnsettleAsync(database, files);
            await transaction.CommitAsync();
        }

        // Should this fail, the next scan does it, as the files are unsettled.
        await database.ExecuteAsync(ScanTask.SessionSettings);
        foreach (var library in folders.GroupBy(folder => folder.Library, folder => folder.Path))
        {
            await ReadAsync(scanners.First(scanner => scanner.Name == library.Key), library, regroups);
        }

        return null;
    }

    private async Task ReadAsync(IScanner scanner, IEnumerable<string> folders, bool regroups)
    {
        foreach (var folder in folders)
        {
            var run = new ScanRun(scanner, archive, mounts, database, TaskScheduler.Default, (_, _) => { });
            await Task.Run(() => run.RunInAsync(folder, CancellationToken.None));
        }

        if (regroups)
        {
            await scanner.FinishAsync(database, changedItems: 1);
        }
    }
}
