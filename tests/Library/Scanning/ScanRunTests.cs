using System.Collections.Concurrent;
using Dapper;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Tests.Library.Roots;
using Npgsql;

namespace Lada.Tests.Library.Scanning;

/// <summary>The scan's own rules, with a scanner that takes each file for an item and stores the number in it.</summary>
[Fast]
public class ScanRunTests : ArchiveWithDatabase
{
    private readonly NumberScanner scanner = new();

    [Fact]
    public async Task Only_new_and_changed_files_are_read()
    {
        Archive.Write("films/a/same", "1");
        Archive.Write("films/a/changed", "2");
        await ScanAsync();
        Archive.Write("films/a/changed", "22");
        Archive.Write("films/b/new", "3");

        var counts = await ScanAsync();

        Assert.Equal(["changed", "new"], scanner.Read.Order());
        Assert.Equal((3, 2), (counts.Files, counts.Read));
        Assert.Equal([1, 3, 22], await StoredAsync());
    }

    [Fact]
    public async Task A_deleted_file_and_a_deleted_folder_are_removed()
    {
        Archive.Write("films/a/kept", "1");
        Archive.Write("films/a/deleted", "2");
        Archive.Write("films/b/inside", "3");
        await ScanAsync();
        File.Delete(Archive["films/a/deleted"]);
        Directory.Delete(Archive["films/b"], recursive: true);

        Assert.Equal(2, (await ScanAsync()).Gone);
        Assert.Equal([1], await StoredAsync());
    }

    [Fact]
    public async Task An_empty_root_is_an_unmounted_disk_and_loses_nothing()
    {
        Archive.Write("films/a/one", "1");
        await ScanAsync();
        Directory.Delete(Archive["films/a"], recursive: true);

        var counts = await ScanAsync();

        Assert.Equal([Archive["films"]], counts.Unmounted);
        Assert.Equal([1], await StoredAsync());
    }

    [Fact]
    public async Task A_new_version_of_the_scanner_reads_everything_again()
    {
        Archive.Write("films/a/one", "1");
        await ScanAsync();
        scanner.Version++;

        Assert.Equal(1, (await ScanAsync()).Read);
    }

    [Fact]
    public async Task A_file_that_the_database_refuses_is_named_and_costs_only_itself()
    {
        Archive.Write("films/a/good", "1");
        Archive.Write("films/a/bad", "no number");

        await ScanAsync();

        Assert.Equal([1], await StoredAsync());
        Assert.Equal(["films/a/bad"], await Database.Sql.ListAsync<string>("SELECT path FROM scan_problems"));
    }

    [Fact]
    public async Task A_scan_that_is_cut_off_is_finished_by_the_next_without_reading_what_it_had_stored()
    {
        const int FileCount = 100;
        for (var number = 0; number < FileCount; number++)
        {
            Archive.Write($"films/a/{number:000}", $"{number}");
        }

        using var stop = new CancellationTokenSource();
        scanner.StopAt = ("070", stop);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => ScanAsync(stop.Token));
        var storedBefore = (await StoredAsync()).Count;

        var counts = await ScanAsync();

        Assert.InRange(storedBefore, 1, 70);
        Assert.Equal(FileCount - storedBefore, counts.Read);
        Assert.Equal(Enumerable.Range(0, FileCount), await StoredAsync());
    }

    [Fact]
    public async Task A_scan_of_one_folder_gives_up_while_another_scan_holds_the_lock()
    {
        Archive.Write("films/a/one", "1");
        await ScanAsync();
        Archive.Write("films/a/two", "2");
        Archive.Write("films/b/three", "3");
        var scan = new FolderScan([scanner], Files, Mounts, Database.Address);

        await using (await DatabaseLock.TakeAsync(Database.Address, ScanTask.Kind, CancellationToken.None))
        {
            Assert.False(await scan.TryScanAsync(["films/a"], TimeSpan.FromMilliseconds(1), CancellationToken.None));
        }

        Assert.True(await scan.TryScanAsync(["films/a"], patience: null, CancellationToken.None));
        Assert.Equal([1, 2], await StoredAsync());
    }

    [Fact]
    public async Task A_root_whose_disk_hangs_while_a_batch_is_stored_loses_nothing_and_is_finished_by_the_next_scan()
    {
        Archive.Write("films/a/moved", "1");
        await ScanAsync();
        Archive.Move("films/a", "films/b");
        scanner.FailureOfStoring = Files.Disks.Of("films").NotAnswering();

        var counts = await ScanAsync();

        Assert.Equal(["films"], counts.Hung);
        Assert.Equal(["films/a"], await Database.Sql.ListAsync<string>("SELECT folder FROM numbers"));
        Assert.Equal(["films"], await Database.Sql.ListAsync<string>("SELECT path FROM scan_problems"));
        await ScanAsync();
        Assert.Equal(["films/b"], await Database.Sql.ListAsync<string>("SELECT folder FROM numbers"));
    }

    private async Task<ScanCounts> ScanAsync(CancellationToken cancel = default)
    {
        scanner.Read.Clear();
        await using var connection = await Database.Address.OpenAloneAsync(cancel);
        await connection.ExecuteAsync("CREATE TABLE IF NOT EXISTS numbers (folder text, item text, number integer)");
        return await new ScanRun(scanner, Files, Mounts, connection, TaskScheduler.Default, (_, _) => { }).RunAsync(cancel);
    }

    private Task<List<int>> StoredAsync() => Database.Sql.ListAsync<int>("SELECT number FROM numbers ORDER BY number");

    private sealed record Found(string Folder, string Item, string Text);

    private sealed class NumberScanner : IScanner
    {
        public string Name => "numbers";

        public int Version { get; set; }

        public IReadOnlyList<string> Roots => ["films"];

        public ConcurrentQueue<string> Read { get; } = [];

        public (string Item, CancellationTokenSource Stop)? StopAt { get; set; }

        /// <summary>It is thrown once.</summary>
        public Exception? FailureOfStoring { get; set; }

        public IEnumerable<ScanItem> Group(ScannedFolder folder) => folder.Files.Select(file => new ScanItem(folder, file.Name, [file]));

        public async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
        {
            Read.Enqueue(item.Name);
            if (StopAt?.Item == item.Name)
            {
                await StopAt.Value.Stop.CancelAsync();
            }

            return new Found(item.Folder.Path, item.Name, await File.ReadAllTextAsync(item.RealPathOf(item.Files[0]), cancel));
        }

        public async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
        {
            if (FailureOfStoring is { } failure)
            {
                FailureOfStoring = null;
                throw failure;
            }

            var keys = replaced.Select(key => new { key.Folder, key.Item }).ToList();
            await database.ExecuteAsync("DELETE FROM numbers WHERE folder = @Folder AND item = @Item", keys);
            await database.ExecuteAsync("INSERT INTO numbers VALUES (@Folder, @Item, @Text::integer)", found.Cast<Found>().ToList());
        }

        public Task FinishAsync(NpgsqlConnection database, int changedItems) => Task.CompletedTask;
    }
}
