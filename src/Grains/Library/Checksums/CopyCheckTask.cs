using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Checksums;

/// <summary>Compares a backup copy of the archive, or of one library, with the checksums. It changes nothing there.</summary>
internal sealed class CopyCheckTask(ArchiveFiles archive, Sql sql) : IJobKind
{
    public const string Kind = "copy-check";

    private const int RowsAtOnce = 50;
    private const string IsCovered = "is_listed AND path ^@ @prefix";

    public string Name => Kind;

    /// <param name="root">That of the library which the folder is a copy of; empty for the whole archive.</param>
    public static JobRequest Request(string folder, string root) =>
        JobRequest.Local(Kind, Lane.Disk, resource: Kind, folder, root) with { Role = Role.Fetch };

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var arguments = attempt.Arguments<List<string>>();
        var backup = new BackupFolder(arguments[0], archive);
        var prefix = ArchivePath.Join(arguments[1], "");
        var place = attempt.ReadCheckpoint<Place>() ?? new Place(After: "", Files: 0);
        await sql.ExecuteAsync("DELETE FROM copy_problems WHERE path > @After", place);
        await backup.RequireAsync();
        var counts = await sql.FirstAsync<(int Known, int All)>(
            $"SELECT count(*) FILTER (WHERE {Checksum.IsInManifest}), count(*) FROM checksums WHERE {IsCovered}", new { prefix });
        using var hasher = new FileHasher();
        while (await ListNextAsync(prefix, place.After) is [_, ..] files)
        {
            foreach (var file in files)
            {
                attempt.Report((double)place.Files / counts.Known, $"Checked {place.Files:N0} of {Prose.Count(counts.Known, "file")}");
                await CheckAsync(file, backup, hasher, attempt.Cancel);
                place = new Place(file.Path, place.Files + 1);
            }

            await attempt.SaveCheckpointAsync(place);
        }

        return await ConcludeAsync(backup, place.Files, unknown: counts.All - counts.Known);
    }

    private Task<List<Checksum>> ListNextAsync(string prefix, string after) => sql.ListAsync<Checksum>(
        $"SELECT * FROM checksums WHERE {IsCovered} AND {Checksum.IsInManifest} AND path > @after ORDER BY path LIMIT {RowsAtOnce}",
        new { prefix, after });

    private async Task CheckAsync(Checksum file, BackupFolder backup, FileHasher hasher, CancellationToken cancel)
    {
        string? reason = "The copy does not have it.";
        foreach (var copy in await backup.FindCopiesAsync(file.Path))
        {
            reason = await backup.Guard.WatchAsync(token => FindFaultAsync(file, copy, hasher, token), copy, cancel);
            if (reason is null)
            {
                return;
            }
        }

        await sql.ExecuteAsync("INSERT INTO copy_problems VALUES (@Path, @reason) ON CONFLICT DO NOTHING", new { file.Path, reason });
    }

    private async Task<string?> FindFaultAsync(Checksum file, string copy, FileHasher hasher, CancellationToken cancel)
    {
        var name = FileNames.Display(copy);
        var status = Disk.Stat(copy);
        if (status?.Identity == FindOriginal(file.Path)?.Status.Identity)
        {
            return $"{name} is the archive's own file, or a link to it, and no copy.";
        }

        if (status?.Size != file.Size)
        {
            return $"{name} has {status?.Size:N0} bytes, and should have {file.Size:N0}.";
        }

        try
        {
            // As in the archive, a suspect is read twice.
            var isRight = await HasChecksumAsync() || await HasChecksumAsync();
            return isRight ? null : $"{name} has other bytes than it should.";
        }
        catch (IOException failure)
        {
            return $"{name} cannot be read: {failure.Message}.";
        }

        async Task<bool> HasChecksumAsync() => (await hasher.HashAsync(copy, cancel)).Sha256 == file.Sha256;
    }

    // A copy is checked most anxiously when the archive's own disk has failed.
    private ArchiveEntry? FindOriginal(string path)
    {
        try
        {
            return archive.Locate(path);
        }
        catch (DiskNotAnsweringException)
        {
            return null;
        }
    }

    private async Task<Outcome> ConcludeAsync(BackupFolder backup, int files, int unknown)
    {
        var problems = await sql.FirstAsync<int>("SELECT count(*) FROM copy_problems");
        var remark = unknown > 0 ? $" {Prose.Count(unknown, "file")} with no checksum yet could not be compared." : "";
        if (files == 0)
        {
            throw new FetchException(FailureKind.Permanent, "No file has a checksum yet, so nothing could be compared.");
        }

        return problems == 0
            ? Outcome.Done($"{backup.Folder} has a whole copy of all {Prose.Count(files, "file")}.{remark}")
            : throw new FetchException(
                FailureKind.Permanent, $"{backup.Folder} lacks a whole copy of {problems:N0} of {Prose.Count(files, "file")}.{remark}");
    }

    /// <summary>The checkpoint.</summary>
    private sealed record Place(string After, int Files);
}
