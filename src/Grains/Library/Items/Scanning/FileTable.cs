using System.Security.Cryptography;
using Dapper;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>The statements that write the tables files and items, inside a scan's transaction.</summary>
internal static class FileTable
{
    /// <summary>Worded so that PostgreSQL uses a narrower index than that of the library, whatever its statistics say.</summary>
    public const string IsInLibrary = "library || '' = @library";

    private const string Columns =
        """
        item_id, library, path, folder, scan_item, size, modified_ticks, fingerprint, middle_hash, duration, parent, slot, variant,
        edition, part, home, title, joined_at, is_made_by_lada, source, width, height, streams, chapters, contents, reading,
        audio_only, copy_height, broken, picture, picture_stamp, words, chosen_part, is_attached, chosen_parent
        """;

    private const string Write =
        $"""
        DELETE FROM files WHERE id = ANY(@formers);
        INSERT INTO files (id, state, {Columns}) SELECT id, 'present', {Columns} FROM json_populate_recordset(NULL::files, @rows::json);
        WITH noted AS (
            DELETE FROM made_files m USING files f
            WHERE m.path = ANY(@paths) AND (f.path, f.fingerprint, f.state) = (m.path, m.fingerprint, 'present')
            RETURNING f.id, m.source
        )
        UPDATE files SET is_made_by_lada = true, source = noted.source FROM noted WHERE files.id = noted.id
        """;

    // A row that has gone to another file no longer stands for its old scan item, which may only be on a disk that is away.
    private const string Unsettle =
        """
        UPDATE scanned_items s SET stamp = 0 FROM unnest(@folders, @items) AS vacated (folder, item)
        WHERE (s.scanner, s.folder, s.item) = (@library, vacated.folder, vacated.item);
        UPDATE scanned_folders SET stamp = 0 WHERE scanner = @library AND path = ANY(@folders)
        """;

    // A movie in parts is as long as they are together.
    private const string SumUp =
        """
        INSERT INTO items (id, kind, library, parent, title, duration)
        SELECT summed.id, @Kind, @Name, best.parent, best.title, CASE WHEN best.part = 0 THEN best.duration ELSE (
            SELECT sum(longest) FROM (
                SELECT max(duration) AS longest FROM files WHERE item_id = summed.id AND part > 0 AND state <> 'replaced' GROUP BY part
            ) AS parts) END
        FROM unnest(@ids) AS summed (id), LATERAL (
            SELECT parent, title, part, duration FROM files WHERE item_id = summed.id AND state <> 'replaced'
            ORDER BY state <> 'present', part, is_attached, height DESC, size DESC, path LIMIT 1
        ) best
        ON CONFLICT (id) DO UPDATE SET parent = excluded.parent, title = excluded.title, duration = excluded.duration, merged_into = NULL
        """;

    public static string RandomId() => RandomNumberGenerator.GetHexString(16, lowercase: true);

    /// <summary>Marks the files of these scan items as missing, and says which they are.</summary>
    public static async Task<List<(string Id, string Item, string Parent)>> MarkMissingAsync(
        NpgsqlConnection database, string library, IReadOnlyList<ItemKey> keys)
    {
        if (keys.Count == 0)
        {
            return [];
        }

        var rows = await database.QueryAsync<(string, string, string)>(
            $"""
            UPDATE files f SET state = 'missing' FROM unnest(@folders, @items) AS gone (folder, item)
            WHERE (f.folder, f.scan_item) = (gone.folder, gone.item) AND {IsInLibrary} AND f.state = 'present'
            RETURNING f.id, f.item_id, f.parent
            """,
            new { library, folders = keys.Select(key => key.Folder).ToArray(), items = keys.Select(key => key.Item).ToArray() });
        return rows.AsList();
    }

    /// <summary>Writes each found file into the row that it has been given.</summary>
    public static async Task WriteAsync(NpgsqlConnection database, string library, List<(FoundFile Found, Placement Placed)> files)
    {
        if (files.Count == 0)
        {
            return;
        }

        var taken = files.FindAll(file => file.Placed.Former is not null);
        await KeepTracesAsync(database, [.. taken.Select(file => file.Placed).Where(LeavesATrace)]);
        await database.ExecuteAsync(Write, new
        {
            formers = taken.ConvertAll(file => file.Placed.File.Id),
            rows = Sql.ToJson(files.Select(file => RowOf(library, file.Found, file.Placed.File))),
            paths = files.ConvertAll(file => file.Found.Traits.Path),
        });
        var vacated = taken
            .Where(file => file.Placed.Former!.State == FileState.Present && !file.Placed.Former.HasKey(file.Found.Key))
            .Select(file => file.Placed.Former!)
            .ToList();
        if (vacated.Count > 0)
        {
            var folders = vacated.ConvertAll(file => file.Folder);
            await database.ExecuteAsync(Unsettle, new { library, folders, items = vacated.ConvertAll(file => file.ScanItem) });
        }
    }

    /// <summary>Has the next scan of their folders read these files as if they had changed.</summary>
    public static Task UnsettleAsync(NpgsqlConnection database, List<string> ids) => database.ExecuteAsync(
        """
        UPDATE scanned_items s SET stamp = 0 FROM files f
        WHERE f.id = ANY(@ids) AND (s.scanner, s.folder, s.item) = (f.library, f.folder, f.scan_item);
        UPDATE scanned_folders s SET stamp = 0 FROM files f WHERE f.id = ANY(@ids) AND (s.scanner, s.path) = (f.library, f.folder)
        """,
        new { ids });

    /// <summary>Makes or updates these items from their files.</summary>
    public static Task SumUpItemsAsync(NpgsqlConnection database, LibraryRules rules, IEnumerable<string> items) =>
        database.ExecuteAsync(SumUp, new { rules.Kind, rules.Name, ids = items.Distinct().ToArray() });

    public static async Task NoteMovesAsync(NpgsqlConnection database, string library, IEnumerable<(string From, string To)> parents)
    {
        var moves = parents.Where(move => move.From != move.To).DistinctBy(move => move.From).ToList();
        if (moves.Count == 0)
        {
            return;
        }

        await database.ExecuteAsync(
            """
            INSERT INTO parent_moves SELECT @library, * FROM unnest(@from, @to)
            ON CONFLICT (library, parent) DO UPDATE SET moved_to = excluded.moved_to
            """,
            new { library, from = moves.ConvertAll(move => move.From), to = moves.ConvertAll(move => move.To) });
    }

    // Old bytes may come back, and so may a file that only seemed to have moved. Its marks must then be found again.
    private static bool LeavesATrace(Placement placement)
    {
        var former = placement.Former!;
        if (!former.HasBytesOf(placement.File))
        {
            return former.Fingerprint != 0;
        }

        return former.HasMarks && former.Path != placement.File.Path;
    }

    private static async Task KeepTracesAsync(NpgsqlConnection database, List<Placement> placements)
    {
        if (placements.Count == 0)
        {
            return;
        }

        await database.ExecuteAsync(
            $"""
            INSERT INTO files (id, state, {Columns})
            SELECT trace.new_id, 'replaced', {Columns} FROM unnest(@ids, @newIds) AS trace (id, new_id) JOIN files USING (id)
            """,
            new { ids = placements.ConvertAll(placement => placement.File.Id), newIds = placements.ConvertAll(_ => RandomId()) });
    }

    private static object RowOf(string library, FoundFile found, KnownFile file) => new
    {
        file.Id,
        file.ItemId,
        library,
        file.Path,
        found.Key.Folder,
        ScanItem = found.Key.Item,
        file.Size,
        file.ModifiedTicks,
        file.Fingerprint,
        file.MiddleHash,
        file.Duration,
        file.Parent,
        file.Slot,
        file.Variant,
        file.Edition,
        file.Part,
        file.Home,
        found.Title,
        file.JoinedAt,
        file.IsMadeByLada,
        file.Source,
        found.Width,
        found.Height,
        Streams = found.Facts is null ? null : Sql.ToJson(found.Facts.Streams),
        Chapters = found.Facts is null ? null : Sql.ToJson(found.Facts.Chapters),
        Contents = Sql.ToJson(found.Contents),
        Reading = found.Reading is null ? "{}" : Sql.ToJson(found.Reading),
        found.AudioOnly,
        found.CopyHeight,
        found.Broken,
        found.Picture,
        found.PictureStamp,
        found.Words,
        file.ChosenPart,
        file.IsAttached,
        file.ChosenParent,
    };
}
