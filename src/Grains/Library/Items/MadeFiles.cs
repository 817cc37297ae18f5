using System.Security.Cryptography;
using Dapper;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Items;

/// <summary>Puts a download into the archive so that the library knows it as Lada's own, with its source and its checksum.</summary>
internal sealed class MadeFiles(Sql sql, ChecksumStore checksums)
{
    /// <summary>Has the scan that next reads this path take it for Lada's own, if it has these bytes.</summary>
    public static Task NoteAsync(NpgsqlConnection database, string path, string made, string? source) => database.ExecuteAsync(
        """
        INSERT INTO made_files VALUES (@path, @Fingerprint, @source)
        ON CONFLICT (path) DO UPDATE SET fingerprint = excluded.fingerprint, source = excluded.source
        """,
        new { path, MediaStart.Read(made, new FileInfo(made).Length).Fingerprint, source });

    /// <summary>The checksum of a finished file in its work folder.</summary>
    public static async Task<string> HashAsync(Attempt attempt, string made)
    {
        if (attempt.Checksum is { } known)
        {
            return known;
        }

        // yt-dlp writes its files itself. They are still in the page cache.
        attempt.Step = "Working out its checksum";
        await using var file = new FileStream(made, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 20);
        return Convert.ToHexStringLower(await SHA256.HashDataAsync(file, attempt.Cancel));
    }

    /// <param name="made">The finished file in its work folder.</param>
    /// <param name="folder">Its folder in the archive.</param>
    /// <param name="target">Its real name on disk.</param>
    /// <returns>False if the name is taken; both files then stay as they are.</returns>
    public async Task<bool> PublishAsync(Attempt attempt, string made, string folder, string target)
    {
        if (Path.Exists(target))
        {
            return false;
        }

        var path = ArchivePath.Join(folder, Path.GetFileName(target));
        var sha256 = await HashAsync(attempt, made);

        // The note comes first, since a scan may see the file at once. Its fingerprint keeps it from fitting another file.
        if (MediaTypes.IsPlayable(target) || MediaTypes.IsPicture(target))
        {
            await sql.InTransactionAsync(database => NoteAsync(database, path, made, attempt.Job.Source));
        }

        if (!ArchiveWriter.Publish(made, target))
        {
            await sql.ExecuteAsync("DELETE FROM made_files WHERE path = @path", new { path });
            return false;
        }

        var job = attempt.Job;
        var origin = new Checksum
        {
            Path = path,
            IsMadeByLada = true,
            Source = job.Source,
            JobKind = job.Kind,
            OwnSettings = job.OwnSettings,
        };
        await checksums.RecordAsync(origin, FileReading.OfFile(target, sha256));
        return true;
    }
}
