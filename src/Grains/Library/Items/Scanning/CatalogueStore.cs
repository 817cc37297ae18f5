using Dapper;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

internal sealed record FoundFile(ItemKey Key, FileTraits Traits, string? Home, MediaContents Contents, object Reading)
{
    public string Collection { get; init; } = "";
}

/// <summary>Writes one shelf. An entry outlives its file, marked as missing.</summary>
internal sealed class CatalogueStore(NpgsqlConnection database, string shelf)
{
    /// <summary>The scan's name for a folder's picture. No file can have it.</summary>
    public const string PictureItem = "/picture";

    public async Task ReplaceAsync(
        IReadOnlyList<ItemKey> replaced,
        List<FoundFile> files,
        List<PictureFile> pictures,
        Func<List<KnownFile>, FileIdentities> identities)
    {
        await database.ExecuteAsync(
            """
            UPDATE catalogue c SET missing = true FROM json_populate_recordset(NULL::catalogue, @keys::json) k
            WHERE (c.shelf, c.folder, c.item) = (@shelf, k.folder, k.item);
            DELETE FROM folder_pictures WHERE folder = ANY(@unpictured)
            """,
            new
            {
                shelf,
                keys = Sql.ToJson(replaced),
                unpictured = replaced.Where(key => key.Item == PictureItem).Select(key => key.Folder).ToArray(),
            });

        var rows = new List<object>();
        foreach (var collection in files.GroupBy(file => file.Collection))
        {
            var settled = identities(await KnownFilesAsync(collection.Key))
                .Settle([.. collection.Select(file => file.Traits)], $"{shelf} {collection.Key}");
            rows.AddRange(collection.Zip(settled, RowOf));
        }

        await database.ExecuteAsync(
            $"""
            DELETE FROM catalogue WHERE id = ANY(ARRAY(SELECT id FROM json_populate_recordset(NULL::catalogue, @rows::json)));
            INSERT INTO catalogue SELECT * FROM json_populate_recordset(NULL::catalogue, @rows::json);
            INSERT INTO folder_pictures SELECT * FROM json_populate_recordset(NULL::folder_pictures, @pictures::json)
            ON CONFLICT (folder) DO UPDATE SET path = excluded.path, stamp = excluded.stamp;
            {CatalogueRow.RaiseRevision}
            """,
            new
            {
                rows = Sql.ToJson(rows),
                pictures = Sql.ToJson(pictures.Select(picture =>
                    new { Folder = ArchivePath.Parent(picture.Path), picture.Path, picture.Stamp })),
            });
    }

    /// <summary>A file whose work lives on in another version is not missed.</summary>
    public Task DropReplacedAsync() => database.ExecuteAsync(
        $"""
        DELETE FROM catalogue c
        WHERE shelf = @shelf AND missing AND EXISTS (SELECT FROM catalogue WHERE work = c.work AND NOT missing);
        {CatalogueRow.RaiseRevision}
        """,
        new { shelf });

    private async Task<List<KnownFile>> KnownFilesAsync(string collection)
    {
        var rows = await database.QueryAsync<
            (string Id, string Work, string Path, string Slot, long Bytes, long Ticks, double Duration, bool Missing)>(
            """
            SELECT id, work, path, slot, fingerprint, modified_ticks, duration, missing FROM catalogue
            WHERE shelf = @shelf AND collection = @collection ORDER BY path
            """,
            new { shelf, collection });
        return [.. rows.Select(row =>
            new KnownFile(row.Id, row.Work, new(row.Path, row.Slot, row.Bytes, row.Ticks, row.Duration), row.Missing))];
    }

    private object RowOf(FoundFile file, KnownFile identity) => new
    {
        identity.Id,
        Shelf = shelf,
        file.Collection,
        identity.Work,
        file.Traits.Slot,
        file.Key.Folder,
        file.Key.Item,
        file.Traits.Path,
        file.Home,
        file.Traits.Fingerprint,
        file.Traits.ModifiedTicks,
        file.Traits.Duration,
        Missing = false,
        Contents = Sql.ToJson(file.Contents),
        Reading = Sql.ToJson(file.Reading),
    };
}
