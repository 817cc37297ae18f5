using Dapper;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Repair;

/// <summary>A new file that is known to be whole. It is a repair's checkpoint, so the property names never change.</summary>
/// <param name="Staged">Its real path in the work folder.</param>
internal sealed record Replacement(string Path, string Staged, string Sha256);

/// <summary>
/// Puts a whole file in the place of a damaged one, which goes to the trash. The next attempt finishes what a crash has cut
/// off.
/// </summary>
internal sealed class FileSwap(ScanBreaks breaks, TrashMoves moves, ChecksumStore checksums, DeletionPlanner planner, ArchiveFiles archive)
{
    /// <summary>The file as it is listed now, after an earlier attempt's work has been finished or undone.</summary>
    /// <returns>Null if it is no longer damaged.</returns>
    /// <exception cref="FetchException">Lada may not replace it.</exception>
    public async Task<Checksum?> PrepareAsync(Attempt attempt, string path)
    {
        await using var pause = await breaks.BeginAsync(attempt.Cancel);
        await moves.RecoverAsync(pause);
        if (await checksums.GetAsync(path) is not { Damage: not Damage.None } file)
        {
            return null;
        }

        var realPath = archive.Layout.FolderOf(path);
        attempt.WatchDiskOf(realPath);
        if (attempt.ReadCheckpoint<Replacement>() is { } earlier && earlier.Path == path && await HasArrivedAsync(earlier, attempt.Cancel))
        {
            await FinishAsync(pause, file, earlier, entry: null);
            return null;
        }

        return WhyNotReplaceable(file) is { } reason ? throw new FetchException(FailureKind.Permanent, reason) : file;
    }

    /// <summary>Null if Lada may replace it.</summary>
    public string? WhyNotReplaceable(Checksum file)
    {
        if (!file.IsMadeByLada && !planner.MayChangeUsersFile(file.Path))
        {
            return planner.WhyUsersFileStays(file.Path);
        }

        var name = FileNames.Display(ArchivePath.Name(file.Path));
        return archive.Disks.Of(file.Path).Run(() => Disk.StatName(archive.Layout.FolderOf(file.Path))) switch
        {
            null => $"{name} is not there. Mount its disk, or scan again.",
            { IsLink: true } => $"{name} is a link. Repair the file that it leads to.",
            _ => null,
        };
    }

    /// <param name="staged">The new file, on the disk of the damaged one.</param>
    /// <param name="sha256">The checksum that it should have.</param>
    public async Task SwapAsync(Attempt attempt, Checksum damaged, string staged, string sha256)
    {
        attempt.Step = "Checking the new file";
        DiskEdits.Flush(staged);
        if (await HashAsync(staged, attempt.Cancel) != sha256)
        {
            attempt.Folder!.Empty();
            throw new FetchException(FailureKind.Permanent, "The new file did not reach the disk whole, so nothing was changed.");
        }

        var replacement = new Replacement(damaged.Path, staged, sha256);
        await attempt.SaveCheckpointAsync(replacement);
        await using var pause = await breaks.BeginAsync(attempt.Cancel);
        var now = await checksums.GetAsync(damaged.Path);
        if (now is null || now.DamagedAt != damaged.DamagedAt || WhyNotReplaceable(now) is not null)
        {
            throw new FetchException(FailureKind.Permanent, "It has been accepted, moved or deleted meanwhile, so nothing was changed.");
        }

        var target = archive.Layout.FolderOf(damaged.Path);
        var old = Disk.Stat(target)!.Value;
        File.SetUnixFileMode(staged, (UnixFileMode)(old.Mode & 0x1FF));
        if (damaged.IsMadeByLada)
        {
            await MadeFiles.NoteAsync(pause.Database, damaged.Path, staged, damaged.Source);
        }

        var title = FileNames.Display(ArchivePath.Name(damaged.Path));
        var deletion = new Deletion(title, Library: "", Items: [], [damaged.Path], old.Size);
        var entry = await moves.MoveInAsync(pause, deletion, "It was damaged, and a whole file has taken its place");
        await PublishAsync(pause, entry, staged, target);
        await FinishAsync(pause, damaged, replacement, entry);
    }

    private static async Task<string> HashAsync(string realPath, CancellationToken cancel)
    {
        using var hasher = new FileHasher();
        return (await hasher.HashAsync(realPath, cancel)).Sha256;
    }

    private async Task<bool> HasArrivedAsync(Replacement replacement, CancellationToken cancel)
    {
        var target = archive.Layout.FolderOf(replacement.Path);
        var hasMoved = Disk.Stat(replacement.Staged) is null && Disk.Stat(target) is not null;
        return hasMoved && await HashAsync(target, cancel) == replacement.Sha256;
    }

    private async Task PublishAsync(ScanBreak pause, TrashEntry entry, string staged, string target)
    {
        try
        {
            if (Renaming.WithoutReplacing(staged, target) != RenameResult.Done)
            {
                throw new IOException($"The new file cannot take the name {FileNames.Display(target)}.");
            }
        }
        catch (IOException)
        {
            await moves.PutBackAsync(pause, entry);
            throw;
        }

        DiskEdits.Flush(Path.GetDirectoryName(target)!);
    }

    private async Task FinishAsync(ScanBreak pause, Checksum damaged, Replacement replacement, TrashEntry? entry)
    {
        var reading = FileReading.OfFile(archive.Layout.FolderOf(damaged.Path), replacement.Sha256);
        var database = pause.Database;
        await using (var transaction = await database.BeginTransactionAsync())
        {
            await ChecksumStore.RecordAsync(database, damaged, reading);
            if (entry is not null)
            {
                await TrashMoves.KeepAsync(pause, entry);
            }

            // With its old size and time, a scan would not read it again.
            var ids = await database.QueryAsync<string>("SELECT id FROM files WHERE path = @Path", new { damaged.Path });
            await FileTable.UnsettleAsync(database, [.. ids]);
            await transaction.CommitAsync();
        }

        await pause.ReadFoldersAsync([ArchivePath.Parent(damaged.Path)]);
    }
}
