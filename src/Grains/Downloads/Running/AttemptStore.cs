using Dapper;
using Lada.Grains.Downloads.Queue;
using Lada.Grains.Outbound;
using Lada.Grains.Storage;
using Lada.Grains.Text;

namespace Lada.Grains.Downloads.Running;

/// <summary>What an attempt writes. Each write counts only while its claim holds, so an overtaken attempt changes nothing.</summary>
internal sealed class AttemptStore(Sql sql)
{
    private const string Claimed = "id = @Id AND state = 1 AND claim = @Claim";

    /// <summary>Null unless the queue wants the download to run.</summary>
    public Task<DownloadRow?> ClaimAsync(string id) => sql.FirstAsync<DownloadRow>(
        "UPDATE downloads SET claim = claim + 1, summary = 'Starting', speed = 0 WHERE id = @id AND state = 1 RETURNING *", new { id });

    /// <returns>False if the claim is lost: the download was cancelled, interrupted, or taken up elsewhere.</returns>
    public Task<bool> ReportAsync(Attempt attempt, double speed)
    {
        // Progress is not worth a wait for the disk.
        var (download, (done, total)) = (attempt.Download, attempt.Progress);
        return sql.FirstAsync<bool>(
            $"""
            UPDATE downloads SET title = @Title, summary = @Step, done_bytes = @done, total_bytes = @total, speed = @speed
            WHERE {Claimed} RETURNING set_config('synchronous_commit', 'off', true) IS NOT NULL
            """,
            new { download.Id, download.Claim, attempt.Title, attempt.Step, done, total, speed });
    }

    public Task<bool> FinishAsync(Attempt attempt, Outcome outcome) => sql.InTransactionAsync(async database =>
    {
        var (download, (done, total)) = (attempt.Download, attempt.Progress);
        var (summary, hasFetched) = (Prose.Line(attempt.Reach.Hide(outcome.Summary)), outcome.Yield == Yield.Fetched);
        await database.ExecuteAsync(QueueStore.TakeTurn);
        var ended = await database.QueryFirstOrDefaultAsync<DownloadRow>(
            $"""
            UPDATE downloads SET state = 2, ended_at = now(), title = @Title, summary = @summary, error = NULL, log = @log,
                has_fetched = @hasFetched, done_bytes = @done, total_bytes = @total, needed_bytes = 0, is_unreported = false
            WHERE {Claimed} RETURNING *
            """,
            new { download.Id, download.Claim, attempt.Title, summary, log = attempt.ReadLog(), hasFetched, done, total });
        if (ended is null)
        {
            return false;
        }

        var belonging = new Belonging(ended.Source, ended.Task, ended.SingleOrder, ended.IsHeld);
        await QueueStore.InsertAsync(database, outcome.Next, belonging, outcome.IsByHand);
        await database.ExecuteAsync(
            """
            DELETE FROM download_holds WHERE (host = @Host OR (host = '*' AND @hadRoom)) AND until <= now();
            INSERT INTO source_omissions SELECT @Source, @Id, false WHERE @isLeftOut ON CONFLICT DO NOTHING;
            INSERT INTO source_notes AS known SELECT @Source, @title, @memory WHERE @hasNotes
            ON CONFLICT (source) DO UPDATE SET title = coalesce(excluded.title, known.title), memory = excluded.memory
            """,
            new
            {
                ended.Id,
                ended.Host,
                Source = ended.Source ?? "",
                hadRoom = hasFetched && ended.Weight == Weight.Transfer,
                isLeftOut = ended.Source is not null && outcome.Yield == Yield.LeftOut,
                hasNotes = ended.Source is not null && outcome.Notes is not null,
                title = outcome.Notes?.Title,
                memory = outcome.Notes?.Memory,
            });
        return true;
    });

    /// <returns>What happens next; null if the claim is lost.</returns>
    public Task<RetryPlan?> FailAsync(Attempt attempt, FetchException failure, string error) => sql.InTransactionAsync(async database =>
    {
        var (download, (done, total)) = (attempt.Download, attempt.Progress);
        var host = failure.Setback == Setback.NoSpace ? "*" : download.Host;
        await database.ExecuteAsync(QueueStore.TakeTurn);
        var hostFailures = await database.ExecuteScalarAsync<int>("SELECT failures FROM download_holds WHERE host = @host", new { host });
        var plan = Retries.Plan(failure, download, hasAdvanced: done > download.DoneBytes, hostFailures, Random.Shared.NextDouble());
        var changed = await database.ExecuteAsync(
            $"""
            UPDATE downloads SET state = CASE WHEN @isFinal THEN 3 ELSE 0 END, ended_at = CASE WHEN @isFinal THEN now() END,
                due_at = now() + @wait, failures = @Failures, doubts = @Doubts, title = @Title, summary = NULL, error = @error, log = @log,
                done_bytes = @done, total_bytes = @total, needed_bytes = @NeededBytes, is_unreported = is_unreported OR @IsWorthReporting,
                task = CASE WHEN task = id OR NOT @leavesTask THEN task END
            WHERE {Claimed}
            """,
            new
            {
                download.Id,
                download.Claim,
                isFinal = plan.Wait is null,
                wait = plan.Wait ?? TimeSpan.Zero,
                plan.Failures,
                plan.Doubts,
                plan.IsWorthReporting,
                attempt.Title,
                attempt.NeededBytes,
                error,
                log = attempt.ReadLog(),
                done,
                total,
                leavesTask = download.Weight == Weight.Extra || failure.Setback == Setback.NotYet,
            });
        if (changed > 0 && plan.HostWait is { } hostWait)
        {
            await database.ExecuteAsync(
                """
                INSERT INTO download_holds AS known VALUES (@host, 1, now() + @hostWait, @error, @isAskedFor)
                ON CONFLICT (host) DO UPDATE SET
                    failures = known.failures + 1, until = excluded.until, reason = excluded.reason, is_asked_for = excluded.is_asked_for
                WHERE excluded.until > known.until
                """,
                new { host, hostWait, error, isAskedFor = failure.RetryAfter is not null });
        }

        return changed > 0 ? plan : null;
    });
}
