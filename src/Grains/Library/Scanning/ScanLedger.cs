using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Scanning;

/// <summary>What one scanner has seen so far, and its problems.</summary>
internal sealed class ScanLedger(NpgsqlConnection database, string scanner)
{
    public async Task<Dictionary<string, long>> FolderStampsAsync() =>
        (
            await database.QueryAsync<(string, long)>(
                "SELECT path, stamp FROM scanned_folders WHERE scanner = @scanner",
                new { scanner })).ToDictionary();

    public async Task<Dictionary<string, long>> ItemStampsAsync(string folder) =>
        (await database.QueryAsync<(string, long)>(
            "SELECT item, stamp FROM scanned_items WHERE scanner = @scanner AND folder = @folder", new { scanner, folder }))
        .ToDictionary();

    /// <summary>Until a folder is settled it counts as changed, so a scan that dies half-way is completed by the next.</summary>
    public Task RecordItemsAsync(IReadOnlyList<ItemReading> readings)
    {
        var problems = readings.SelectMany(reading =>
            reading.Problems.Select(problem => new { reading.Key.Folder, reading.Key.Item, problem.Path, problem.Reason }));
        return database.ExecuteAsync(
            """
            INSERT INTO scanned_folders SELECT DISTINCT @scanner, unnest(@folders), 0
            ON CONFLICT (scanner, path) DO UPDATE SET stamp = 0;

            INSERT INTO filled_folders SELECT DISTINCT unnest(@folders)
            ON CONFLICT (path) DO UPDATE SET is_presumed = false WHERE filled_folders.is_presumed;

            INSERT INTO scanned_items SELECT @scanner, * FROM unnest(@folders, @items, @stamps)
            ON CONFLICT (scanner, folder, item) DO UPDATE SET stamp = excluded.stamp;

            DELETE FROM scan_problems p USING unnest(@folders, @items) AS i (folder, item)
            WHERE (p.scanner, p.folder, p.item) = (@scanner, i.folder, i.item);

            INSERT INTO scan_problems SELECT @scanner, folder, item, path, reason
            FROM json_populate_recordset(NULL::scan_problems, @problems::json)
            """,
            new
            {
                scanner,
                folders = readings.Select(reading => reading.Key.Folder).ToArray(),
                items = readings.Select(reading => reading.Key.Item).ToArray(),
                stamps = readings.Select(reading => reading.Stamp).ToArray(),
                problems = Sql.ToJson(problems),
            });
    }

    public Task ForgetItemsAsync(IReadOnlyList<ItemKey> keys) => database.ExecuteAsync(
        """
        UPDATE scanned_folders SET stamp = 0
        WHERE scanner = @scanner AND path IN (SELECT folder FROM json_populate_recordset(NULL::scanned_items, @keys::json));

        DELETE FROM scanned_items s USING json_populate_recordset(NULL::scanned_items, @keys::json) k
        WHERE (s.scanner, s.folder, s.item) = (@scanner, k.folder, k.item);

        DELETE FROM scan_problems p USING json_populate_recordset(NULL::scanned_items, @keys::json) k
        WHERE (p.scanner, p.folder, p.item) = (@scanner, k.folder, k.item)
        """,
        new { scanner, keys = Sql.ToJson(keys) });

    public Task SettleFoldersAsync(Dictionary<string, long> stamps, IEnumerable<string> vanished) => database.ExecuteAsync(
        """
        INSERT INTO scanned_folders SELECT @scanner, * FROM unnest(@paths, @stamps)
        ON CONFLICT (scanner, path) DO UPDATE SET stamp = excluded.stamp;

        DELETE FROM scanned_folders WHERE scanner = @scanner AND path = ANY(@vanished)
        """,
        new { scanner, paths = stamps.Keys.ToArray(), stamps = stamps.Values.ToArray(), vanished = vanished.ToArray() });

    /// <summary>Replaces the problems that belong to no item, and returns how many the scanner has in all.</summary>
    public Task<int> ReplaceWalkProblemsAsync(Dictionary<string, string> problems) => database.ExecuteScalarAsync<int>(
        """
        DELETE FROM scan_problems WHERE scanner = @scanner AND folder IS NULL;
        INSERT INTO scan_problems SELECT @scanner, NULL, NULL, * FROM unnest(@paths, @reasons);
        SELECT count(*) FROM scan_problems WHERE scanner = @scanner
        """,
        new { scanner, paths = problems.Keys.ToArray(), reasons = problems.Values.ToArray() });
}
