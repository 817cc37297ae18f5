namespace Lada.Grains.Library.Metadata;

/// <summary>
/// What is known about a movie, series, season, episode or video, from whatever source. Null and empty mean unknown,
/// so that <see cref="Over"/> can combine sources.
/// </summary>
[GenerateSerializer, Immutable, Alias("work-metadata")]
internal sealed record WorkMetadata
{
    public static readonly WorkMetadata None = new();

    [Id(0)] public string? Title { get; init; }

    [Id(1)] public string? OriginalTitle { get; init; }

    [Id(2)] public string? SortTitle { get; init; }

    /// <summary>The series or channel that an episode belongs to.</summary>
    [Id(3)] public string? ShowTitle { get; init; }

    [Id(4)] public int? Year { get; init; }

    /// <summary>The day of its premiere or first broadcast.</summary>
    [Id(5)] public DateOnly? Date { get; init; }

    [Id(6)] public int? Season { get; init; }

    [Id(7)] public int? Episode { get; init; }

    /// <summary>The last number of a file that holds several episodes.</summary>
    [Id(8)] public int? LastEpisode { get; init; }

    [Id(9)] public string? Plot { get; init; }

    [Id(10)] public string? Tagline { get; init; }

    /// <summary>Its age rating, such as "PG-13".</summary>
    [Id(11)] public string? Certificate { get; init; }

    /// <summary>The name of the set of films that it belongs to.</summary>
    [Id(12)] public string? Collection { get; init; }

    [Id(13)] public IReadOnlyList<string> Genres { get; init; } = [];

    [Id(14)] public IReadOnlyList<string> Studios { get; init; } = [];

    [Id(15)] public IReadOnlyList<string> Directors { get; init; } = [];

    [Id(16)] public IReadOnlyList<string> Writers { get; init; } = [];

    /// <summary>A music video's performers.</summary>
    [Id(17)] public IReadOnlyList<string> Artists { get; init; } = [];

    [Id(18)] public IReadOnlyList<CastMember> Cast { get; init; } = [];

    /// <summary>The preferred rating comes first.</summary>
    [Id(19)] public IReadOnlyList<Rating> Ratings { get; init; } = [];

    /// <summary>At most one for each provider.</summary>
    [Id(20)] public IReadOnlyList<ProviderId> Ids { get; init; } = [];

    /// <summary>The names that a series gives to its seasons.</summary>
    [Id(21)] public IReadOnlyList<SeasonTitle> SeasonTitles { get; init; } = [];

    /// <param name="provider">One of <see cref="Providers"/>.</param>
    public string? IdAt(string provider) => Ids.FirstOrDefault(id => id.Provider == provider)?.Value;

    /// <summary>These facts, with their gaps filled from a source that counts for less.</summary>
    public WorkMetadata Over(WorkMetadata? weaker) => weaker is null ? this : new()
    {
        Title = Title ?? weaker.Title,
        OriginalTitle = OriginalTitle ?? weaker.OriginalTitle,
        SortTitle = SortTitle ?? weaker.SortTitle,
        ShowTitle = ShowTitle ?? weaker.ShowTitle,
        Year = Year ?? weaker.Year,
        Date = Date ?? weaker.Date,
        Season = Season ?? weaker.Season,
        Episode = Episode ?? weaker.Episode,
        LastEpisode = LastEpisode ?? (Episode is null || Episode == weaker.Episode ? weaker.LastEpisode : null),
        Plot = Plot ?? weaker.Plot,
        Tagline = Tagline ?? weaker.Tagline,
        Certificate = Certificate ?? weaker.Certificate,
        Collection = Collection ?? weaker.Collection,
        Genres = Either(Genres, weaker.Genres),
        Studios = Either(Studios, weaker.Studios),
        Directors = Either(Directors, weaker.Directors),
        Writers = Either(Writers, weaker.Writers),
        Artists = Either(Artists, weaker.Artists),
        Cast = Either(Cast, weaker.Cast),
        Ratings = Either(Ratings, weaker.Ratings),
        Ids = Ids.Concat(weaker.Ids).DistinctBy(id => id.Provider).ToList(),
        SeasonTitles = Either(SeasonTitles, weaker.SeasonTitles),
    };

    private static IReadOnlyList<T> Either<T>(IReadOnlyList<T> preferred, IReadOnlyList<T> other) =>
        preferred.Count > 0 ? preferred : other;
}

[GenerateSerializer, Immutable, Alias("cast-member")]
internal sealed record CastMember(string Name, string? Role);

/// <param name="Source">Such as "imdb"; empty if it is not named.</param>
/// <param name="Max">The best value on its scale.</param>
[GenerateSerializer, Immutable, Alias("rating")]
internal sealed record Rating(string Source, double Value, double Max, int? Votes);

/// <param name="Provider">In lower case; usually one of <see cref="Providers"/>.</param>
[GenerateSerializer, Immutable, Alias("provider-id")]
internal sealed record ProviderId(string Provider, string Value);

[GenerateSerializer, Immutable, Alias("season-title")]
internal sealed record SeasonTitle(int Season, string Title);
