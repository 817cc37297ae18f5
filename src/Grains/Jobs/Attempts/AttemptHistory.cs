using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Attempts;

// The numbers are stored.
internal enum AttemptResult
{
    Running = 0,
    Done = 1,
    Failed = 2,

    /// <summary>It was cancelled or paused, or its silo was stopped in good order.</summary>
    Interrupted = 3,

    /// <summary>Its silo died, or was cut off from the others.</summary>
    Crashed = 4,

    /// <summary>It has fetched everything, and a later attempt adds that to the library.</summary>
    Fetched = 5,
}

/// <summary>One attempt at a job. The property names are the stored format.</summary>
/// <param name="Silo">The host name and the address of the silo that ran it.</param>
[GenerateSerializer, Immutable, Alias("attempt-record")]
internal sealed record AttemptRecord(string Silo, DateTimeOffset StartedAt)
{
    [Id(0)] public AttemptResult Result { get; init; }

    /// <summary>Null while it runs, and after a crash.</summary>
    [Id(1)] public DateTimeOffset? EndedAt { get; init; }

    /// <summary>How much of the download had arrived when it ended.</summary>
    [Id(2)] public long Bytes { get; init; }

    [Id(3)] public string? Error { get; init; }
}

/// <summary>How an attempt has ended.</summary>
internal sealed record AttemptEnd(AttemptResult Result, long Bytes, string? Error = null);

/// <summary>The state of a download's grain. The property names are the stored format.</summary>
[GenerateSerializer, Immutable, Alias("attempt-history")]
internal sealed record AttemptHistory
{
    public const int MostKept = 20;

    /// <summary>The oldest first.</summary>
    [Id(0)] public List<AttemptRecord> Attempts { get; init; } = [];

    /// <summary>How many attempts in a row have crashed without getting further than those before them.</summary>
    [Id(1)] public int Crashes { get; init; }

    /// <summary>The most bytes that those attempts have reached.</summary>
    [Id(2)] public long FurthestBytes { get; init; }

    /// <summary>A digest of the checkpoint that the last attempt began with.</summary>
    [Id(3)] public string? CheckpointDigest { get; init; }

    /// <summary>True if the last attempt has stored its beginning and no end.</summary>
    public bool HasOpenAttempt() => Attempts is [.., { Result: AttemptResult.Running }];

    public AttemptHistory Begin(Job job, string silo, DateTimeOffset now) => this with
    {
        Attempts = [.. Attempts.TakeLast(MostKept - 1), new AttemptRecord(silo, now)],
        FurthestBytes = Crashes == 0 ? job.DoneBytes : FurthestBytes,
        CheckpointDigest = DigestOfCheckpoint(job),
    };

    public AttemptHistory End(AttemptEnd end, DateTimeOffset now)
    {
        var ended = Attempts[^1] with { Result = end.Result, EndedAt = now, Bytes = end.Bytes, Error = end.Error };
        return WithLast(ended) with { Crashes = 0 };
    }

    /// <summary>Closes the open attempt of a silo that has gone.</summary>
    /// <param name="job">As that attempt has left it.</param>
    public AttemptHistory NoteCrash(Job job)
    {
        var hasAdvanced = job.DoneBytes > FurthestBytes || DigestOfCheckpoint(job) != CheckpointDigest;
        var crashed = Attempts[^1] with { Result = AttemptResult.Crashed, Bytes = job.DoneBytes };
        return WithLast(crashed) with { Crashes = hasAdvanced ? 0 : Crashes + 1 };
    }

    private static string? DigestOfCheckpoint(Job job) => job.Checkpoint is null ? null : Digest.Of(job.Checkpoint);

    private AttemptHistory WithLast(AttemptRecord attempt) => this with { Attempts = [.. Attempts.SkipLast(1), attempt] };
}
