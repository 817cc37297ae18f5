using Lada.Grains.Archive;
using Lada.Grains.Files;
using Lada.Grains.Storage;
using Lada.Grains.Text;

namespace Lada.Grains.Downloads.Running;

/// <summary>
/// A hidden folder for a download's unfinished files, which the next attempt finds again. It is locked while in use,
/// because a silo that was taken for dead may still be writing.
/// </summary>
internal sealed class WorkFolder : IDisposable
{
    private const string LockName = ".lock";

    private readonly FileStream claim;

    private WorkFolder(string path, FileStream claim) => (Path, this.claim) = (path, claim);

    public string Path { get; }

    public IEnumerable<FileInfo> Files => new DirectoryInfo(Path).EnumerateFiles().Where(file => file.Name != LockName);

    public string this[string name] => System.IO.Path.Join(Path, name);

    /// <summary>Null while someone else has it.</summary>
    public static WorkFolder? TryClaim(string path)
    {
        const int WouldBlock = 11;
        var lockFile = System.IO.Path.Join(Directory.CreateDirectory(path).FullName, LockName);
        try
        {
            var claim = new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            if (Disk.Stat(lockFile)?.Identity == Disk.Stat(claim.SafeFileHandle).Identity)
            {
                return new WorkFolder(path, claim);
            }

            // Its last holder has deleted it in this very moment.
            claim.Dispose();
            return null;
        }
        catch (IOException failure) when (failure.HResult == WouldBlock || failure is DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>A note left by an earlier attempt; null if there is none.</summary>
    public string? Read(string name) => File.Exists(this[name]) ? File.ReadAllText(this[name]) : null;

    public void Write(string name, string text) => WholeFile.Write(this[name], System.Text.Encoding.UTF8.GetBytes(text));

    public void Empty() => Files.ToList().ForEach(file => file.Delete());

    /// <returns>False if it has to be left for later.</returns>
    public bool TryDelete()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // NFS keeps a trace of the lock for as long as that is open.
            return false;
        }
    }

    public void Dispose() => claim.Dispose();
}

/// <summary>Makes work folders, and deletes those that no download will come back to.</summary>
internal sealed class WorkFolders(ArchiveWriter writer, Sql sql)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <param name="parent">A folder of the archive.</param>
    /// <param name="subject">What is made in it. Two downloads of one subject take turns.</param>
    public async Task<WorkFolder> ClaimAsync(Attempt attempt, string parent, string subject)
    {
        var path = Path.Join(await writer.OpenFolderAsync(parent), $".lada-{Digest.Of(subject)}");
        await sql.ExecuteAsync("INSERT INTO download_folders VALUES (@path, @Id) ON CONFLICT DO NOTHING", new { path, attempt.Download.Id });
        while ((attempt.Folder = WorkFolder.TryClaim(path)) is null)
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
            """
            SELECT path FROM download_folders f GROUP BY path
            HAVING NOT bool_or(EXISTS (SELECT FROM downloads WHERE id = f.download AND state IN (0, 1, 3)))
            """;
        foreach (var path in await sql.ListAsync<string>(Unwanted))
        {
            // With its parent gone too, the disk may only be unmounted.
            if (Directory.Exists(path) ? TryDelete(path) : Directory.Exists(Path.GetDirectoryName(path)))
            {
                await sql.ExecuteAsync($"DELETE FROM download_folders WHERE path = @path AND path IN ({Unwanted})", new { path });
            }
        }
    }

    // A download that was taken up again in the meantime holds the lock, or begins anew.
    private static bool TryDelete(string path)
    {
        using var folder = WorkFolder.TryClaim(path);
        folder?.Empty();
        folder?.Dispose();
        return folder?.TryDelete() == true;
    }
}
