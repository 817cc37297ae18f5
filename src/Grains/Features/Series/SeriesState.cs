namespace Lada.Grains.Features.Series;

/// <summary>What people have decided about a series. The names of properties and the numbers of enums are the stored format.</summary>
[GenerateSerializer, Alias("series-state")]
internal sealed record SeriesState
{
    [Id(0)] public Ordering Ordering { get; init; }

    [Id(1)] public List<string> UnorderedSeasons { get; init; } = [];

    [Id(2)] public Dictionary<string, Viewing> Profiles { get; init; } = [];
}

internal enum Ordering
{
    Ordered = 0,

    /// <summary>The series has no next episode, but each season does.</summary>
    SeasonsOnly = 1,
    Unordered = 2,
}

/// <summary>What one profile has chosen for a series, and what its players were given. Its ticks are in the table user_state.</summary>
[GenerateSerializer, Immutable, Alias("series-viewing")]
internal sealed record Viewing
{
    [Id(0)] public string? AudioLanguage { get; init; }

    /// <summary>The episode that a player was last given.</summary>
    [Id(1)] public string? Playing { get; init; }

    /// <summary>The episode that each "next" address last led to, by season; the series' own has the empty key.</summary>
    [Id(2)] public Dictionary<string, string> Served { get; init; } = [];

    /// <summary>How fast it is played; null for as it was recorded.</summary>
    [Id(3)] public double? Rate { get; init; }
}
