using Dapper;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Trash;

/// <summary>
/// The steps by which an entry's files enter the trash and leave it. Each needs the scans' lock, so an entry that is "returning"
/// while nobody else holds that was left by a crash.
/// </summary>
internal sealed class TrashMoves(ArchiveFiles archive, MountGuard mounts, TimeProvider time)
{
    /// <summary>Writes the entry, and then moves its files. It counts only once <see cref="KeepAsync"/> has been committed.</summary>
    /// <exception cref="IOException">A file could not be moved. Those before it are back in their places.</exception>
    public async Task<TrashEntry> MoveInAsync(ScanBreak pause, Deletion deletion, string reason)
    {
        var now = time.GetUtcNow().UtcDateTime;
        var entry = new TrashEntry
        {
            Id = FileTable.RandomId(),
            State = TrashState.Returning,
            Title = deletion.Title,
            Reason = reason,
            Items = [.. deletion.Items],
            Paths = [.. deletion.Paths],
            Size = deletion.Size,
            DeletedAt = now,
            PurgeAt = now.AddDays(TrashEntry.DaysKept),
        };
        await pause.Database.ExecuteAsync(
            "INSERT INTO trash VALUES (@Id, 'returning', @Title, @Reason, @Items, @Paths, @Size, @DeletedAt, @PurgeAt)", entry);
        try
        {
            foreach (var path in entry.Paths)
            {
                await OnDiskAsync(entry, path, trash => trash.MoveIn(path));
            }
        }
        catch (IOException failure) when (failure is not DiskNotAnsweringException)
        {
            await PutBackAsync(pause, entry);
            throw;
        }

        return entry;
    }

    public static Task KeepAsync(ScanBreak pause, TrashEntry entry) =>
        pause.Database.ExecuteAsync("UPDATE trash SET state = 'kept' WHERE id = @Id", new { entry.Id });

    /// <summary>An empty folder that has held files would be taken for the mount point of an absent disk.</summary>
    public async Task NoteEmptiedFoldersAsync(IEnumerable<string> folders)
    {
        foreach (var folder in folders.Distinct())
        {
            if (!await archive.Disks.Of(folder).RunAsync(() => MountGuard.HasFiles(archive.Layout.FolderOf(folder))))
            {
                await mounts.ForgetAsync(folder);
            }
        }
    }

    /// <summary>Puts back what a crash has left on its way. An entry whose disk is away waits for the next time.</summary>
    public async Task RecoverAsync(ScanBreak pause)
    {
        foreach (var entry in await pause.Database.QueryAsync<TrashEntry>("SELECT * FROM trash WHERE state = 'returning'"))
        {
            try
            {
                await PutBackAsync(pause, entry);
            }
            catch (IOException)
            {
                // It stays listed as being put back, and holds up nothing else.
            }
        }
    }

    /// <summary>For an entry that is "returning". What cannot go back, as its name is taken, stays in the trash.</summary>
    public async Task PutBackAsync(ScanBreak pause, TrashEntry entry)
    {
        foreach (var path in entry.Paths)
        {
            await OnDiskAsync(entry, path, trash => trash.MoveOut(path));
        }

        var places = await FindAsync(entry);
        if (places[0] == Whereabouts.Neither)
        {
            return;
        }

        await pause.Database.ExecuteAsync("UPDATE checksums SET is_listed = true WHERE path = ANY(@Paths)", new { entry.Paths });
        await pause.ReadFoldersAsync(entry.Paths.Select(ArchivePath.Parent));
        var left = entry.Paths.Where((_, i) => places[i] is Whereabouts.Both or Whereabouts.InTrash).ToArray();
        await pause.Database.ExecuteAsync(
            left.Length == 0 ? "DELETE FROM trash WHERE id = @Id" : "UPDATE trash SET state = 'kept', paths = @left WHERE id = @Id",
            new { entry.Id, left });
    }

    /// <summary>In the order of the entry's paths.</summary>
    public async Task<List<Whereabouts>> FindAsync(TrashEntry entry)
    {
        var places = new List<Whereabouts>();
        foreach (var path in entry.Paths)
        {
            places.Add(await archive.Disks.Of(path).RunAsync(() => FoldersOf(entry).Find(path)));
        }

        return places;
    }

    /// <summary>An entry that has lost some of its files can no longer be restored, so its state says so first.</summary>
    public async Task PurgeAsync(ScanBreak pause, TrashEntry entry)
    {
        await pause.Database.ExecuteAsync("UPDATE trash SET state = 'purging' WHERE id = @Id", new { entry.Id });
        foreach (var path in entry.Paths)
        {
            await OnDiskAsync(entry, path, trash => trash.Purge(path));
        }

        await pause.Database.ExecuteAsync("DELETE FROM trash WHERE id = @Id", new { entry.Id });
    }

    private TrashFolders FoldersOf(TrashEntry entry) => new(archive.Layout, entry.Id);

    private Task<bool> OnDiskAsync(TrashEntry entry, string path, Action<TrashFolders> work) => archive.Disks.Of(path).RunAsync(() =>
    {
        work(FoldersOf(entry));
        return true;
    });
}
