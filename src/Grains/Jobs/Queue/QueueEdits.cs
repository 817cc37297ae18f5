using Dapper;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Jobs.Queue;

/// <summary>What people do to downloads, and the pruning. An attempt notices within a second that its row has changed.</summary>
internal sealed class QueueEdits(Sql sql)
{
    public const int DaysDoneKept = 7;
    public const int DaysFailedKept = 30;

    public const string Cancelled = "state = 4, claim = claim + 1, summary = 'Cancelled', ended_at = now(), is_unreported = false";

    /// <summary>
    /// A single download is not asked for again by its source. A task drops what it had queued, and its source forgets
    /// what it has seen, so that the next check finds all that again.
    /// </summary>
    public Task CancelAsync(string id) => sql.InTransactionAsync(async database =>
    {
        await database.ExecuteAsync(QueueStore.TakeTurn);

        // Null unless the task is a sync.
        var source = await database.ExecuteScalarAsync<string>("SELECT source FROM downloads WHERE id = @id AND task = id", new { id });
        var isUnderWay = await database.ExecuteScalarAsync<bool>(
            "SELECT EXISTS (SELECT FROM downloads WHERE task = @id AND state < 2)", new { id });
        return await database.ExecuteAsync(
            $"""
            INSERT INTO source_omissions SELECT wanted_by, id, true FROM downloads, unnest(other_sources || source) AS wanted_by
            WHERE id = @id AND state IN (0, 1, 3) AND wanted_by IS NOT NULL AND @source IS NULL ON CONFLICT DO NOTHING;

            {SharedDownloads.Leave("state < 2")};

            WITH dropped AS (
                DELETE FROM downloads WHERE task = @id AND id <> @id AND state < 2 RETURNING source
            ), forgotten AS (
                UPDATE source_notes SET memory = NULL WHERE source IN (TABLE dropped)
            )
            UPDATE downloads SET {Cancelled} WHERE id = @id AND (state IN (0, 1, 3) OR @isUnderWay)
            """,
            new { id, source, isUnderWay });
    });

    /// <summary>Puts it first. For a task, also what it started and has failed.</summary>
    public Task RetryAsync(string id) => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        DELETE FROM source_omissions WHERE download = @id;
        DELETE FROM download_holds WHERE host IN ('*', (SELECT host FROM downloads WHERE id = @id)) AND NOT is_asked_for;
        UPDATE downloads d SET {QueueStore.Afresh}, due_at = now(), is_held = false,
            priority = (SELECT greatest(@ByHand, max(priority) + 1) FROM downloads WHERE state = 0)
        WHERE (id = @id AND state IN (0, 3, 4)) OR (task = @id AND state = 3)
        """,
        new { id, Priority.ByHand });

    public Task RetryFailedAsync() =>
        sql.ExecuteAsync($"{QueueStore.TakeTurn}; UPDATE downloads d SET {QueueStore.Afresh}, due_at = now() WHERE state = 3");

    public Task RetrySourceAsync(string source) => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        {SourceDownloads.LiftHolds};
        UPDATE downloads d SET {QueueStore.Afresh}, due_at = now(), is_held = false WHERE state = 3 AND {SourceDownloads.IsWanted}
        """,
        new { source });

    /// <summary>True if something has failed in a way that another version of its program may mend.</summary>
    public Task<bool> HasProgramFailuresAsync() =>
        sql.FirstAsync<bool>("SELECT EXISTS (SELECT FROM downloads WHERE state IN (0, 3) AND program_version IS NOT NULL)");

    /// <summary>Tries again what has failed with another version of its program, and ends the holds that those failures caused.</summary>
    public Task RetryWithVersionAsync(string version) => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        WITH retried AS (
            UPDATE downloads d SET {QueueStore.Afresh}, due_at = now() WHERE state IN (0, 3) AND program_version <> @version RETURNING host
        ), ended AS (
            DELETE FROM download_streaks WHERE host IN (TABLE retried) RETURNING host, holds
        )
        DELETE FROM download_holds WHERE host IN (SELECT host FROM ended WHERE holds > 0) AND NOT is_asked_for
        """,
        new { version });

    /// <summary>
    /// It spares the tasks that are under way, and each source's last sync. It also spares the failed downloads that a source
    /// wants, as that source would otherwise seem to be up to date.
    /// </summary>
    public Task PruneAsync() => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        DELETE FROM downloads
        WHERE state >= 2 AND ended_at < now() - (CASE WHEN state = 2 THEN @DaysDoneKept ELSE @DaysFailedKept END) * interval '1 day'
            AND NOT (state = 3 AND weight < 2 AND (source IS NOT NULL OR cardinality(other_sources) > 0))
            AND (task IS NULL OR task NOT IN (
                SELECT task FROM downloads WHERE state < 2 AND task IS NOT NULL
                UNION (SELECT DISTINCT ON (source) id FROM downloads JOIN source_notes USING (source)
                    WHERE task = id ORDER BY source, number DESC)));
        DELETE FROM download_holds WHERE until < now() - interval '1 hour'
        """,
        new { DaysDoneKept, DaysFailedKept });
}
