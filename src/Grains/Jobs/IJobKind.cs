using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs;

/// <summary>A kind of background work. An attempt can end at any point, and the next must carry on from there.</summary>
internal interface IJobKind
{
    /// <summary>Stored with each job, so it never changes.</summary>
    string Name { get; }

    /// <exception cref="FetchException">It has failed, in a way that says whether to try again.</exception>
    Task<Outcome> RunAsync(Attempt attempt);

    /// <summary>Runs once the folders of <see cref="Attempt.ScanAfterwards"/> are in the library. That may be in a later attempt.</summary>
    Task AfterScanAsync(Attempt attempt) => Task.CompletedTask;
}

// The numbers are stored.
internal enum OutcomeKind
{
    Fetched = 0,

    /// <summary>There was nothing to fetch, or it only looked for more to do.</summary>
    Nothing = 1,

    /// <summary>Its source's rules do not want it, and that source need not ask again.</summary>
    LeftOut = 2,
}

/// <summary>What came of a job. All of it is stored in one transaction.</summary>
internal sealed record Outcome(OutcomeKind Kind, string Summary)
{
    public static Outcome NameTaken => new(OutcomeKind.Nothing, "A file of this name is already there, and stays as it is");

    public static Outcome Deleted => new(OutcomeKind.Nothing, "What it belongs to has been deleted");

    /// <summary>The outcome of local work.</summary>
    public static Outcome Done(string summary) => new(OutcomeKind.Nothing, summary);

    /// <summary>They belong to the same source and task.</summary>
    public List<JobRequest> Next { get; init; } = [];

    /// <summary>Someone has asked for the next ones, so those that have failed before are tried again too.</summary>
    public bool IsByHand { get; init; }

    public SourceNotes? Notes { get; init; }

    /// <summary>
    /// Set by a check that names every download of this kind which its source lacks. A failed one that it does not name
    /// is no longer wanted.
    /// </summary>
    public string? ListsAllOfKind { get; init; }

    /// <summary>Set by a check after which all failed downloads of its source get another try.</summary>
    public bool RetriesFailed { get; init; }
}

/// <summary>What a download keeps in its row while it waits for a scan. The property names within it are the stored format.</summary>
internal sealed record PendingOutcome(Outcome Outcome, List<string> Folders);

/// <param name="Memory">Whatever the source's next check needs of this one, such as validators.</param>
internal sealed record SourceNotes(string? Title, string? Memory)
{
    /// <summary>This check or an earlier one has listed something. Once it is stored, it stays.</summary>
    public bool HadEntries { get; init; }

    /// <summary>A digest of the rules, the login and the cookies that the check ran with.</summary>
    public string? Settings { get; init; }
}
