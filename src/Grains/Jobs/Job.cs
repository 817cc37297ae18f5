using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Jobs;

/// <summary>A piece of background work: a row of the table downloads, whose migrations explain the columns.</summary>
internal sealed record Job
{
    /// <summary>For SELECT and RETURNING. Some columns keep the names that they were released with.</summary>
    public const string Columns = "*, weight AS category, doubts AS unexplained_failures, single_order AS own_settings";

    public string Id { get; init; } = "";

    public string Kind { get; init; } = "";

    public string Title { get; init; } = "";

    public string Host { get; init; } = "";

    public string Arguments { get; init; } = "";

    /// <summary>As JSON, for a download that has no source to take its settings from.</summary>
    public string? OwnSettings { get; init; }

    public string? Source { get; init; }

    public string[] OtherSources { get; init; } = [];

    /// <summary>The job that ends only when this one has: a sync, or this one itself. Null if none waits for it.</summary>
    public string? Task { get; init; }

    public Priority Priority { get; init; }

    public JobCategory Category { get; init; }

    public Lane Lane { get; init; }

    public Role Role { get; init; }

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

    public double Progress { get; init; }

    public string? Checkpoint { get; init; }

    public string? PendingOutcome { get; init; }

    public bool HasFetched { get; init; }

    public string? Summary { get; init; }

    public string? Error { get; init; }

    public string? Log { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? EndedAt { get; init; }

    public bool IsDownload => Category != JobCategory.Local;

    /// <summary>True for a source's check, which is the only task that has a source.</summary>
    public bool IsSync() => Source is not null && Task == Id;
}
