using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Library.Roots;

/// <summary>Makes work folders, and deletes those that no download will come back to.</summary>
internal sealed class WorkFolders(ArchiveWriter writer, ArchiveFiles archive, Sql sql)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <param name="parent">A folder of the archive.</param>
    /// <param name="subject">What is made in it. Two downloads of one subject take turns.</param>
    public async Task<WorkFolder> ClaimAsync(Attempt attempt, string parent, string subject)
    {
        var path = Path.Join(await writer.OpenFolderAsync(parent), $".lada-{Digest.Of(subject)}");
        attempt.WatchDiskOf(path);
        await sql.ExecuteAsync(
            "INSERT INTO download_folders VALUES (@path, @Id) ON CONFLICT DO NOTHING",
            new { path, attempt.Job.Id });
        var disk = archive.Disks.Holding(path);
        while ((attempt.Folder = await disk.RunAsync(() => WorkFolder.TryClaim(path))) is null)
        {
            attempt.Step = "Waiting for another download of the same file";
            await Task.Delay(Pause, attempt.Cancel);
        }

        return attempt.Folder;
    }

    /// <summary>A failed download keeps its files, so that a retry by hand resumes.</summary>
    public async Task SweepAsync()
    {
        const string Unwanted =
            $"""
            SELECT path FROM download_folders f GROUP BY path
            HAVING NOT bool_or(EXISTS (SELECT FROM downloads WHERE id = f.download AND {IsOutstanding}))
            """;
        foreach (var path in await sql.ListAsync<string>(Unwanted))
        {
            if (await TryRemoveAsync(path))
            {
                await sql.ExecuteAsync($"DELETE FROM download_folders WHERE path = @path AND path IN ({Unwanted})", new { path });
            }
        }
    }

    private async Task<bool> TryRemoveAsync(string path)
    {
        var disk = archive.Disks.Holding(path);
        if (disk.State != DiskState.Answering)
        {
            return false;
        }

        try
        {
            return await disk.WatchAsync(_ => Task.FromResult(TryRemove(path)), path, CancellationToken.None);
        }
        catch (DiskNotAnsweringException)
        {
            return false;
        }
    }

    // With its parent gone too, the disk may only be unmounted.
    private static bool TryRemove(string path) =>
        Directory.Exists(path) ? TryDelete(path) : Directory.Exists(Path.GetDirectoryName(path));

    // A download that was taken up again in the meantime holds the lock, or begins anew.
    private static bool TryDelete(string path)
    {
        using var folder = WorkFolder.TryClaim(path);
        return folder?.TryDelete() == true;
    }
}
