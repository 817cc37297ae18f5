using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Repair;

/// <summary>Repairs damaged files from a backup folder. A copy is taken only if it has the right checksum.</summary>
internal sealed class BackupRepairTask(FileSwap swap, WorkFolders folders, ArchiveFiles archive, Sql sql) : IJobKind
{
    public const string Kind = "repair";

    private const int CopyBufferLength = 1 << 20;

    public string Name => Kind;

    /// <param name="path">Null for every damaged file.</param>
    public static JobRequest Request(string folder, string? path)
    {
        List<string> arguments = path is null ? [folder] : [folder, path];
        return JobRequest.Local(Kind, Lane.Disk, DeleteTask.Resource, arguments) with { Role = Role.Fetch };
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var arguments = attempt.Arguments<List<string>>();
        var backup = new BackupFolder(arguments[0], archive);
        await backup.RequireAsync();
        var paths = arguments.Count > 1
            ? arguments[1..]
            : await sql.ListAsync<string>($"SELECT path FROM checksums WHERE {Checksum.IsDamaged} ORDER BY path");

        // The next file's checkpoint would replace that of the one which a crash has cut off.
        var interrupted = attempt.ReadCheckpoint<Replacement>()?.Path;
        paths = [.. paths.Union(interrupted is null ? [] : [interrupted]).OrderBy(path => path != interrupted)];
        var failures = new List<string>();
        foreach (var (number, path) in paths.Index())
        {
            var name = FileNames.Display(path);
            attempt.Report((double)number / paths.Count, $"Repairing {name}");
            if (await TryRepairAsync(attempt, backup, path) is { } reason)
            {
                failures.Add($"{name}: {reason}");
            }
        }

        failures.ForEach(attempt.Log);
        var summary = $"Repaired {Prose.Count(paths.Count - failures.Count, "file")} from {backup.Folder}";
        return failures.Count == 0
            ? Outcome.Done(summary)
            : throw new FetchException(FailureKind.Permanent, $"{summary}. {failures.Count:N0} could not be repaired. {failures[0]}");
    }

    private static async Task CopyAsync(string from, string to, CancellationToken cancel)
    {
        await using var source = new FileStream(Disk.OpenRead(from), FileAccess.Read);
        await using var target = new FileStream(to, FileMode.Create);
        await source.CopyToAsync(target, CopyBufferLength, cancel);
    }

    /// <returns>Why not, or null if it is whole now.</returns>
    private async Task<string?> TryRepairAsync(Attempt attempt, BackupFolder backup, string path)
    {
        try
        {
            if (await swap.PrepareAsync(attempt, path) is { } file)
            {
                await RepairAsync(attempt, backup, file);
            }

            return null;
        }
        catch (Exception failure) when (failure is FetchException or IOException or UnauthorizedAccessException
            && failure is not DiskNotAnsweringException && attempt.Fault is null)
        {
            return failure.Message;
        }
        finally
        {
            await attempt.TryDeleteFolderAsync();
            attempt.Folder = null;
        }
    }

    private async Task RepairAsync(Attempt attempt, BackupFolder backup, Checksum file)
    {
        if (file.Sha256 is null)
        {
            throw new FetchException(
                FailureKind.Permanent, "Lada has never seen it whole, so it cannot tell a right copy. Copy it back yourself, and verify.");
        }

        var copies = await backup.FindCopiesAsync(file.Path);
        using var hasher = new FileHasher();
        foreach (var copy in copies)
        {
            attempt.WatchDiskOf(copy);
            if (Disk.Stat(copy)?.Size != file.Size || (await hasher.HashAsync(copy, attempt.Cancel)).Sha256 != file.Sha256)
            {
                continue;
            }

            var work = await folders.ClaimAsync(attempt, ArchivePath.Parent(file.Path), $"repair {file.Path}");
            attempt.WatchRoomIn(work.Path);
            attempt.RequireRoom(file.Size);
            await CopyAsync(copy, work["copy"], attempt.Cancel);
            File.SetLastWriteTimeUtc(work["copy"], new DateTime(file.ModifiedTicks, DateTimeKind.Utc));
            await swap.SwapAsync(attempt, file, work["copy"], file.Sha256);
            return;
        }

        var reason = copies.Count > 0 ? $"{FileNames.Display(copies[0])} has another checksum." : "The backup folder does not have it.";
        throw new FetchException(FailureKind.Permanent, reason);
    }
}
