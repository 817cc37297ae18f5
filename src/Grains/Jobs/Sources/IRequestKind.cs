using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs.Sources;

/// <summary>Something that an admin can ask for by its address.</summary>
internal interface IRequestKind
{
    /// <summary>As in `lada add KIND`. Stored, so it never changes.</summary>
    string Name { get; }

    string Label { get; }

    IReadOnlyList<Rule> Rules { get; }

    /// <summary>False if the kind chooses its own folders.</summary>
    bool TakesDirectory => false;

    /// <summary>The libraries that it can download into, the default first. Empty if there is no such choice.</summary>
    IReadOnlyList<LibraryChoice> Libraries => [];

    /// <summary>The directory to store for a path of usable names.</summary>
    /// <exception cref="FormatException">It does not suit this kind.</exception>
    string ReadDirectory(string path) => path;

    /// <exception cref="FormatException">Each rule is right by itself, but nothing can match them together.</exception>
    void CheckRules(SourceSettings settings)
    {
    }

    /// <summary>One address for all the ways to write it.</summary>
    Uri ReadAddress(string? typed) => WebAddresses.ParseTyped(typed);
}

internal sealed record LibraryChoice(string Id, string Name);

/// <summary>Fetched once.</summary>
internal interface ISingleKind : IRequestKind
{
    JobRequest RequestFor(SourceSettings settings);
}

/// <summary>Checked on a schedule for what is new.</summary>
internal interface ISourceKind : IRequestKind
{
    /// <summary>Transfer for a kind whose check fetches everything itself.</summary>
    JobCategory CheckCategory => JobCategory.Lookup;

    /// <summary>True for two spellings of one source that must each be fetched as they were typed.</summary>
    bool IsSameSource(Uri one, Uri other) => false;

    Task<Outcome> CheckAsync(Attempt attempt, Check check);
}

/// <param name="Memory">What the last check left in its notes; null at the first, and after a change of the rules.</param>
/// <param name="IsFull">Someone has asked to look at everything again.</param>
internal sealed record Check(string Source, string? Memory, bool IsFull, bool IsByHand)
{
    /// <summary>An earlier check of this address has listed something.</summary>
    public bool HadEntries { get; init; }
}
