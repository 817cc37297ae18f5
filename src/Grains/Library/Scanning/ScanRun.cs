using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.Scanning;

/// <summary>
/// One scanner's pass over the archive. A first walk compares one stamp per folder; only a folder that differs is
/// compared item by item, and only items that differ are read. What has gone is removed last, so that a file that
/// has moved is never missing in between.
/// </summary>
internal sealed class ScanRun(
    IScanner scanner,
    ArchiveFiles archive,
    MountGuard mounts,
    NpgsqlConnection database,
    TaskScheduler readers,
    Action<double, string> report)
{
    private const int BatchSize = 500;
    private const int BatchBulk = 8 << 20;
    private const int FilesKeptListed = 50_000;

    private readonly ScanLedger ledger = new(database, scanner.Name);
    private readonly FolderWalk walk = new(archive);
    private readonly Dictionary<string, long> settled = [];
    private readonly List<ItemKey> gone = [];
    private readonly HashSet<string> foldersToRetry = [];
    private Task storing = Task.CompletedTask;
    private Task storingBefore = Task.CompletedTask;
    private int filesSeen;
    private int filesToRead;
    private int filesRead;
    private int itemsRead;

    public async Task<ScanCounts> RunAsync(CancellationToken cancel)
    {
        var known = await ledger.FolderStampsAsync();
        var changed = FindChangedFolders(known, cancel);
        await ReadAndStoreAsync(changed, cancel);

        // The walk has removed from `known` every folder that it met.
        var vanished = known.Keys.Where(folder => !walk.WasBlindTo(folder)).ToList();
        foreach (var folder in vanished)
        {
            gone.AddRange((await ledger.ItemStampsAsync(folder)).Keys.Select(item => new ItemKey(folder, item)));
        }

        var removed = await RemoveGoneAsync(cancel);

        // Folders are settled only after this, so a scan that died just before it is finished by the next.
        if (changed.Count + vanished.Count > 0)
        {
            report(1, "Updating the indexes");
            await scanner.FinishAsync(database, itemsRead + removed);
        }

        vanished.RemoveAll(walk.HasGivenUp);
        var finished = settled.Where(folder => !foldersToRetry.Contains(folder.Key) && !walk.HasGivenUp(folder.Key));
        await ledger.SettleFoldersAsync(finished.ToDictionary(), vanished);
        var unmounted = await ReportUnmountedRootsAsync();
        var hung = ReportHungRoots();
        var problems = await ledger.ReplaceWalkProblemsAsync(walk.Problems);
        return new ScanCounts(filesSeen, itemsRead, removed, problems, unmounted, hung);
    }

    /// <summary>Leaves the folder unsettled, so that the next whole scan does the rest: what has gone, and the indexes.</summary>
    /// <exception cref="DiskNotAnsweringException">Its disk has hung.</exception>
    public async Task RunInAsync(string folder, CancellationToken cancel)
    {
        if (archive.Locate(folder) is not { } entry)
        {
            return;
        }

        await ReadAndStoreAsync([new ChangedFolder(folder, entry.RealPath, IsKnown: true, Listing: null)], cancel);
        if (walk.HungRoots.Values.FirstOrDefault() is { } failure)
        {
            throw failure;
        }
    }

    // In a root that was given up, what seems gone may have moved to a folder that was not read.
    private async Task<int> RemoveGoneAsync(CancellationToken cancel)
    {
        var removed = 0;
        foreach (var keys in gone.Where(key => !walk.HasGivenUp(key.Folder)).Chunk(BatchSize))
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                await InTransactionAsync(
                    () => scanner.StoreAsync(database, keys, []), () => ledger.ForgetItemsAsync(keys));
                removed += keys.Length;
            }
            catch (DiskNotAnsweringException failure)
            {
                Array.ForEach(keys, key => walk.GiveUp(key.Folder, failure));
            }
        }

        return removed;
    }

    private async Task ReadAndStoreAsync(List<ChangedFolder> changed, CancellationToken cancel)
    {
        try
        {
            await ReadAsync(changed, cancel);
        }
        finally
        {
            await storing;
        }
    }

    private List<ChangedFolder> FindChangedFolders(Dictionary<string, long> known, CancellationToken cancel)
    {
        var changed = new List<ChangedFolder>();
        foreach (var folder in walk.Walk(scanner.Roots))
        {
            cancel.ThrowIfCancellationRequested();
            var isKnown = known.Remove(folder.Path, out var stamp);
            if (stamp != Stamps.Of(folder.Files, scanner.Version))
            {
                // The listings of a large archive would not fit in memory together, so the later ones are read again in their turn.
                changed.Add(
                    new ChangedFolder(folder.Path, folder.RealPath, isKnown, filesToRead < FilesKeptListed ? folder : null));
                filesToRead += folder.Files.Count;
            }

            filesSeen += folder.Files.Count;
            report(0, $"Looking for changes: {Prose.Count(filesSeen, "file")}");
        }

        return changed;
    }

    private async Task ReadAsync(List<ChangedFolder> changed, CancellationToken cancel)
    {
        var (batch, bulk) = (new List<ScanItem>(), 0L);
        foreach (var (path, realPath, isKnown, listing) in changed)
        {
            cancel.ThrowIfCancellationRequested();
            if (walk.HasGivenUp(path) || (listing ?? walk.Read(path, realPath)) is not { } folder)
            {
                continue;
            }

            // A batch is given up as a whole, so it stays within one root.
            if (batch.Count > 0 && archive.Layout.RootOf(batch[0].Folder.Path) != archive.Layout.RootOf(path))
            {
                await ReadBatchAsync(batch, cancel);
                batch = [];
                bulk = 0;
            }

            var stamps = isKnown ? await ItemStampsAsync(path) : [];
            var items = new List<ScanItem>();
            foreach (var item in UnreadFiles.AddTo(scanner.Group(folder), folder, archive.Layout.LibraryOf(path)))
            {
                var wasSeen = stamps.Remove(item.Name, out var stamp);
                if (!wasSeen || stamp != Stamps.Of(item.Files, scanner.Version))
                {
                    items.Add(item with { WasSeenBefore = wasSeen });
                }
            }

            gone.AddRange(stamps.Keys.Select(item => new ItemKey(path, item)));
            settled[path] = Stamps.Of(folder.Files, scanner.Version);
            filesToRead -= folder.Files.Count - items.Sum(item => item.Files.Count);
            foreach (var item in items)
            {
                batch.Add(item);
                bulk += scanner.BulkOf(item);

                // The first batches are small, so that the first finds show at once.
                if (batch.Count >= Math.Clamp(itemsRead, 32, BatchSize) || bulk >= BatchBulk)
                {
                    await ReadBatchAsync(batch, cancel);
                    (batch, bulk) = ([], 0);
                }
            }
        }

        if (batch.Count > 0)
        {
            await ReadBatchAsync(batch, cancel);
        }
    }

    private async Task<Dictionary<string, long>> ItemStampsAsync(string folder)
    {
        // The connection does one thing at a time.
        await storing;
        return await ledger.ItemStampsAsync(folder);
    }

    // Batches are stored in turn while the next ones are read, up to two ahead.
    private async Task ReadBatchAsync(List<ScanItem> items, CancellationToken cancel)
    {
        var first = items[0];
        if (walk.HasGivenUp(first.Folder.Path))
        {
            return;
        }

        ItemReading[] readings;
        try
        {
            var disk = archive.Disks.Of(first.Folder.Path);
            var file = first.RealPathOf(first.Files[0]);
            readings = await disk.WatchAsync(token => ReadItemsAsync(items, token), file, cancel);
            itemsRead += items.Count;
        }
        catch (DiskNotAnsweringException failure)
        {
            walk.GiveUp(first.Folder.Path, failure);
            (readers as LowPriorityScheduler)?.ReplaceThreads();
            return;
        }

        await storingBefore;
        var previous = storingBefore = storing;
        storing = Task.Run(
            async () =>
            {
                await previous;
                await StoreAsync(items, readings);
            },
            CancellationToken.None);
    }

    private async Task<ItemReading[]> ReadItemsAsync(List<ScanItem> items, CancellationToken cancel)
    {
        var readings = new ItemReading[items.Count];
        var itemsSoFar = itemsRead;
        var options = new ParallelOptions
        {
            CancellationToken = cancel,
            TaskScheduler = readers,
            MaxDegreeOfParallelism = Math.Min(readers.MaximumConcurrencyLevel, LowPriorityScheduler.Threads),
        };
        await Parallel.ForAsync(0, items.Count, options, async (i, token) =>
        {
            readings[i] = await ItemReading.ReadAsync(scanner, items[i], token);
            token.ThrowIfCancellationRequested();
            var done = Interlocked.Add(ref filesRead, items[i].Files.Count);
            var count = Interlocked.Increment(ref itemsSoFar);
            report((double)done / Math.Max(done, filesToRead), $"Read {Prose.Count(count, "item")}");
        });
        return readings;
    }

    private async Task StoreAsync(List<ScanItem> items, ItemReading[] readings)
    {
        foldersToRetry.UnionWith(
            readings.Where(reading => reading.Stamp == Stamps.Unsettled).Select(reading => reading.Key.Folder));
        List<ItemKey> replaced = [.. readings.Where(reading => reading.Replaces).Select(reading => reading.Key)];
        List<object> found = [.. readings.Select(reading => reading.Found).OfType<object>()];
        try
        {
            await InTransactionAsync(() => scanner.StoreAsync(database, replaced, found), () => ledger.RecordItemsAsync(readings));
        }
        catch (DiskNotAnsweringException failure)
        {
            // A scanner looks at the disk to tell a moved file from a copy.
            walk.GiveUp(items[0].Folder.Path, failure);
        }
        catch (PostgresException refusal) when (IsAboutTheData(refusal) && found.Count > 0)
        {
            if (items is [var only])
            {
                await StoreAsync(items, [ItemReading.Failed(only, $"The database refused it: {refusal.MessageText}.")]);
                return;
            }

            for (var i = 0; i < items.Count; i++)
            {
                await StoreAsync([items[i]], [readings[i]]);
            }
        }
    }

    // PostgreSQL's error classes for bad values, broken constraints and exceeded limits.
    private static bool IsAboutTheData(PostgresException refusal) => refusal.SqlState[..2] is "21" or "22" or "23" or "54";

    private async Task InTransactionAsync(Func<Task> store, Func<Task> record)
    {
        await using var transaction = await database.BeginTransactionAsync();
        await store();
        await record();
        await transaction.CommitAsync();
    }

    private async Task<List<string>> ReportUnmountedRootsAsync()
    {
        var unmounted = new List<string>();
        foreach (var root in walk.UnmountedRoots)
        {
            // A root that never held anything is simply not in use.
            if (await mounts.HasHeldFilesAsync(root))
            {
                var folder = archive.Layout.FolderOf(root);
                walk.Problems[root] =
                    $"{folder} is empty or absent, so it counts as an unmounted disk. Nothing in it was marked missing.";
                unmounted.Add(folder);
            }
        }

        return unmounted;
    }

    private List<string> ReportHungRoots()
    {
        foreach (var (root, failure) in walk.HungRoots)
        {
            walk.Problems[root] =
                $"{failure.Message} The scan has left this folder alone, and marked nothing in it missing.";
        }

        return [.. walk.HungRoots.Keys.Order(StringComparer.Ordinal)];
    }

    private sealed record ChangedFolder(string Path, string RealPath, bool IsKnown, ScannedFolder? Listing);
}

/// <param name="Unmounted">Folders on disk.</param>
/// <param name="Hung">The roots that were left alone, because a disk did not answer.</param>
internal sealed record ScanCounts(
    int Files, int Read, int Gone, int Problems, List<string> Unmounted, List<string> Hung);
