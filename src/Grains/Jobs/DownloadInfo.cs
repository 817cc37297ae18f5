using Lada.Grains.Jobs.Attempts;

namespace Lada.Grains.Jobs;

/// <summary>A download as people see it. A task includes the downloads that it has started.</summary>
[GenerateSerializer, Immutable, Alias("download-info")]
internal sealed record DownloadInfo
{
    [Id(0)] public string Id { get; init; } = "";

    [Id(1)] public string Kind { get; init; } = "";

    [Id(2)] public string Title { get; init; } = "";

    [Id(3)] public TaskState State { get; init; }

    [Id(4)] public double Progress { get; init; }

    [Id(5)] public string Summary { get; init; } = "";

    /// <summary>Also while it waits to be tried again.</summary>
    [Id(6)] public string? Error { get; init; }

    [Id(7)] public string? Source { get; init; }

    [Id(8)] public long Bytes { get; init; }

    [Id(9)] public long? TotalBytes { get; init; }

    [Id(10)] public double? BytesPerSecond { get; init; }

    [Id(11)] public double? SecondsLeft { get; init; }

    [Id(12)] public int Failures { get; init; }

    [Id(13)] public DateTimeOffset? NextTryAt { get; init; }

    [Id(14)] public DateTimeOffset CreatedAt { get; init; }

    [Id(15)] public DateTimeOffset? EndedAt { get; init; }

    /// <summary>Of its last attempt. Lists leave it out.</summary>
    [Id(16)] public string? Log { get; init; }

    /// <summary>The latest ones, the oldest first. Null in lists, and while the silo that knows them does not answer.</summary>
    [Id(17)] public List<AttemptRecord>? Attempts { get; init; }

    public bool HasEnded() => State > TaskState.Running;

    public TaskInfo ToTask() => new()
    {
        Id = Id,
        Kind = Kind,
        State = State,
        Progress = Progress,
        Summary = $"{Title}: {Summary}",
        Error = Error,
        CreatedAt = CreatedAt,
        EndedAt = EndedAt,
        Log = Log,
    };
}
