using Dapper;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>Stores the picture that stands for a folder, such as a series' poster.</summary>
internal static class FolderPictures
{
    /// <summary>The scan's name for a folder's picture. No file can have it.</summary>
    public const string ScanItem = "/picture";

    // "0" is the character after the slash.
    private const string Replace =
        $"""
        DELETE FROM folder_pictures WHERE folder = ANY(@folders);
        INSERT INTO folder_pictures SELECT * FROM json_populate_recordset(NULL::folder_pictures, @rows::json);
        WITH changed AS (
            SELECT library, parent FROM unnest(@folders) AS pictured (folder), LATERAL (
                SELECT library, parent FROM files WHERE path > pictured.folder || '/' AND path < pictured.folder || '0'
                    AND home = pictured.folder AND {FileRow.IsListed} LIMIT 1
            ) AS shown
        )
        {ParentRevisions.RaiseChanged}
        """;

    public static async Task ReplaceAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, List<PictureFile> pictures)
    {
        var rows = pictures.ConvertAll(picture => new { Folder = ArchivePath.Parent(picture.Path), picture.Path, picture.Stamp });
        var folders = replaced.Where(key => key.Item == ScanItem).Select(key => key.Folder).Union(rows.Select(row => row.Folder)).ToArray();
        if (folders.Length > 0)
        {
            await database.ExecuteAsync(Replace, new { folders, rows = Sql.ToJson(rows) });
        }
    }
}
