using Lada.Grains.Library.Scanning;
using Npgsql;

namespace Lada.Grains.Library.Trash;

internal enum Replaceability
{
    /// <summary>Its site had it a short while ago.</summary>
    StillUpstream,

    /// <summary>Its site no longer has it.</summary>
    OnlyHere,

    /// <summary>It has no site, or none that has been asked lately.</summary>
    Unknown,
}

/// <summary>What would go into the trash together: an item's files, or those of several items that share one.</summary>
/// <param name="Library">The name of its scanner.</param>
/// <param name="Paths">The main file first, and the sidecars last.</param>
[GenerateSerializer, Immutable, Alias("deletion")]
internal sealed record Deletion(string Title, string Library, List<string> Items, List<string> Paths, long Size)
{
    [Id(0)] public Replaceability Replaceability { get; init; } = Replaceability.Unknown;

    /// <summary>Why it cannot be deleted, as a sentence; null if it can.</summary>
    [Id(1)] public string? Refusal { get; init; }

    /// <summary>The sidecars that stay, because Lada did not make them.</summary>
    [Id(2)] public int SidecarsLeft { get; init; }

    /// <summary>What the scan knows its files by.</summary>
    [Id(3)] public List<(string Folder, string Item)> ScanKeys { get; init; } = [];

    public IEnumerable<ItemKey> Keys() => ScanKeys.Select(key => new ItemKey(key.Folder, key.Item));
}

/// <summary>For a feature that keeps more of its items than the tables files and items do.</summary>
internal interface IDeletionHook
{
    /// <summary>The name of its scanner.</summary>
    string Library { get; }

    /// <summary>Runs inside the transaction that marks the files as deleted.</summary>
    Task AfterDeleteAsync(NpgsqlConnection database, List<string> items);

    /// <summary>The files of the parent itself, such as a channel's avatar. Null if it has none that may go.</summary>
    Task<Deletion?> PlanOwnFilesAsync(string parent);
}
