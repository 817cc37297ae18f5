using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>A row of the table files, as pages need it.</summary>
internal sealed record FileRow(
    string Id,
    string ItemId,
    string Path,
    bool Missing,
    double Duration,
    long ModifiedTicks,
    long Size,
    int Width,
    int Height,
    string Contents,
    string Reading,
    string? PicturePath,
    string? PictureStamp,
    string? Home,
    string? BackdropPath,
    string? BackdropStamp)
{
    public const string Select =
        """
        SELECT f.id, f.item_id, f.path, f.state <> 'present' AS missing, f.duration, f.modified_ticks, f.size, f.width, f.height,
            f.contents, f.reading, p.path AS picture_path, p.stamp AS picture_stamp,
            f.home, d.backdrop_path, d.backdrop_stamp
        FROM files f LEFT JOIN folder_pictures p ON p.folder = f.home LEFT JOIN folder_details d ON d.folder = f.home
        """;

    /// <summary>The files that pages show.</summary>
    public const string IsListed = "state IN ('present', 'missing')";

    /// <summary>The id of the file that stands for the one with the id @id: itself, or the one that has replaced it.</summary>
    public const string CurrentId =
        $"""
        (SELECT id FROM files WHERE item_id = (SELECT item_id FROM files WHERE id = @id) AND {IsListed}
            ORDER BY id <> @id, state <> 'present', id LIMIT 1)
        """;

    public MediaFile ToFile() => new(
        Id,
        ItemId,
        Path,
        Missing,
        Duration,
        new DateTime(ModifiedTicks, DateTimeKind.Utc),
        Size,
        Width,
        Height,
        Sql.FromJson<MediaContents>(Contents),
        PicturePath is null ? null : new PictureFile(PicturePath, PictureStamp!))
    {
        Home = Home,
        FolderBackdrop = BackdropPath is null ? null : new PictureFile(BackdropPath, BackdropStamp!),
    };
}
