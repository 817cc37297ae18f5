using Dapper;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Scanning;

/// <summary>Lets an admin change what otherwise only scans write, while none is running.</summary>
internal sealed class ScanBreaks(IEnumerable<IScanner> scanners, ArchiveFiles archive, MountGuard mounts, DatabaseAddress address)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <param name="work">It returns why it has changed nothing, or null.</param>
    /// <returns>Why nothing was changed, or null.</returns>
    public async Task<string?> RunAsync(Func<ScanBreak, Task<string?>> work)
    {
        await using var turn = await DatabaseLock.TryTakeAsync(address, ScanTask.Kind, Patience, CancellationToken.None);
        if (turn is null)
        {
            return "A scan is running, so nothing was changed. Try again when it has ended.";
        }

        return await work(new ScanBreak(turn.Connection, scanners, archive, mounts));
    }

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
internal sealed class ScanBreak(NpgsqlConnection database, IEnumerable<IScanner> scanners, ArchiveFiles archive, MountGuard mounts)
{
    public NpgsqlConnection Database => database;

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
