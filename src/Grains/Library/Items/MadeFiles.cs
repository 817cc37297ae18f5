using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>Puts a download into the archive so that the library knows it as Lada's own, and for which source it was made.</summary>
internal sealed class MadeFiles(Sql sql)
{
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

        if (!MediaTypes.IsPlayable(target) && !MediaTypes.IsPicture(target))
        {
            return ArchiveWriter.Publish(made, target);
        }

        // The note comes first, since a scan may see the file at once. Its fingerprint keeps it from fitting another file.
        var path = ArchivePath.Join(folder, Path.GetFileName(target));
        await sql.ExecuteAsync(
            """
            INSERT INTO made_files VALUES (@path, @Fingerprint, @Source)
            ON CONFLICT (path) DO UPDATE SET fingerprint = excluded.fingerprint, source = excluded.source
            """,
            new { path, MediaStart.Read(made, new FileInfo(made).Length).Fingerprint, attempt.Job.Source });
        var isPublished = ArchiveWriter.Publish(made, target);
        if (!isPublished)
        {
            await sql.ExecuteAsync("DELETE FROM made_files WHERE path = @path", new { path });
        }

        return isPublished;
    }
}
