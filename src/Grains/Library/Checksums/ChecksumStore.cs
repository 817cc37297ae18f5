using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Checksums;

/// <summary>Stores what has been read of files.</summary>
internal sealed class ChecksumStore(Sql sql)
{
    /// <summary>Begins each transaction that changes many rows, so that no two of them deadlock.</summary>
    public const string Lock = "DO $$ BEGIN PERFORM pg_advisory_xact_lock(hashtextextended('checksums', 0)); END $$";

    private const string NoDamage = "damage = 0, reason = NULL, found = NULL, damaged_at = NULL, is_unreported = false";

    // A row that has been repaired, accepted or downloaded anew since the file was read has another time, and stays as it is.
    private const string IsAsItWasRead = "c.path = checked.path AND c.read_at IS NOT DISTINCT FROM checked.read_at";

    // An edited download is no longer what Lada could fetch again, so it counts as the user's.
    private const string StoreWhole =
        $"""
        WITH stored AS (
            UPDATE checksums c SET sha256 = checked.sha256, size = checked.size, modified_ticks = checked.modified_ticks,
                ending = checked.ending, inode = checked.inode, read_at = clock_timestamp(), is_due = false, {NoDamage},
                is_made_by_lada = c.is_made_by_lada AND coalesce(c.sha256 = checked.sha256, true)
            FROM json_populate_recordset(NULL::checksums, @whole::json) checked WHERE {IsAsItWasRead}
            RETURNING c.path
        )
        UPDATE files SET is_made_by_lada = false, source = NULL
        WHERE path = ANY(@edited) AND path IN (TABLE stored) AND state = 'present' AND is_made_by_lada
        """;

    // Damage that has been found once is not forgotten because the file cannot be read today.
    private const string StoreDamaged =
        $"""
        UPDATE checksums c SET read_at = clock_timestamp(), is_due = false, reason = checked.reason, found = checked.found,
            damage = CASE WHEN checked.found IS NULL AND c.damage <> 0 THEN c.damage ELSE checked.damage END,
            damaged_at = coalesce(c.damaged_at, now()), is_unreported = c.is_unreported OR c.damage = 0
        FROM json_populate_recordset(NULL::checksums, @damaged::json) checked WHERE {IsAsItWasRead}
        """;

    public Task<Checksum?> GetAsync(string path) => sql.FirstAsync<Checksum>("SELECT * FROM checksums WHERE path = @path", new { path });

    public Task<int> CountDamagedAsync() => sql.FirstAsync<int>($"SELECT count(*) FROM checksums WHERE {Checksum.IsDamaged}");

    public Task StoreAsync(List<CheckedFile> files)
    {
        var damaged = files.FindAll(file => file.Verdict.Finding == Finding.Damaged);
        var arguments = new
        {
            whole = Sql.ToJson(files.Except(damaged).Select(file => new
            {
                file.Known.Path,
                file.Known.ReadAt,
                file.Found!.Sha256,
                file.Found.Size,
                file.Found.ModifiedTicks,
                file.Found.Ending,
                file.Found.Inode,
            })),
            edited = files.Where(file => file.Verdict.Finding == Finding.Edited).Select(file => file.Known.Path).ToArray(),
            damaged = Sql.ToJson(damaged.Select(file => new
            {
                file.Known.Path,
                file.Known.ReadAt,
                file.Verdict.Damage,
                file.Verdict.Reason,
                Found = file.Found is null ? null : Sql.ToJson(file.Found),
            })),
        };
        return sql.ExecuteAsync($"{Lock}; {StoreWhole}; {StoreDamaged}", arguments);
    }

    /// <summary>Records a file that is known to be whole, in place of whatever its path had.</summary>
    /// <param name="origin">Its path, and how Lada has made it.</param>
    public Task RecordAsync(Checksum origin, FileReading file) =>
        sql.InTransactionAsync(database => RecordAsync(database, origin, file));

    /// <summary>The same inside the caller's transaction.</summary>
    public static Task RecordAsync(NpgsqlConnection database, Checksum origin, FileReading file) => database.ExecuteAsync(
        $"""
        INSERT INTO checksums (path, listed_size, listed_ticks) VALUES (@Path, @Size, @ModifiedTicks) ON CONFLICT DO NOTHING;
        UPDATE checksums SET sha256 = @Sha256, size = @Size, modified_ticks = @ModifiedTicks, ending = @Ending, inode = @Inode,
            listed_size = @Size, listed_ticks = @ModifiedTicks, is_listed = true, is_due = false, read_at = clock_timestamp(),
            is_made_by_lada = @IsMadeByLada, source = @Source, job_kind = @JobKind, own_settings = @OwnSettings, {NoDamage}
        WHERE path = @Path
        """,
        new
        {
            origin.Path,
            origin.IsMadeByLada,
            origin.Source,
            origin.JobKind,
            origin.OwnSettings,
            file.Sha256,
            file.Size,
            file.ModifiedTicks,
            file.Ending,
            file.Inode,
        });

    /// <summary>Takes a damaged file, as it was last read, for the right one.</summary>
    public Task AcceptAsync(Checksum damaged) => sql.InTransactionAsync(async database =>
    {
        await RecordAsync(database, new Checksum { Path = damaged.Path }, Sql.FromJson<FileReading>(damaged.Found!));
        await database.ExecuteAsync(
            "UPDATE files SET is_made_by_lada = false, source = NULL WHERE path = @Path AND state = 'present'", new { damaged.Path });
    });
}
