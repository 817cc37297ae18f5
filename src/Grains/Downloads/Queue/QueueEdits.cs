using Lada.Grains.Storage;

namespace Lada.Grains.Downloads.Queue;

/// <summary>What people do to downloads, and the pruning. An attempt notices within a second that its row has changed.</summary>
internal sealed class QueueEdits(Sql sql)
{
    public const int DaysDoneKept = 7;
    public const int DaysFailedKept = 30;

    private const string Cancelled = "state = 4, claim = claim + 1, summary = 'Cancelled', ended_at = now(), is_unreported = false";

    /// <summary>
    /// A single download is not asked for again by its source. A task drops what it had queued, and its source forgets
    /// what it has seen, so that the next check finds all that again.
    /// </summary>
    public Task CancelAsync(string id) => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        INSERT INTO source_omissions SELECT source, id, true FROM downloads
        WHERE id = @id AND state IN (0, 1, 3) AND source IS NOT NULL AND task IS DISTINCT FROM id ON CONFLICT DO NOTHING;

        WITH dropped AS (
            DELETE FROM downloads WHERE task = @id AND id <> @id AND state < 2 RETURNING source
        ), forgotten AS (
            UPDATE source_notes SET memory = NULL WHERE source IN (TABLE dropped)
        )
        UPDATE downloads SET {Cancelled} WHERE id = @id AND (state IN (0, 1, 3) OR EXISTS (TABLE dropped))
        """,
        new { id });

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

    public Task HoldAsync(string source, bool isHeld) => sql.ExecuteAsync(
        $"{QueueStore.TakeTurn}; UPDATE downloads SET is_held = @isHeld WHERE source = @source AND is_held <> @isHeld",
        new { source, isHeld });

    /// <summary>After a change of its rules, a source looks at everything again. A check that is running starts over.</summary>
    public Task ForgetAsync(string source) => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        UPDATE downloads SET state = 0, claim = claim + 1 WHERE source = @source AND task = id AND state = 1;
        UPDATE source_notes SET memory = NULL WHERE source = @source;
        DELETE FROM source_omissions WHERE source = @source AND NOT is_cancelled
        """,
        new { source });

    public Task DropAsync(string source) => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        UPDATE downloads sync SET {Cancelled} WHERE source = @source AND task = id
            AND (state = 3 OR EXISTS (SELECT FROM downloads WHERE task = sync.id AND state < 2));
        DELETE FROM downloads WHERE source = @source AND task IS DISTINCT FROM id AND state <> 2;
        UPDATE downloads SET source = NULL WHERE source = @source AND state = 2 AND task IS DISTINCT FROM id;
        DELETE FROM source_notes WHERE source = @source;
        DELETE FROM source_omissions WHERE source = @source
        """,
        new { source });

    /// <summary>It spares the tasks that are under way, and each source's last sync.</summary>
    public Task PruneAsync() => sql.ExecuteAsync(
        $"""
        {QueueStore.TakeTurn};
        DELETE FROM downloads
        WHERE state >= 2 AND ended_at < now() - (CASE WHEN state = 2 THEN @DaysDoneKept ELSE @DaysFailedKept END) * interval '1 day'
            AND (task IS NULL OR task NOT IN (
                SELECT task FROM downloads WHERE state < 2 AND task IS NOT NULL
                UNION (SELECT DISTINCT ON (source) id FROM downloads JOIN source_notes USING (source)
                    WHERE task = id ORDER BY source, number DESC)));
        DELETE FROM download_holds WHERE until < now() - interval '1 hour'
        """,
        new { DaysDoneKept, DaysFailedKept });
}
