using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs;

/// <summary>The downloads that a task has started, counted.</summary>
/// <param name="Total">Without the extras.</param>
/// <param name="RunningShare">The share of the running ones that has arrived, summed.</param>
/// <param name="FirstError">The title and the error of the first that has one.</param>
internal sealed record ChildCounts(
    string Task,
    int Total,
    int Unfinished,
    int UnfinishedExtras,
    int Fetched,
    int Failed,
    bool HasTransfers,
    double RunningShare,
    string? FirstError,
    DateTime? EndedAt);

/// <summary>A reason why the downloads from a host wait. The host "*" stands for all.</summary>
/// <param name="Until">Null if it lasts until someone ends it.</param>
/// <param name="Advice">The likely cause and the remedy, where they are known.</param>
internal sealed record Hold(string Host, string Reason, DateTime? Until, string? Advice = null)
{
    public string Message => JobWording.WithAdvice(Reason, Advice);
}

/// <summary>Words the state of a job.</summary>
internal static class JobWording
{
    /// <summary>Begins the summary of a job that waits for more than its turn.</summary>
    public const string HeldUp = "Waiting. ";

    public static string WithAdvice(string reason, string? advice) => advice is null ? reason : $"{reason.TrimEnd('.')}. {advice}";

    public static string NoSiloWith(Role role)
    {
        var name = role.ToString().ToLowerInvariant();
        return $"No silo with the {name} role is running. Start one, or add {name} to LADA_ROLES.";
    }

    /// <param name="presentRoles">Those that some silo has now.</param>
    public static TaskInfo DescribeLocal(Job job, List<string> arguments, Role presentRoles)
    {
        // Work that has its slot may still wait for a lock. It has then not begun.
        var isWaiting = job.State == TaskState.Queued || job is { State: TaskState.Running, Summary: null };
        var whyItWaits = presentRoles.HasFlag(job.Role) ? null : HeldUp + NoSiloWith(job.Role);
        return new TaskInfo
        {
            Id = job.Id,
            Kind = job.Kind,
            Arguments = arguments.Count > 0 ? arguments : null,
            State = isWaiting ? TaskState.Queued : job.State,
            Progress = job.State == TaskState.Done ? 1 : job.Progress,
            Summary = isWaiting ? whyItWaits : job.Summary,
            Error = ErrorOf(job),
            CreatedAt = job.CreatedAt,
            EndedAt = job.EndedAt,
            Log = job.Log,
        };
    }

    /// <param name="hold">What keeps it, or what it has started, from running.</param>
    public static DownloadInfo DescribeDownload(Job job, ChildCounts? children, Hold? hold, DateTime now)
    {
        // A download that has fetched everything no longer needs its host.
        var ownHold = job.PendingOutcome is null ? hold : null;
        var nextTry = ownHold?.Until > job.DueAt ? ownHold.Until.Value : job.DueAt;
        var isMoving = job is { State: TaskState.Running, Speed: >= 1, Category: JobCategory.Transfer };
        double? secondsLeft = isMoving && job.TotalBytes > job.DoneBytes ? (job.TotalBytes - job.DoneBytes) / job.Speed : null;
        var info = new DownloadInfo
        {
            Id = job.Id,
            Kind = job.Kind,
            Title = job.Title,
            State = job.State,
            Progress = ProgressOf(job),
            Summary = job.State switch
            {
                TaskState.Queued => DescribeWait(job, ownHold, nextTry - now),
                TaskState.Running => DescribeRun(job, isMoving, secondsLeft),
                TaskState.Failed => "Failed",
                _ => job.Summary ?? "",
            },
            Error = ErrorOf(job),
            Source = job.Source,
            Bytes = job.DoneBytes,
            TotalBytes = job.TotalBytes > 0 ? job.TotalBytes : null,
            BytesPerSecond = isMoving ? Math.Round(job.Speed) : null,
            SecondsLeft = secondsLeft,
            Failures = job.Failures,
            NextTryAt = job.State == TaskState.Queued && nextTry > now ? nextTry : null,
            CreatedAt = job.CreatedAt,
            EndedAt = job.EndedAt,
            Log = job.Log,
        };
        if (children is null || job.State != TaskState.Done)
        {
            return info;
        }

        var areAllOver = children.Unfinished + children.UnfinishedExtras == 0;
        return areAllOver ? WithEndedChildren(info, job, children) : WithRunningChildren(info, children, hold);
    }

    private static string? ErrorOf(Job job) => job.State is TaskState.Queued or TaskState.Failed ? job.Error : null;

    private static double ProgressOf(Job job)
    {
        if (job.State == TaskState.Done)
        {
            return 1;
        }

        return job.TotalBytes > 0 ? Math.Min(1, (double)job.DoneBytes / job.TotalBytes) : 0;
    }

    private static string DescribeWait(Job job, Hold? hold, TimeSpan wait)
    {
        if (job.PendingOutcome is not null && job.Error is null)
        {
            return "Downloaded. It is added to the library when the scan has ended";
        }

        if (hold is { Until: null } or { Host: "*" })
        {
            return HeldUp + hold.Reason;
        }

        if (job.IsHeld)
        {
            return $"{HeldUp}Its source is paused.";
        }

        if (wait <= TimeSpan.Zero)
        {
            return "Waiting for its turn";
        }

        // A hold with advice has a long message, which stands above the queue and not in each of its rows.
        if (job.Error is null && hold is not null)
        {
            return HeldUp + (hold.Advice is null ? hold.Reason : "Its host is on hold.");
        }

        var length = Formats.Length(Math.Ceiling(wait.TotalSeconds));
        return job.Error is null ? $"Due in {length}" : $"Next try in {length}";
    }

    private static string DescribeRun(Job job, bool isMoving, double? secondsLeft)
    {
        var bytes = job.DoneBytes > 0 ? Formats.Size(job.DoneBytes) : null;
        if (job.TotalBytes > 0)
        {
            bytes = $"{Formats.Size(job.DoneBytes)} of {Formats.Size(job.TotalBytes)}";
        }

        var speed = isMoving ? $"{Formats.Size((long)job.Speed)}/s" : null;
        var timeLeft = secondsLeft is { } left ? $"{Formats.Length(Math.Min(Math.Ceiling(left), 1e8))} left" : null;
        return Formats.Facts(job.Summary ?? "Starting", bytes, speed, timeLeft);
    }

    private static DownloadInfo WithRunningChildren(DownloadInfo info, ChildCounts children, Hold? hold)
    {
        var share = children.Total == 0 ? 1 : (children.Total - children.Unfinished + children.RunningShare) / children.Total;
        return info with
        {
            State = TaskState.Running,
            Progress = Math.Min(0.99, share),
            Summary = Summarize(info, children, remark: hold?.Message ?? children.FirstError),
            NextTryAt = hold?.Until,
            EndedAt = null,
        };
    }

    // A task fails only if nothing that it asked for has arrived; otherwise its summary names what did not.
    private static DownloadInfo WithEndedChildren(DownloadInfo info, Job job, ChildCounts children)
    {
        var hasOwnResult = job.Category == JobCategory.Transfer || job.HasFetched;
        var hasFailed = children.Failed > 0 && children.Failed == children.Total && !hasOwnResult;
        return info with
        {
            State = hasFailed ? TaskState.Failed : TaskState.Done,
            Summary = Summarize(info, children, remark: hasFailed ? null : children.FirstError),
            Error = hasFailed ? children.FirstError : null,
            EndedAt = children.EndedAt > job.EndedAt ? children.EndedAt : job.EndedAt,
        };
    }

    private static string Summarize(DownloadInfo info, ChildCounts children, string? remark)
    {
        var fetched = children.HasTransfers ? "downloaded" : "done";
        string?[] parts =
        [
            info.Summary,
            children.Fetched > 0 ? $"{children.Fetched:N0} {fetched}" : null,
            children.Unfinished > 0 ? $"{children.Unfinished:N0} to go" : null,
            children.Failed > 0 ? $"{children.Failed:N0} failed" : null,
        ];
        var summary = string.Join("; ", parts.OfType<string>());
        return remark is null ? summary : $"{summary}. {remark}";
    }
}
