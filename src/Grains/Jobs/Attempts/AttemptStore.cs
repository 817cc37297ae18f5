using Dapper;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>What an attempt writes. Each write counts only while its claim holds, so an overtaken attempt changes nothing.</summary>
internal sealed class AttemptStore(Sql sql)
{
    /// <summary>The condition for the row of an attempt that still holds its claim.</summary>
    public const string IsClaimed = $"id = @Id AND state = {Running} AND claim = @Claim";

    /// <summary>Null unless the queue wants the job to run.</summary>
    public Task<Job?> ClaimAsync(string id) => sql.FirstAsync<Job>(
        $"UPDATE downloads SET claim = claim + 1, summary = NULL, speed = 0 WHERE id = @id AND state = {Running} RETURNING {Job.Columns}",
        new { id });

    /// <returns>False if the claim is lost: the job was cancelled, interrupted, or taken up elsewhere.</returns>
    public Task<bool> ReportAsync(Attempt attempt, double speed)
    {
        // Progress is not worth a wait for the disk.
        const string CommitWithoutWaiting = "set_config('synchronous_commit', 'off', true) IS NOT NULL";
        var job = attempt.Job;
        var bytes = attempt.Progress;
        var step = attempt.Step is { } text ? attempt.ToShownLine(text) : null;
        return sql.FirstAsync<bool>(
            $"""
            UPDATE downloads SET title = @Title, summary = coalesce(@step, summary), progress = @Fraction,
                done_bytes = @Done, total_bytes = @Total, speed = @speed
            WHERE {IsClaimed} RETURNING {CommitWithoutWaiting}
            """,
            new { job.Id, job.Claim, attempt.Title, step, attempt.Fraction, bytes.Done, bytes.Total, speed });
    }

    public Task SaveCheckpointAsync(Job job, string checkpoint) =>
        sql.ExecuteAsync($"UPDATE downloads SET checkpoint = @checkpoint WHERE {IsClaimed}", new { job.Id, job.Claim, checkpoint });

    /// <returns>False if the job has not ended: the claim is lost, or another source wants what this one has left out.</returns>
    public Task<bool> FinishAsync(Attempt attempt, Outcome outcome) => sql.InTransactionAsync(async database =>
    {
        await database.ExecuteAsync(LockQueue);
        return await JobCompletion.StoreAsync(database, attempt, outcome);
    });

    /// <returns>What happens next; null if the claim is lost.</returns>
    public Task<RetryPlan?> FailAsync(Attempt attempt, FetchException failure, string error) => sql.InTransactionAsync(async database =>
    {
        await database.ExecuteAsync(LockQueue);
        var hasClaim = await database.ExecuteScalarAsync<bool>(
            $"SELECT EXISTS (SELECT FROM downloads WHERE {IsClaimed} FOR UPDATE)", new { attempt.Job.Id, attempt.Job.Claim });
        return hasClaim ? await JobFailure.StoreAsync(database, attempt, failure, error) : null;
    });

    /// <summary>Frees the network slot of a download that has fetched everything, and queues it behind the scan.</summary>
    public Task MoveToDiskLaneAsync(Attempt attempt, PendingOutcome pending)
    {
        var job = attempt.Job;
        var bytes = attempt.Progress;
        var outcome = Sql.ToJson(pending);
        return sql.ExecuteAsync(
            $"""
            {LockQueue};
            UPDATE downloads SET state = {Queued}, lane = {DiskLane}, resource = @Resource, pending_outcome = @outcome, due_at = now(),
                title = @Title, error = NULL, log = @log, done_bytes = @Done, total_bytes = @Total
            WHERE {IsClaimed}
            """,
            new { job.Id, job.Claim, IFolderScan.Resource, outcome, attempt.Title, log = attempt.ReadLog(), bytes.Done, bytes.Total });
    }

    /// <summary>Puts a claimed job back into the queue with no attempt.</summary>
    public Task PostponeAsync(Job job, TimeSpan wait) => sql.ExecuteAsync(
        $"{LockQueue}; UPDATE downloads SET state = {Queued}, due_at = now() + @wait WHERE {IsClaimed}", new { job.Id, job.Claim, wait });

    /// <summary>Fails a claimed job with no attempt.</summary>
    public Task GiveUpAsync(Job job, string error) => sql.ExecuteAsync(
        $"""
        {LockQueue};
        UPDATE downloads SET state = {Failed}, ended_at = now(), error = @error, is_unreported = @IsDownload, program_version = NULL
        WHERE {IsClaimed}
        """,
        new { job.Id, job.Claim, error, job.IsDownload });
}
