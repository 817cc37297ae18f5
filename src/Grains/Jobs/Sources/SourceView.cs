namespace Lada.Grains.Jobs.Sources;

internal enum SourceStatus
{
    UpToDate,
    Paused,

    /// <summary>Its last sync has failed.</summary>
    Failed,

    /// <summary>Its check has failed, and will be tried again.</summary>
    Retrying,

    /// <summary>Its check waits in the queue, or its host is on hold.</summary>
    Waiting,
    Syncing,

    /// <summary>Its check has worked, but some of the downloads that it wants stand failed.</summary>
    Incomplete,

    /// <summary>It has had no sync, its last one was cancelled, or something has undone that one.</summary>
    NotChecked,
}

/// <summary>A source as people see it.</summary>
[GenerateSerializer, Immutable, Alias("source-view")]
internal sealed record SourceView(Source Source, string Title, DownloadInfo? LastSync)
{
    /// <summary>How many of the downloads that it wants stand failed now, from any sync.</summary>
    [Id(0)] public int FailedCount { get; init; }

    /// <summary>How many of them wait or run outside its last sync: after a retry, or under another source that wants them too.</summary>
    [Id(1)] public int PendingCount { get; init; }

    public SourceStatus Status() => LastSync switch
    {
        _ when Source.IsPaused => SourceStatus.Paused,
        { State: TaskState.Failed } => SourceStatus.Failed,
        { Error: not null } => SourceStatus.Retrying,
        { State: TaskState.Queued } or { NextTryAt: not null } => SourceStatus.Waiting,
        { State: TaskState.Running } => SourceStatus.Syncing,
        _ when PendingCount > 0 => SourceStatus.Syncing,
        _ when FailedCount > 0 => SourceStatus.Incomplete,
        { State: TaskState.Done } when Source.OutdatedBecause is null => SourceStatus.UpToDate,
        _ => SourceStatus.NotChecked,
    };
}
