using System.Runtime.InteropServices;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>A file of an archived video.</summary>
/// <param name="Ending">What follows the stem in its name, such as ".en.vtt".</param>
internal sealed record OriginalFile(ArchiveEntry Entry, string Ending);

/// <summary>Gives a library a video that another one has, so that it need not be downloaded again.</summary>
internal sealed partial class LibraryCopy(Sql sql, ArchiveFiles archive)
{
    /// <summary>
    /// The video first, then its smaller copies, its thumbnail and its subtitles. Empty if it is not on disk.
    /// </summary>
    public async Task<List<OriginalFile>> FindAsync(string video)
    {
        var rows = await sql.ListAsync<Row>(
            $"""
            SELECT path, folder, scan_item, picture, contents FROM files
            WHERE item_id = @item AND state = 'present' AND NOT broken ORDER BY {YoutubeSql.FullestFileFirst}
            """,
            new { item = VideoItems.ItemOf(video) });
        if (rows.Find(row => Locate(row.Path) is not null) is not { } main)
        {
            return [];
        }

        var paths = rows.Where(row => (row.Folder, row.ScanItem) == (main.Folder, main.ScanItem))
            .Select(row => row.Path)
            .Concat(Sql.FromJson<MediaContents>(main.Contents).Subtitles.Select(subtitle => subtitle.Path));
        var files = paths.Select(path => Original(path, ArchivePath.Name(path)[main.ScanItem.Length..]));
        if (main.Picture is { } picture)
        {
            files = files.Append(Original(picture, Path.GetExtension(picture)));
        }

        return [.. files.OfType<OriginalFile>()];
    }

    /// <summary>
    /// Puts a file into the attempt's work folder: as a hard link if that lies on its disk, or else as a copy.
    /// </summary>
    /// <returns>Its path there.</returns>
    public static async Task<string> StageAsync(Attempt attempt, OriginalFile original)
    {
        var staged = attempt.Folder![$"copy{original.Ending}"];
        attempt.WatchDiskOf(original.Entry.RealPath);

        // What an earlier attempt has left may be a link, and writing to that would change the original.
        File.Delete(staged);
        if (Link(FileNames.ToBytes(original.Entry.RealPath), FileNames.ToBytes(staged)) == 0)
        {
            return staged;
        }

        attempt.WatchRoomIn(attempt.Folder.Path);
        attempt.RequireRoom(original.Entry.Status.Size);
        await using var source = new FileStream(Disk.OpenRead(original.Entry.RealPath), FileAccess.Read);
        await using var target = new FileStream(staged, FileMode.CreateNew);
        await source.CopyToAsync(target, attempt.Cancel);
        return staged;
    }

    [LibraryImport("libc", EntryPoint = "link")]
    private static partial int Link(byte[] existing, byte[] added);

    private OriginalFile? Original(string path, string ending) =>
        Locate(path) is { } entry ? new OriginalFile(entry, ending) : null;

    private ArchiveEntry? Locate(string path) => archive.Locate(path) is { Status.IsFile: true } entry ? entry : null;

    private sealed record Row(string Path, string Folder, string ScanItem, string? Picture, string Contents);
}
