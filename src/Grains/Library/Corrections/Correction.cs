using Lada.Grains.Library.Metadata;

namespace Lada.Grains.Library.Corrections;

/// <summary>A row of the table corrections, which explains its fields. Null leaves a fact as it was scanned.</summary>
[GenerateSerializer, Immutable, Alias("correction")]
internal sealed record Correction
{
    /// <summary>As <see cref="TmdbId"/>, it stops the work from being looked up.</summary>
    public const int NotOnTmdb = 0;

    public static readonly Correction None = new();

    [Id(0)] public string? Title { get; init; }

    [Id(1)] public int? Year { get; init; }

    [Id(2)] public DateOnly? Date { get; init; }

    [Id(3)] public int? Season { get; init; }

    [Id(4)] public int? Episode { get; init; }

    [Id(5)] public int? Disc { get; init; }

    [Id(6)] public int? Track { get; init; }

    [Id(7)] public string? Plot { get; init; }

    [Id(8)] public string? Collection { get; init; }

    [Id(9)] public int? TmdbId { get; init; }

    [Id(10)] public bool? Extra { get; init; }

    [Id(11)] public string? ExtraOf { get; init; }

    [Id(12)] public string? Poster { get; init; }

    /// <summary>The key of a series or a course in the tables corrections and fetched_facts.</summary>
    public static string WorkOf(string library, string parent) => $"{library}:{parent}";

    public WorkMetadata ToMetadata() => new()
    {
        Title = Title,

        // An NFO file's name to sort by belongs to its own title.
        SortTitle = Title,
        Year = Year ?? Date?.Year,
        Date = Date,
        Season = Season,
        Episode = Episode,
        Plot = Plot,
        Collection = Collection,
        Ids = TmdbId > NotOnTmdb ? [new ProviderId(Providers.Tmdb, $"{TmdbId}")] : [],
    };

    /// <summary>The corrected day, at the time of day that was known.</summary>
    public DateTime? DateAt(DateTime known, DateTimeKind kind) => Date?.ToDateTime(TimeOnly.FromDateTime(known), kind);
}
