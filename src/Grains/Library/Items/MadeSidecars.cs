using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Items;

/// <summary>Writes the files that go beside an item, and knows them again, so that deleting spares those of the user.</summary>
internal sealed class MadeSidecars(Sql sql)
{
    /// <inheritdoc cref="ArchiveWriter.Publish(string, string, bool)"/>
    public Task<bool> PublishAsync(string from, string to, bool replace = false) => NoteAsync(ArchiveWriter.Publish(from, to, replace), to);

    /// <returns>False if the name is taken.</returns>
    public Task<bool> PublishAsync(byte[] content, string to, bool replace = false) =>
        NoteAsync(ArchiveWriter.Publish(content, to, replace), to);

    /// <summary>Those of the files that Lada has written, and that nobody has changed since.</summary>
    public async Task<HashSet<FolderEntry>> AmongAsync(List<FolderEntry> files)
    {
        var rows = await sql.ListAsync<(string Name, long Size, long Ticks)>(
            "SELECT name, size, modified_ticks FROM made_sidecars WHERE name = ANY(@names)",
            new { names = files.ConvertAll(file => file.Name) });
        var made = rows.ToHashSet();
        return [.. files.Where(file => made.Contains((file.Name, file.Size, file.Modified.Ticks)))];
    }

    // After a crash before this note the file counts as the user's, which errs on the safe side.
    private async Task<bool> NoteAsync(bool isPublished, string realPath)
    {
        if (isPublished && Disk.Stat(realPath) is { } status)
        {
            await sql.ExecuteAsync(
                "INSERT INTO made_sidecars VALUES (@name, @Size, @Ticks) ON CONFLICT DO NOTHING",
                new { name = Path.GetFileName(realPath), status.Size, status.Modified.Ticks });
        }

        return isPublished;
    }
}
