using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs;

/// <summary>The downloads that a task has started.</summary>
/// <param name="Total">Without the extras.</param>
/// <param name="Current">The share of the running ones that has arrived, summed.</param>
/// <param name="Trouble">One error of theirs.</param>
internal sealed record Family(
    string Task,
    int Total,
    int Unfinished,
    int UnfinishedExtras,
    int Fetched,
    int Failed,
    bool HasTransfers,
    double Current,
    string? Trouble,
    DateTime? EndedAt);

/// <param name="Until">Null if it lasts until someone ends it.</param>
/// <param name="Advice">The likely cause and the remedy, where they are known.</param>
internal sealed record Hold(string Host, string Reason, DateTime? Until, string? Advice = null)
{
    public string Message => DownloadWording.WithAdvice(Reason, Advice);
}

/// <summary>Words the state of a download.</summary>
internal static class DownloadWording
{
    /// <summary>Begins the summary of a download that waits for more than its turn.</summary>
    public const string HeldUp = "Waiting. ";

    /// <param name="hold">What keeps it, or what it has started, from running.</param>
    public static DownloadInfo Describe(Job row, Family? family, Hold? hold, DateTime now)
    {
        var isMoving = row is { State: TaskState.Running, Speed: >= 1, Category: JobCategory.Transfer };
        var secondsLeft = isMoving && row.TotalBytes > row.DoneBytes ? (row.TotalBytes - row.DoneBytes) / row.Speed : (double?)null;
        var nextTry = hold?.Until > row.DueAt ? hold.Until.Value : row.DueAt;
        var info = new DownloadInfo
        {
            Id = row.Id,
            Kind = row.Kind,
            Title = row.Title,
            State = row.State,
            Progress = row.State == TaskState.Done ? 1 : row.TotalBytes > 0 ? Math.Min(1, (double)row.DoneBytes / row.TotalBytes) : 0,
            Summary = row.State switch
            {
                TaskState.Queued => Waiting(row, hold, nextTry - now),
                TaskState.Running => Running(row, isMoving, secondsLeft),
                _ => row.Summary ?? "Failed",
            },
            Error = row.State is TaskState.Queued or TaskState.Failed ? row.Error : null,
            Source = row.Source,
            Bytes = row.DoneBytes,
            TotalBytes = row.TotalBytes > 0 ? row.TotalBytes : null,
            BytesPerSecond = isMoving ? Math.Round(row.Speed) : null,
            SecondsLeft = secondsLeft,
            Failures = row.Failures,
            NextTryAt = row.State == TaskState.Queued && nextTry > now ? nextTry : null,
            CreatedAt = row.CreatedAt,
            EndedAt = row.EndedAt,
            Log = row.Log,
        };
        return family is null || row.State != TaskState.Done ? info : WithFamily(info, row, family, hold);
    }

    public static string WithAdvice(string reason, string? advice) => advice is null ? reason : $"{reason.TrimEnd('.')}. {advice}";

    // A hold with advice has a long message, which stands above the queue and not in each of its rows.
    private static string Waiting(Job row, Hold? hold, TimeSpan wait) =>
        hold is { Until: null } or { Host: "*" } ? HeldUp + hold.Reason
        : row.IsHeld ? $"{HeldUp}Its source is paused."
        : wait <= TimeSpan.Zero ? "Waiting for its turn"
        : row.Error is null && hold is not null ? HeldUp + (hold.Advice is null ? hold.Reason : "Its host is on hold.")
        : $"{(row.Error is null ? "Due" : "Next try")} in {Formats.Length(Math.Ceiling(wait.TotalSeconds))}";

    private static string Running(Job row, bool isMoving, double? secondsLeft) => Formats.Facts(
        row.Summary,
        row.TotalBytes > 0 ? $"{Formats.Size(row.DoneBytes)} of {Formats.Size(row.TotalBytes)}"
            : row.DoneBytes > 0 ? Formats.Size(row.DoneBytes)
            : null,
        isMoving ? $"{Formats.Size((long)row.Speed)}/s" : null,
        secondsLeft is { } left ? $"{Formats.Length(Math.Min(Math.Ceiling(left), 1e8))} left" : null);

    // A task fails only if nothing that it asked for has arrived; otherwise its summary names what did not.
    private static DownloadInfo WithFamily(DownloadInfo info, Job row, Family family, Hold? hold)
    {
        var isOver = family.Unfinished + family.UnfinishedExtras == 0;
        string?[] counts =
        [
            family.Fetched > 0 ? $"{family.Fetched:N0} {(family.HasTransfers ? "downloaded" : "done")}" : null,
            family.Unfinished > 0 ? $"{family.Unfinished:N0} to go" : null,
            family.Failed > 0 ? $"{family.Failed:N0} failed" : null,
        ];
        var summary = string.Join("; ", counts.Prepend(info.Summary).OfType<string>());
        var hasFailed = isOver && family.Failed > 0 && family.Failed == family.Total && row.Category != JobCategory.Transfer && !row.HasFetched;
        var remark = isOver || hold is null ? family.Trouble : hold.Message;
        return info with
        {
            State =
                !isOver ? TaskState.Running
                : hasFailed ? TaskState.Failed
                : TaskState.Done,
            Progress = isOver
                ? 1
                : Math.Min(0.99, family.Total == 0 ? 1 : (family.Total - family.Unfinished + family.Current) / family.Total),
            Summary = remark is null || hasFailed ? summary : $"{summary}. {remark}",
            Error = hasFailed ? family.Trouble : null,
            NextTryAt = isOver ? null : hold?.Until,
            EndedAt =
                !isOver ? null
                : family.EndedAt > row.EndedAt ? family.EndedAt
                : row.EndedAt,
        };
    }
}
