using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Queue;

/// <summary>How the downloads that a source wants stand, whichever sync or other source has queued them.</summary>
/// <param name="Pending">Those that wait or run. The source's own are counted only once its last sync has ended.</param>
internal sealed record SourceCounts(string Source, int Failed, int Pending);

/// <summary>Keeps the queue in step with what happens to a source.</summary>
internal sealed class SourceDownloads(Sql sql)
{
    /// <summary>The condition for a download that @source wants. Its syncs are no such downloads.</summary>
    public const string IsWanted = "((source = @source AND task IS DISTINCT FROM id) OR @source = ANY(other_sources))";

    /// <summary>Ends the holds on the hosts of @source, except those that a host has asked for.</summary>
    public const string LiftHolds =
        $"""
        DELETE FROM download_holds
        WHERE NOT is_asked_for AND host IN (SELECT host FROM downloads WHERE {IsQueuedOrFailed} AND (source = @source OR {IsWanted}))
        """;

    /// <summary>Part of storing a check: drops the failed downloads that it no longer wants, and retries those that are due.</summary>
    /// <returns>How many were dropped.</returns>
    public static async Task<int> ReviewFailedAsync(NpgsqlConnection database, Job sync, Outcome outcome)
    {
        const string IsUnlisted = $"state = {Failed} AND kind = @kind AND id <> ALL(@listed)";
        var dropped = await database.ExecuteScalarAsync<int>(
            $"""
            {SharedDownloads.Leave(IsUnlisted)};
            WITH dropped AS (DELETE FROM downloads WHERE source = @source AND {IsUnlisted} RETURNING id)
            SELECT count(*)::integer FROM dropped
            """,
            new { source = sync.Source, kind = outcome.ListsAllOfKind, listed = outcome.Next.ConvertAll(request => request.Id) });

        // This source takes a shared download over, so that the retry runs with its cookies.
        await database.ExecuteAsync(
            $"""
            UPDATE downloads d SET {Requeue}, due_at = now(), task = @Id, is_held = @IsHeld, source = @source,
                other_sources = array_remove(array_remove(other_sources || source, NULL), @source)
            WHERE state = {Failed} AND {IsWanted} AND (@RetriesFailed OR ended_at < now() - @DaysFailedKept * interval '1 day')
            """,
            new { source = sync.Source, sync.Id, sync.IsHeld, outcome.RetriesFailed, QueueEdits.DaysFailedKept });
        return dropped;
    }

    /// <param name="idle">Those of the sources whose last sync has ended. Counting a whole backlog would slow the page down.</param>
    public Task<List<SourceCounts>> CountAsync(List<string> sources, List<string> idle) => sql.ListAsync<SourceCounts>(
        $"""
        SELECT source, count(*) FILTER (WHERE state = {Failed})::integer AS failed,
            count(task) FILTER (WHERE {IsUnfinished})::integer AS pending
        FROM (
            SELECT source, state, task, weight FROM downloads
            WHERE state = {Failed} AND source = ANY(@sources) AND task IS DISTINCT FROM id
            UNION ALL
            SELECT source, state, task, weight FROM downloads WHERE {IsUnfinished} AND source = ANY(@idle) AND task <> id
            UNION ALL
            SELECT unnest(other_sources), state, task, weight FROM downloads WHERE {SharedDownloads.IsShared}
        ) wanted
        WHERE {IsMainDownload} GROUP BY source
        """,
        new { sources, idle });

    public Task SetPausedAsync(string source, bool isPaused) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        DELETE FROM paused_sources WHERE source = @source;
        INSERT INTO paused_sources SELECT @source WHERE @isPaused;
        UPDATE downloads SET is_held = @isPaused WHERE source = @source AND is_held <> @isPaused;
        {SharedDownloads.MoveToActiveSources}
        """,
        new { source, isPaused });

    /// <summary>
    /// After a change of its rules, a source looks at everything again. A check that is running starts over. The change may
    /// be the cookies that its host was held for, so that hold ends.
    /// </summary>
    public Task ForgetAsync(string source) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        {LiftHolds};
        UPDATE downloads SET state = {Queued}, claim = claim + 1, checkpoint = NULL, {ReturnToNetwork}
        WHERE source = @source AND {IsOwnTask} AND {IsUnfinished};
        UPDATE source_notes SET memory = NULL WHERE source = @source;
        DELETE FROM source_omissions WHERE source = @source AND NOT is_cancelled
        """,
        new { source });

    /// <summary>Drops what a source has queued and learned, when it is removed or goes to another address.</summary>
    public Task DropAsync(string source) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        UPDATE downloads sync SET {Cancel} WHERE source = @source AND {IsOwnTask}
            AND (state = {Failed} OR EXISTS (SELECT FROM downloads WHERE task = sync.id AND {IsUnfinished}));
        {SharedDownloads.Leave("true")};
        DELETE FROM downloads WHERE source = @source AND task IS DISTINCT FROM id AND state <> {Done};
        UPDATE downloads SET source = NULL WHERE source = @source AND state = {Done} AND task IS DISTINCT FROM id;
        DELETE FROM paused_sources WHERE source = @source;
        DELETE FROM source_notes WHERE source = @source;
        DELETE FROM source_omissions WHERE source = @source
        """,
        new { source });

    /// <summary>Ends a source's running check from outside, as done. Its attempt then stores nothing.</summary>
    public Task EndCheckAsync(string source, string summary) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        UPDATE downloads SET state = {Done}, claim = claim + 1, summary = @summary, error = NULL, ended_at = now()
        WHERE source = @source AND {IsOwnTask} AND {IsUnfinished}
        """,
        new { source, summary });
}
