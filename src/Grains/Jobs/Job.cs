namespace Lada.Grains.Jobs;

/// <summary>A row of the table downloads, which explains the columns.</summary>
internal sealed record Job
{
    /// <summary>For SELECT and RETURNING. Some columns keep the names that they were released with.</summary>
    public const string Columns = "*, weight AS category, doubts AS unexplained_failures";

    public string Id { get; init; } = "";

    public string Kind { get; init; } = "";

    public string Title { get; init; } = "";

    public string Host { get; init; } = "";

    public string Arguments { get; init; } = "";

    public string? SingleOrder { get; init; }

    public string? Source { get; init; }

    public string[] OtherSources { get; init; } = [];

    public string? Task { get; init; }

    public Priority Priority { get; init; }

    public JobCategory Category { get; init; }

    public TaskState State { get; init; }

    public bool IsHeld { get; init; }

    public DateTime DueAt { get; init; }

    public int Claim { get; init; }

    public int Failures { get; init; }

    public int UnexplainedFailures { get; init; }

    public long DoneBytes { get; init; }

    public long TotalBytes { get; init; }

    public long NeededBytes { get; init; }

    public double Speed { get; init; }

    public bool HasFetched { get; init; }

    public string? Summary { get; init; }

    public string? Error { get; init; }

    public string? Log { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? EndedAt { get; init; }

    /// <summary>True for a source's check, which is the only task that has a source.</summary>
    public bool IsSync() => Source is not null && Task == Id;
}
