using Dapper;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Trash;

/// <summary>Deletes, restores and purges, on the disk and in the library together. Only a silo with the fetch role may use it.</summary>
internal sealed class TrashBin(TrashMoves moves, IEnumerable<IDeletionHook> hooks, ArchiveFiles archive, MountGuard mounts)
{
    private const string MarkDeleted =
        $"""
        WITH changed AS (
            UPDATE files SET state = 'deleted' WHERE item_id = ANY(@items) AND state IN ('present', 'missing') RETURNING library, parent
        )
        {ParentRevisions.RaiseChanged};
        DELETE FROM restored_items WHERE item_id = ANY(@items);
        {ChecksumStore.Lock};
        UPDATE checksums SET is_listed = false WHERE path = ANY(@paths)
        """;

    /// <param name="deletions">They must have been planned during this break.</param>
    /// <returns>The deletions, with a refusal on each that has not been done.</returns>
    public async Task<List<Deletion>> DeleteAsync(ScanBreak pause, List<Deletion> deletions, string reason)
    {
        var results = new List<Deletion>();
        foreach (var deletion in deletions)
        {
            results.Add(deletion with { Refusal = deletion.Refusal ?? await TryDeleteAsync(pause, deletion, reason) });
        }

        // A scan reads some files together, and those that belong to other items are still there.
        var folders = results.Where(done => done.Refusal is null).SelectMany(done => done.ScanKeys).Select(key => key.Folder);
        await pause.ReadFoldersAsync(folders);
        return results;
    }

    /// <returns>Why not, or null if it was done.</returns>
    public async Task<string?> RestoreAsync(ScanBreak pause, TrashEntry entry)
    {
        if (entry.State == TrashState.Purging)
        {
            return "It is being deleted for good, and some of its files are gone already.";
        }

        if (await WhyOutOfReachAsync(entry) is { } reason)
        {
            return reason;
        }

        var places = await moves.FindAsync(entry);
        var taken = places.IndexOf(Whereabouts.Both);
        if (taken >= 0)
        {
            return $"There is another file at {FileNames.Display(entry.Paths[taken])} now. Move or delete that one first.";
        }

        if (places[0] == Whereabouts.Neither)
        {
            return $"{FileNames.Display(entry.Paths[0])} is no longer in the trash folder. Is its disk mounted?";
        }

        await pause.Database.ExecuteAsync(
            """
            INSERT INTO restored_items SELECT unnest(@Items) ON CONFLICT DO NOTHING;
            UPDATE trash SET state = 'returning' WHERE id = @Id
            """,
            new { entry.Id, entry.Items });
        try
        {
            await moves.PutBackAsync(pause, entry);
            return null;
        }
        catch (IOException failure) when (failure is not DiskNotAnsweringException)
        {
            return $"{failure.Message} Lada will try again to put it back.";
        }
    }

    /// <returns>Why not, or null if it was done.</returns>
    public async Task<string?> PurgeAsync(ScanBreak pause, TrashEntry entry)
    {
        if (await WhyOutOfReachAsync(entry) is { } reason)
        {
            return reason;
        }

        try
        {
            await moves.PurgeAsync(pause, entry);
            return null;
        }
        catch (IOException failure)
        {
            return failure.Message;
        }
    }

    private async Task<string?> TryDeleteAsync(ScanBreak pause, Deletion deletion, string reason)
    {
        TrashEntry entry;
        try
        {
            entry = await moves.MoveInAsync(pause, deletion, reason);
        }
        catch (IOException failure) when (failure is not DiskNotAnsweringException)
        {
            return $"It cannot be moved to the trash. {failure.Message}";
        }

        await moves.NoteEmptiedFoldersAsync(deletion.Paths.Select(ArchivePath.Parent));
        await using var transaction = await pause.Database.BeginTransactionAsync();
        await pause.RemoveAsync(deletion.Library, [.. deletion.Keys()]);
        await pause.Database.ExecuteAsync(MarkDeleted, new { items = deletion.Items, paths = deletion.Paths });
        foreach (var hook in hooks.Where(hook => hook.Library == deletion.Library))
        {
            await hook.AfterDeleteAsync(pause.Database, deletion.Items);
        }

        await TrashMoves.KeepAsync(pause, entry);
        await transaction.CommitAsync();
        return null;
    }

    private async Task<string?> WhyOutOfReachAsync(TrashEntry entry)
    {
        var layout = archive.Layout;
        if (entry.Paths.Any(path => ArchivePath.IsWithin(path, MediaLibrary.FurtherRoots) && layout.LibraryOf(path) is null))
        {
            return $"Its library has been removed. Add that folder again, or look in its folder {NameRules.TrashFolder} yourself.";
        }

        try
        {
            foreach (var root in entry.Paths.Select(layout.RootOf).Distinct())
            {
                await mounts.RequireMountedAsync(root.Path);
            }

            return null;
        }
        catch (IOException failure)
        {
            return failure.Message;
        }
    }
}
