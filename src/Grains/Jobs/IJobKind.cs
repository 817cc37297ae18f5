using Lada.Grains.Jobs.Running;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs;

/// <summary>A kind of work that needs the internet. An attempt can end at any point, and the next must carry on from there.</summary>
internal interface IJobKind
{
    /// <summary>Stored with each download, so it never changes.</summary>
    string Name { get; }

    /// <exception cref="FetchException">It has failed, in a way that says whether to try again.</exception>
    Task<Outcome> RunAsync(Attempt attempt);
}

internal enum OutcomeKind
{
    Fetched,

    /// <summary>There was nothing to fetch, or it only looked for more to do.</summary>
    Nothing,

    /// <summary>Its source's rules do not want it, and that source need not ask again.</summary>
    LeftOut,
}

/// <summary>All of it is stored in one transaction.</summary>
internal sealed record Outcome(OutcomeKind Kind, string Summary)
{
    public static Outcome NameTaken => new(OutcomeKind.Nothing, "A file of this name is already there, and stays as it is");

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

/// <param name="Memory">Whatever the source's next check needs of this one, such as validators.</param>
internal sealed record SourceNotes(string? Title, string? Memory)
{
    /// <summary>This check or an earlier one has listed something. Once it is stored, it stays.</summary>
    public bool HadEntries { get; init; }

    /// <summary>A digest of the rules, the login and the cookies that the check ran with.</summary>
    public string? Settings { get; init; }
}
