using Dapper;
using Lada.Grains.Platform.Database;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Queue;

/// <summary>What people do to jobs, and the pruning. An attempt notices within a second that its row has changed.</summary>
internal sealed class QueueEdits(Sql sql)
{
    public const int DaysDoneKept = 7;
    public const int DaysFailedKept = 30;

    /// <summary>Stops a job with all that it has queued, or dismisses a failed download.</summary>
    public Task CancelAsync(string id) => sql.InTransactionAsync(async database =>
    {
        // No source asks again for a single download that someone has cancelled.
        const string OmitFromSources =
            $"""
            INSERT INTO source_omissions
            SELECT wanted_by, id, true FROM downloads, unnest(other_sources || source) AS wanted_by
            WHERE id = @id AND {IsOutstanding} AND wanted_by IS NOT NULL AND @source IS NULL
            ON CONFLICT DO NOTHING
            """;

        // The source forgets what it has seen, so that its next check finds the dropped downloads again.
        const string DropChildren =
            $"""
            WITH dropped AS (DELETE FROM downloads WHERE task = @id AND id <> @id AND {IsUnfinished} RETURNING source)
            UPDATE source_notes SET memory = NULL WHERE source IN (TABLE dropped)
            """;
        const string MarkCancelled =
            $"UPDATE downloads SET {Cancel} WHERE id = @id AND (@isUnderWay OR {IsUnfinished} OR (state = {Failed} AND {IsDownload}))";

        await database.ExecuteAsync(LockQueue);

        // The source is null unless the job is a sync.
        var source = await database.ExecuteScalarAsync<string>($"SELECT source FROM downloads WHERE id = @id AND {IsOwnTask}", new { id });
        var isUnderWay = await database.ExecuteScalarAsync<bool>(
            $"SELECT EXISTS (SELECT FROM downloads WHERE task = @id AND {IsUnfinished})", new { id });
        return await database.ExecuteAsync(
            $"{OmitFromSources}; {SharedDownloads.Leave(IsUnfinished)}; {DropChildren}; {MarkCancelled}", new { id, source, isUnderWay });
    });

    /// <summary>Puts a download first, together with those that it has started and that have failed.</summary>
    public Task RetryAsync(string id) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        DELETE FROM source_omissions WHERE download = @id;
        DELETE FROM download_holds WHERE host IN ('*', (SELECT host FROM downloads WHERE id = @id)) AND NOT is_asked_for;
        UPDATE downloads d SET {Requeue}, due_at = now(), is_held = false,
            priority = (SELECT greatest(@ByHand, max(priority) + 1) FROM downloads WHERE state = {Queued})
        WHERE {IsDownload} AND ((id = @id AND state IN ({Queued}, {Failed}, {Cancelled})) OR (task = @id AND state = {Failed}))
        """,
        new { id, Priority.ByHand });

    public Task RetryFailedAsync() =>
        sql.ExecuteAsync($"{LockQueue}; UPDATE downloads d SET {Requeue}, due_at = now() WHERE state = {Failed} AND {IsDownload}");

    public Task RetrySourceAsync(string source) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        {SourceDownloads.LiftHolds};
        UPDATE downloads d SET {Requeue}, due_at = now(), is_held = false WHERE state = {Failed} AND {SourceDownloads.IsWanted}
        """,
        new { source });

    /// <summary>True if something has failed in a way that another version of its program may mend.</summary>
    public Task<bool> HasProgramFailuresAsync() =>
        sql.FirstAsync<bool>($"SELECT EXISTS (SELECT FROM downloads WHERE {IsQueuedOrFailed} AND program_version IS NOT NULL)");

    /// <summary>Tries again what has failed with another version of its program, and ends the holds that those failures caused.</summary>
    public Task RetryWithVersionAsync(string version) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        WITH retried AS (
            UPDATE downloads d SET {Requeue}, due_at = now() WHERE {IsQueuedOrFailed} AND program_version <> @version RETURNING host
        ), ended_streaks AS (
            DELETE FROM download_streaks WHERE host IN (TABLE retried) RETURNING host, holds
        )
        DELETE FROM download_holds WHERE host IN (SELECT host FROM ended_streaks WHERE holds > 0) AND NOT is_asked_for
        """,
        new { version });

    /// <summary>Deletes downloads that ended long ago.</summary>
    public Task PruneAsync()
    {
        const string IsOld =
            $"{HasEnded} AND ended_at < now() - (CASE WHEN state = {Done} THEN @DaysDoneKept ELSE @DaysFailedKept END) * interval '1 day'";

        // Without its failed downloads, a source would seem to be up to date.
        const string IsFailedAndWanted =
            $"state = {Failed} AND {IsMainDownload} AND (source IS NOT NULL OR cardinality(other_sources) > 0)";
        const string TasksUnderWay = $"SELECT task FROM downloads WHERE {IsUnfinished} AND task IS NOT NULL";
        const string LastSyncs =
            $"""
            SELECT DISTINCT ON (source) id FROM downloads JOIN source_notes USING (source)
            WHERE {IsOwnTask} ORDER BY source, number DESC
            """;
        return sql.ExecuteAsync(
            $"""
            {LockQueue};
            DELETE FROM downloads
            WHERE {IsDownload} AND {IsOld} AND NOT ({IsFailedAndWanted})
                AND (task IS NULL OR task NOT IN ({TasksUnderWay} UNION ({LastSyncs})));
            DELETE FROM download_holds WHERE until < now() - interval '1 hour'
            """,
            new { DaysDoneKept, DaysFailedKept });
    }
}
