using Dapper;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Text;
using Npgsql;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>Stores the outcome of an attempt that has worked, inside the transaction of <see cref="AttemptStore"/>.</summary>
internal static class JobCompletion
{
    public static async Task<bool> StoreAsync(NpgsqlConnection database, Attempt attempt, Outcome outcome)
    {
        if (outcome.Kind == OutcomeKind.LeftOut && await IsWantedByAnotherSourceAsync(database, attempt.Job))
        {
            await HandToAnotherSourceAsync(database, attempt.Job);
            return false;
        }

        var job = await MarkDoneAsync(database, attempt, outcome);
        if (job is null)
        {
            return false;
        }

        var owner = new JobOwner(job.Source, job.Task, job.OwnSettings, job.IsHeld) { OtherSources = job.OtherSources };
        await JobInsert.RunAsync(database, outcome.Next, owner, outcome.IsByHand);
        await ForgetExpiredHoldsAsync(database, job);
        if (outcome.Kind == OutcomeKind.LeftOut && job.Source is not null)
        {
            await OmitFromSourceAsync(database, job);
        }

        if (job.HasFetched)
        {
            await FailureStreaks.EndAsync(database, job);
        }

        if (job.IsSync())
        {
            await StoreCheckAsync(database, job, outcome);
        }

        return true;
    }

    /// <returns>The row as it is now; null if the claim is lost.</returns>
    private static Task<Job?> MarkDoneAsync(NpgsqlConnection database, Attempt attempt, Outcome outcome)
    {
        var bytes = attempt.Progress;
        var arguments = new
        {
            attempt.Job.Id,
            attempt.Job.Claim,
            attempt.Title,
            summary = attempt.ToShownLine(outcome.Summary),
            log = attempt.ReadLog(),
            hasFetched = outcome.Kind == OutcomeKind.Fetched,
            bytes.Done,
            bytes.Total,
        };
        return database.QueryFirstOrDefaultAsync<Job>(
            $"""
            UPDATE downloads SET state = {Done}, ended_at = now(), title = @Title, summary = @summary, error = NULL, log = @log,
                has_fetched = @hasFetched, done_bytes = @Done, total_bytes = @Total, needed_bytes = 0, is_unreported = false,
                checkpoint = NULL, pending_outcome = NULL
            WHERE {AttemptStore.IsClaimed} RETURNING {Job.Columns}
            """,
            arguments);
    }

    // An expired hold is kept until something works, so that the next one can be longer.
    private static Task<int> ForgetExpiredHoldsAsync(NpgsqlConnection database, Job job) => database.ExecuteAsync(
        "DELETE FROM download_holds WHERE (host = @Host OR (host = '*' AND @hadRoom)) AND until <= now()",
        new { job.Host, hadRoom = job.HasFetched && job.Category == JobCategory.Transfer });

    private static Task<int> OmitFromSourceAsync(NpgsqlConnection database, Job job) => database.ExecuteAsync(
        "INSERT INTO source_omissions VALUES (@Source, @Id, false) ON CONFLICT DO NOTHING", new { job.Source, job.Id });

    private static async Task<bool> IsWantedByAnotherSourceAsync(NpgsqlConnection database, Job job)
    {
        if (job.Source is null)
        {
            return false;
        }

        return await database.ExecuteScalarAsync<bool>(
            $"SELECT cardinality(other_sources) > 0 OR source IS DISTINCT FROM @Source FROM downloads WHERE {AttemptStore.IsClaimed}",
            new { job.Id, job.Claim, job.Source });
    }

    // The download runs again, with the rules of the other source.
    private static async Task HandToAnotherSourceAsync(NpgsqlConnection database, Job job)
    {
        await OmitFromSourceAsync(database, job);
        await database.ExecuteAsync(
            $"{SharedDownloads.Leave("id = @Id")}; UPDATE downloads d SET {Requeue} WHERE id = @Id", new { job.Id, source = job.Source });
    }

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
}
