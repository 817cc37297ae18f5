using Dapper;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Jobs.Running;

/// <summary>What an attempt writes. Each write counts only while its claim holds, so an overtaken attempt changes nothing.</summary>
internal sealed class AttemptStore(Sql sql)
{
    private const string Claimed = "id = @Id AND state = 1 AND claim = @Claim";

    /// <summary>Null unless the queue wants the download to run.</summary>
    public Task<Job?> ClaimAsync(string id) => sql.FirstAsync<Job>(
        $"UPDATE downloads SET claim = claim + 1, summary = 'Starting', speed = 0 WHERE id = @id AND state = 1 RETURNING {Job.Columns}", new { id });

    /// <returns>False if the claim is lost: the download was cancelled, interrupted, or taken up elsewhere.</returns>
    public Task<bool> ReportAsync(Attempt attempt, double speed)
    {
        // Progress is not worth a wait for the disk.
        var (download, (done, total)) = (attempt.Job, attempt.Progress);
        return sql.FirstAsync<bool>(
            $"""
            UPDATE downloads SET title = @Title, summary = @Step, done_bytes = @done, total_bytes = @total, speed = @speed
            WHERE {Claimed} RETURNING set_config('synchronous_commit', 'off', true) IS NOT NULL
            """,
            new { download.Id, download.Claim, attempt.Title, attempt.Step, done, total, speed });
    }

    public Task<bool> FinishAsync(Attempt attempt, Outcome outcome) => sql.InTransactionAsync(async database =>
    {
        var download = attempt.Job;
        await database.ExecuteAsync(QueueStore.TakeTurn);
        if (outcome.Kind == OutcomeKind.LeftOut && await TryLeaveToOthersAsync(database, download))
        {
            return false;
        }

        var (done, total) = attempt.Progress;
        var summary = Prose.Line(attempt.FetchContext.Hide(outcome.Summary));
        var hasFetched = outcome.Kind == OutcomeKind.Fetched;
        var ended = await database.QueryFirstOrDefaultAsync<Job>(
            $"""
            UPDATE downloads SET state = 2, ended_at = now(), title = @Title, summary = @summary, error = NULL, log = @log,
                has_fetched = @hasFetched, done_bytes = @done, total_bytes = @total, needed_bytes = 0, is_unreported = false
            WHERE {Claimed} RETURNING {Job.Columns}
            """,
            new { download.Id, download.Claim, attempt.Title, summary, log = attempt.ReadLog(), hasFetched, done, total });
        if (ended is null)
        {
            return false;
        }

        var owner = new JobOwner(ended.Source, ended.Task, ended.SingleOrder, ended.IsHeld) { OtherSources = ended.OtherSources };
        await QueueStore.InsertAsync(database, outcome.Next, owner, outcome.IsByHand);
        await database.ExecuteAsync(
            """
            DELETE FROM download_holds WHERE (host = @Host OR (host = '*' AND @hadRoom)) AND until <= now();
            INSERT INTO source_omissions SELECT @Source, @Id, false WHERE @isLeftOut ON CONFLICT DO NOTHING
            """,
            new
            {
                ended.Id,
                ended.Host,
                Source = ended.Source ?? "",
                hadRoom = hasFetched && ended.Category == JobCategory.Transfer,
                isLeftOut = ended.Source is not null && outcome.Kind == OutcomeKind.LeftOut,
            });
        if (hasFetched)
        {
            await FailureStreaks.EndAsync(database, ended);
        }

        if (ended.IsSync())
        {
            await StoreCheckAsync(database, ended, outcome);
        }

        return true;
    });

    /// <returns>What happens next; null if the claim is lost.</returns>
    public Task<RetryPlan?> FailAsync(Attempt attempt, FetchException failure, string error) => sql.InTransactionAsync(async database =>
    {
        var download = attempt.Job;
        await database.ExecuteAsync(QueueStore.TakeTurn);
        var claim = new { download.Id, download.Claim };
        if (!await database.ExecuteScalarAsync<bool>($"SELECT EXISTS (SELECT FROM downloads WHERE {Claimed} FOR UPDATE)", claim))
        {
            return null;
        }

        var host = failure.Kind == FailureKind.NoSpace ? "*" : download.Host;
        var (hostFailures, isHeldForLong) = await database.QueryFirstOrDefaultAsync<(int, bool)>(
            "SELECT failures, until > now() + interval '5 minutes' FROM download_holds WHERE host = @host", new { host });
        var hasAdvanced = attempt.Progress.Done > download.DoneBytes;
        var plan = Retries.Plan(failure, download, hasAdvanced, hostFailures, Random.Shared.NextDouble());
        var holdReason = error;
        var streakLength = FailureStreaks.Counts(download, failure) ? await FailureStreaks.ExtendAsync(database, download, error) : 0;
        if (isHeldForLong && failure.Advice is not null)
        {
            // It was already running when the hold began, so its failure is no reason to double that.
            plan = plan with { HostWait = null };
        }
        else if (streakLength >= FailureStreaks.LengthThatHolds)
        {
            var earlierHolds = await FailureStreaks.CountHoldAsync(database, download);
            var length = Retries.GrowHold(FailureStreaks.FirstHold, earlierHolds);
            plan = plan with { HostWait = length, IsWorthReporting = plan.IsWorthReporting || earlierHolds == 0 };
            holdReason = $"{streakLength} downloads in a row have failed with “{error.TrimEnd('.')}”.";
        }

        // A download that only waits for its next try shows the bare error, so that the advice does not fill the page.
        var shownError = DownloadWording.WithAdvice(error, plan.IsWorthReporting ? failure.Advice : null);
        await StoreFailureAsync(database, attempt, failure, plan, shownError);
        if (plan.HostWait is { } hostWait)
        {
            await database.ExecuteAsync(
                """
                INSERT INTO download_holds AS known VALUES (@host, 1, now() + @hostWait, @holdReason, @isAskedFor, @Advice)
                ON CONFLICT (host) DO UPDATE SET failures = known.failures + 1, until = excluded.until, reason = excluded.reason,
                    is_asked_for = excluded.is_asked_for, advice = excluded.advice
                WHERE excluded.until > known.until
                """,
                new { host, hostWait, holdReason, isAskedFor = failure.RetryAfter is not null, failure.Advice });
        }

        if (download.Category == JobCategory.Extra && failure.Kind == FailureKind.RateLimited)
        {
            await PutOffLikeExtrasAsync(database, download);
        }

        return (RetryPlan?)plan;
    });

    // The rules of its source have left the download out. Another source may want it, and then it runs again for that one.
    private static async Task<bool> TryLeaveToOthersAsync(NpgsqlConnection database, Job download)
    {
        var arguments = new { download.Id, download.Claim, source = download.Source };
        var isWantedByOthers = await database.ExecuteScalarAsync<bool>(
            $"SELECT cardinality(other_sources) > 0 OR source IS DISTINCT FROM @source FROM downloads WHERE {Claimed}", arguments);
        if (!isWantedByOthers || download.Source is null)
        {
            return false;
        }

        await database.ExecuteAsync(
            $"""
            INSERT INTO source_omissions VALUES (@source, @Id, false) ON CONFLICT DO NOTHING;
            {SharedDownloads.Leave("id = @Id")};
            UPDATE downloads d SET {QueueStore.Afresh} WHERE id = @Id
            """,
            arguments);
        return true;
    }

    // The host has asked for a pause. It is not held for an extra, but the extras of that kind wait together, outside their tasks.
    private static Task<int> PutOffLikeExtrasAsync(NpgsqlConnection database, Job extra) => database.ExecuteAsync(
        """
        UPDATE downloads SET task = NULL, due_at = greatest(due_at, (SELECT due_at FROM downloads WHERE id = @Id))
        WHERE state = 0 AND weight = 2 AND host = @Host AND kind = @Kind AND task IS DISTINCT FROM id
        """,
        new { extra.Id, extra.Host, extra.Kind });

    private static async Task StoreCheckAsync(NpgsqlConnection database, Job sync, Outcome outcome)
    {
        if (outcome.Notes is { } notes)
        {
            await database.ExecuteAsync(
                """
                INSERT INTO source_notes AS known (source, title, memory, settings, had_entries)
                VALUES (@Source, @Title, @Memory, @Settings, @HadEntries)
                ON CONFLICT (source) DO UPDATE SET title = coalesce(excluded.title, known.title), memory = excluded.memory,
                    settings = excluded.settings, had_entries = known.had_entries OR excluded.had_entries
                """,
                new { sync.Source, notes.Title, notes.Memory, notes.Settings, notes.HadEntries });
        }

        var dropped = await SourceDownloads.ReviewFailedAsync(database, sync, outcome);
        if (dropped > 0)
        {
            await database.ExecuteAsync(
                "UPDATE downloads SET summary = summary || @remark WHERE id = @Id",
                new { sync.Id, remark = $"; {Prose.Count(dropped, "failed download")} no longer listed or wanted" });
        }
    }

    private static Task<int> StoreFailureAsync(
        NpgsqlConnection database, Attempt attempt, FetchException failure, RetryPlan plan, string error) => database.ExecuteAsync(
        """
        UPDATE downloads SET state = CASE WHEN @isFinal THEN 3 ELSE 0 END, ended_at = CASE WHEN @isFinal THEN now() END,
            due_at = now() + @wait, failures = @Failures, doubts = @UnexplainedFailures, title = @Title, summary = NULL, error = @error, log = @log,
            done_bytes = @Done, total_bytes = @Total, needed_bytes = @NeededBytes, is_unreported = is_unreported OR @IsWorthReporting,
            program_version = @ProgramVersion, task = CASE WHEN task = id OR NOT @leavesTask THEN task END
        WHERE id = @Id
        """,
        new
        {
            attempt.Job.Id,
            isFinal = plan.Wait is null,
            wait = plan.Wait ?? TimeSpan.Zero,
            plan.Failures,
            plan.UnexplainedFailures,
            plan.IsWorthReporting,
            attempt.Title,
            attempt.NeededBytes,
            attempt.ProgramVersion,
            attempt.Progress.Done,
            attempt.Progress.Total,
            error,
            log = attempt.ReadLog(),
            leavesTask = attempt.Job.Category == JobCategory.Extra || failure.Kind == FailureKind.NotYet,
        });
}
