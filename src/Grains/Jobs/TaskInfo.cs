namespace Lada.Grains.Jobs;

// The numbers are stored.
internal enum TaskState
{
    Queued = 0,
    Running = 1,
    Done = 2,
    Failed = 3,
    Cancelled = 4,
}

/// <summary>Any job as people see it.</summary>
[GenerateSerializer, Immutable, Alias("task-info")]
internal sealed record TaskInfo
{
    [Id(0)] public string Id { get; init; } = "";

    [Id(1)] public string Kind { get; init; } = "";

    [Id(2)] public TaskState State { get; init; }

    [Id(3)] public double Progress { get; init; }

    [Id(4)] public string? Summary { get; init; }

    [Id(5)] public string? Error { get; init; }

    [Id(6)] public DateTimeOffset CreatedAt { get; init; }

    [Id(7)] public DateTimeOffset? EndedAt { get; init; }

    [Id(8)] public List<string>? Arguments { get; init; }

    /// <summary>Of its last attempt. Lists leave it out.</summary>
    [Id(9)] public string? Log { get; init; }

    public bool HasEnded() => State is TaskState.Done or TaskState.Failed or TaskState.Cancelled;
}
