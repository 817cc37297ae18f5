using Lada.Grains.Library.Corrections;

namespace Lada.Grains.Library.Metadata;

/// <summary>What a movie or a series is looked up by. Nothing that has been fetched is part of it.</summary>
internal sealed record WorkQuery(string Title, int? Year, string? TmdbId, string? ImdbId, string? TvdbId)
{
    /// <summary>Null if an admin has said that it is not to be looked up.</summary>
    /// <param name="known">What corrections, NFO files and names say.</param>
    public static WorkQuery? Of(WorkMetadata known, Correction correction) => correction.TmdbId == Correction.NotOnTmdb
        ? null
        : new(known.Title!, known.Year, known.IdAt(Providers.Tmdb), known.IdAt(Providers.Imdb), known.IdAt(Providers.Tvdb));
}

/// <summary>The sources of a movie's or a series' facts.</summary>
/// <param name="Nfos">The strongest first.</param>
/// <param name="Named">What its files' and folders' names say. It has a title.</param>
internal sealed record WorkSources(Correction Correction, List<WorkMetadata> Nfos, WorkMetadata? Fetched, WorkMetadata Named)
{
    /// <summary>Each source fills the gaps of those before it. It always has a title.</summary>
    public WorkMetadata Combine() =>
        Nfos.Aggregate(Correction.ToMetadata(), (stronger, weaker) => stronger.Over(weaker)).Over(Fetched).Over(Named);

    public WorkQuery? ToQuery() => WorkQuery.Of((this with { Fetched = null }).Combine(), Correction);
}
