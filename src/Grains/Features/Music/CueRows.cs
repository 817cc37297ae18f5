using Dapper;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Music;

/// <summary>
/// Gives each track of a divided file a row of its own in the table files. The first track has the file's row, and so
/// keeps the id and the marks that the whole file had. The later ones are known by the path and their place in it.
/// </summary>
internal static class CueRows
{
    // A scan tells files apart by path and bytes, which these tracks share. So it is given rows that match exactly.
    private const string Prepare =
        """
        UPDATE files f SET fingerprint = wanted.fingerprint, state = 'missing'
        FROM json_populate_recordset(NULL::files, @rows::json) wanted
        WHERE (f.path, f.edition) = (wanted.path, wanted.edition) AND f.fingerprint <> wanted.fingerprint
            AND f.state <> 'replaced';
        INSERT INTO files (
            id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration, edition,
            joined_at)
        SELECT free.id, free.id, @library, 'missing', path, folder, scan_item, 0, 0, fingerprint, 0, edition,
            clock_timestamp()
        FROM json_populate_recordset(NULL::files, @rows::json) wanted, LATERAL (
            SELECT CASE WHEN EXISTS (SELECT FROM files WHERE id = wanted.id) THEN wanted.item_id ELSE wanted.id END
        ) AS free (id)
        WHERE NOT EXISTS (
            SELECT FROM files WHERE (path, edition) = (wanted.path, wanted.edition)
                AND (state <> 'replaced' OR fingerprint = wanted.fingerprint))
        """;

    // The file is still there when its sheet has lost a track, so nothing is missing.
    private const string Hide =
        """
        UPDATE files lost SET state = 'hidden' WHERE id = ANY(@changed) AND state = 'missing' AND edition <> ''
            AND EXISTS (SELECT FROM files WHERE path = lost.path AND state = 'present')
        """;

    /// <summary>
    /// The traits of a track after the first. Its times stand in for its bytes, so that it is known again after the
    /// file has been moved, tagged or compressed.
    /// </summary>
    /// <param name="place">Among the file's tracks, from 0.</param>
    public static FileTraits OfLaterTrack(FileTraits file, int place, double start, double fileDuration) => file with
    {
        Edition = $"track {place + 1}",
        Fingerprint = Digest.NumberOf(FormattableString.Invariant($"{place} {start:0.000} {fileDuration:0.000}")) | 1,
        MiddleHash = 0,
    };

    /// <summary>Call it before the files are stored.</summary>
    public static async Task PrepareAsync(NpgsqlConnection database, List<FoundFile> found)
    {
        var later = found.FindAll(file => file.Traits.Edition is not "");
        if (later is [])
        {
            return;
        }

        var rows = later.Select(file => new
        {
            Id = Digest.Of($"{file.Traits.Path}/{file.Traits.Edition}"),

            // It becomes the id if the one from the path is taken.
            ItemId = FileTable.RandomId(),
            file.Traits.Path,
            file.Key.Folder,
            ScanItem = file.Key.Item,
            file.Traits.Fingerprint,
            file.Traits.Edition,
        });
        await database.ExecuteAsync(Prepare, new { library = Track.Library, rows = Sql.ToJson(rows) });
    }

    /// <summary>Call it after the files have been stored.</summary>
    public static Task HideDroppedAsync(NpgsqlConnection database, StoredFiles stored)
    {
        var changed = stored.Changed.Except(stored.Ids).ToList();
        return changed is [] ? Task.CompletedTask : database.ExecuteAsync(Hide, new { changed });
    }
}
