namespace Lada.Grains.Jobs.Queue;

/// <summary>
/// Names for the numbers and conditions in the queue's statements. They are written into the text, because PostgreSQL uses a
/// partial index only for a literal. A test keeps them equal to the enums.
/// </summary>
internal static class JobSql
{
    // The column "state" holds a TaskState.
    public const string Queued = "0";
    public const string Running = "1";
    public const string Done = "2";
    public const string Failed = "3";
    public const string Cancelled = "4";

    public const string IsUnfinished = $"state < {Done}";
    public const string HasEnded = $"state >= {Done}";

    /// <summary>Someone still wants it, and it has not arrived.</summary>
    public const string IsOutstanding = $"state IN ({Queued}, {Running}, {Failed})";

    public const string IsQueuedOrFailed = $"state IN ({Queued}, {Failed})";

    // The column "weight" holds a JobCategory.
    public const string Transfer = "0";
    public const string Extra = "2";
    public const string Local = "3";

    public const string IsExtra = $"weight = {Extra}";
    public const string IsLocal = $"weight = {Local}";
    public const string IsDownload = $"weight < {Local}";

    /// <summary>A transfer or a lookup. Lists and summaries count only these.</summary>
    public const string IsMainDownload = $"weight < {Extra}";

    // The column "lane" holds a Lane.
    public const string NetworkLane = "0";
    public const string DiskLane = "1";

    /// <summary>No other job has started it: it is a sync, a single download or local work.</summary>
    public const string IsOwnTask = "task = id";

    /// <summary>Begins each transaction that changes a job's state, so that no two of them deadlock.</summary>
    public const string LockQueue = "DO $$ BEGIN PERFORM pg_advisory_xact_lock(hashtextextended('downloads', 0)); END $$";

    /// <summary>The SET list that takes a download out of the disk's lane, where it may have waited for a scan.</summary>
    public const string ReturnToNetwork = $"lane = {NetworkLane}, resource = NULL, pending_outcome = NULL";

    /// <summary>The SET list that stops the attempt of the download d, if it has one, and queues it as new.</summary>
    public const string Requeue =
        $"""
        state = {Queued}, claim = d.claim + 1, failures = 0, doubts = 0, needed_bytes = 0, summary = NULL, error = NULL,
        ended_at = NULL, program_version = NULL, checkpoint = NULL, {ReturnToNetwork}
        """;

    /// <summary>The SET list that stops a job's attempt, if it has one, and marks the job cancelled.</summary>
    public const string Cancel = $"state = {Cancelled}, claim = claim + 1, summary = 'Cancelled', ended_at = now(), is_unreported = false";
}
