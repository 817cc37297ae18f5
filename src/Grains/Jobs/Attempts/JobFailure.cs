using Dapper;
using Lada.Grains.Platform.Http;
using Npgsql;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>Stores a failed attempt and the hold that it causes, inside the transaction of <see cref="AttemptStore"/>.</summary>
internal static class JobFailure
{
    public static async Task<RetryPlan> StoreAsync(NpgsqlConnection database, Attempt attempt, FetchException failure, string error)
    {
        var job = attempt.Job;

        // A full disk holds the whole queue.
        var host = failure.Kind == FailureKind.NoSpace ? "*" : job.Host;
        var hold = await FindHoldAsync(database, host);
        var hasAdvanced = attempt.Progress.Done > job.DoneBytes || attempt.HasSavedCheckpoint;
        var plan = Retries.Plan(failure, job, hasAdvanced, hold.Failures, Random.Shared.NextDouble());

        var streakLength = 0;
        if (FailureStreaks.Counts(job, failure))
        {
            streakLength = await FailureStreaks.ExtendAsync(database, job, error);
        }

        var holdReason = error;
        if (hold.IsLong && failure.Advice is not null)
        {
            // It was already running when the hold began, so its failure is no reason to double that.
            plan = plan with { HostWait = null };
        }
        else if (streakLength >= FailureStreaks.LengthThatHolds)
        {
            var earlierHolds = await FailureStreaks.CountHoldAsync(database, job);
            var length = Retries.GrowHold(FailureStreaks.FirstHold, earlierHolds);
            plan = plan with { HostWait = length, IsWorthReporting = plan.IsWorthReporting || earlierHolds == 0 };
            holdReason = $"{streakLength} downloads in a row have failed with “{error.TrimEnd('.')}”.";
        }

        // A download that only waits for its next try shows the bare error, so that the advice does not fill the page.
        var shownError = JobWording.WithAdvice(error, plan.IsWorthReporting ? failure.Advice : null);
        await UpdateJobAsync(database, attempt, failure, plan, shownError);
        if (plan.HostWait is { } wait)
        {
            await HoldAsync(database, host, wait, holdReason, failure);
        }

        if (job.Category == JobCategory.Extra && failure.Kind == FailureKind.RateLimited)
        {
            await PutOffLikeExtrasAsync(database, job);
        }

        return plan;
    }

    private static async Task<EarlierHold> FindHoldAsync(NpgsqlConnection database, string host)
    {
        var hold = await database.QueryFirstOrDefaultAsync<EarlierHold>(
            "SELECT failures, until > now() + interval '5 minutes' AS is_long FROM download_holds WHERE host = @host", new { host });
        return hold ?? new EarlierHold(Failures: 0, IsLong: false);
    }

    private static Task<int> UpdateJobAsync(
        NpgsqlConnection database, Attempt attempt, FetchException failure, RetryPlan plan, string error)
    {
        var job = attempt.Job;
        var arguments = new
        {
            job.Id,
            state = plan.Wait is null ? TaskState.Failed : TaskState.Queued,
            wait = plan.Wait ?? TimeSpan.Zero,
            plan.Failures,
            plan.UnexplainedFailures,
            attempt.Title,

            // Local work shows where it has stopped.
            summary = job.IsDownload ? null : attempt.ToShownLine(attempt.Step ?? ""),
            attempt.Fraction,
            attempt.NeededBytes,
            attempt.ProgramVersion,
            attempt.Progress.Done,
            attempt.Progress.Total,
            error,
            log = attempt.ReadLog(),
            callsWebhook = plan.IsWorthReporting && job.IsDownload,
            leavesTask = job.Category == JobCategory.Extra || failure.Kind == FailureKind.NotYet,
        };
        return database.ExecuteAsync(
            $"""
            UPDATE downloads SET state = @state, ended_at = CASE WHEN @state = {Failed} THEN now() END, due_at = now() + @wait,
                failures = @Failures, doubts = @UnexplainedFailures, title = @Title, summary = @summary, error = @error, log = @log,
                progress = @Fraction, done_bytes = @Done, total_bytes = @Total, needed_bytes = @NeededBytes,
                is_unreported = is_unreported OR @callsWebhook, program_version = @ProgramVersion,
                task = CASE WHEN {IsOwnTask} OR NOT @leavesTask THEN task END
            WHERE id = @Id
            """,
            arguments);
    }

    private static Task<int> HoldAsync(NpgsqlConnection database, string host, TimeSpan wait, string reason, FetchException failure) =>
        database.ExecuteAsync(
            """
            INSERT INTO download_holds AS known VALUES (@host, 1, now() + @wait, @reason, @isAskedFor, @Advice)
            ON CONFLICT (host) DO UPDATE SET failures = known.failures + 1, until = excluded.until, reason = excluded.reason,
                is_asked_for = excluded.is_asked_for, advice = excluded.advice
            WHERE excluded.until > known.until
            """,
            new { host, wait, reason, isAskedFor = failure.RetryAfter is not null, failure.Advice });

    // The host has asked for a pause. It is not held for an extra, but the extras of that kind wait together, outside their tasks.
    private static Task<int> PutOffLikeExtrasAsync(NpgsqlConnection database, Job extra) => database.ExecuteAsync(
        $"""
        UPDATE downloads SET task = NULL, due_at = greatest(due_at, (SELECT due_at FROM downloads WHERE id = @Id))
        WHERE state = {Queued} AND {IsExtra} AND host = @Host AND kind = @Kind AND task IS DISTINCT FROM id
        """,
        new { extra.Id, extra.Host, extra.Kind });

    private sealed record EarlierHold(int Failures, bool IsLong);
}
