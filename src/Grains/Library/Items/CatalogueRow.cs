using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

internal sealed record CatalogueRow(
    string Id,
    string Work,
    string Path,
    bool Missing,
    double Duration,
    long ModifiedTicks,
    string Contents,
    string Reading,
    string? PicturePath,
    string? PictureStamp)
{
    public const string Select =
        """
        SELECT c.id, c.work, c.path, c.missing, c.duration, c.modified_ticks, c.contents, c.reading,
            p.path AS picture_path, p.stamp AS picture_stamp
        FROM catalogue c LEFT JOIN folder_pictures p ON p.folder = c.home
        """;

    public const string RaiseRevision = "UPDATE catalogue_revision SET revision = revision + 1";

    public MediaFile ToFile() => new(
        Id,
        Work,
        Path,
        Missing,
        Duration,
        new DateTime(ModifiedTicks, DateTimeKind.Utc),
        Sql.FromJson<MediaContents>(Contents),
        PicturePath is null ? null : new PictureFile(PicturePath, PictureStamp!));
}
