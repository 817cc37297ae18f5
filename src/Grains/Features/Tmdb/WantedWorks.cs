using Lada.Grains.Features.Movies;
using Lada.Grains.Features.Series;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Tmdb;

/// <summary>A movie or a series to look up.</summary>
/// <param name="Work">Its key in fetched_facts.</param>
/// <param name="Asked">A digest of the query and the language.</param>
internal sealed record WantedWork(string Work, string Library, WorkQuery Query, string Asked)
{
    /// <summary>Null for a movie.</summary>
    public string? Series { get; init; }

    /// <summary>That of a series, which rises when its episodes change.</summary>
    public long? Revision { get; init; }

    /// <summary>The series itself has been looked up, and only some episodes may be new.</summary>
    public bool IsKnown { get; init; }
}

/// <summary>Finds the movies and series that have not been looked up, have changed since, or are due again.</summary>
internal sealed class WantedWorks(TmdbOptions options, TmdbStore store, MovieShelf movies, Sql sql)
{
    public async Task<List<WantedWork>> ListAsync()
    {
        List<WantedWork> all = [.. await ListMoviesAsync(), .. await ListSeriesAsync()];
        var states = await store.ListStatesAsync(all.Select(work => work.Work));
        var wanted = new List<WantedWork>();
        foreach (var work in all)
        {
            var state = states.GetValueOrDefault(work.Work);
            var isKnown = state?.Answers(work.Asked) == true;
            if (!isKnown || state!.Revision != work.Revision)
            {
                wanted.Add(work with { IsKnown = isKnown });
            }
        }

        return wanted;
    }

    // A video with neither a year nor an id may be the family's own, and a title alone fits many films.
    private static bool IsWorthAsking(WorkQuery movie) => movie is not { Year: null, TmdbId: null, ImdbId: null };

    private string DigestOf(WorkQuery query) => Digest.Of($"{options.Language} {query.TmdbId ?? Sql.ToJson(query)}");

    private async Task<IEnumerable<WantedWork>> ListMoviesAsync() => (await movies.GetAsync()).Queries
        .Where(movie => IsWorthAsking(movie.Value))
        .Select(movie => new WantedWork(movie.Key, MovieScanner.Shelf, movie.Value, DigestOf(movie.Value)));

    private async Task<List<WantedWork>> ListSeriesAsync()
    {
        const string Shelf = SeriesScanner.Shelf;
        var revisions = (await sql.ListAsync<(string Series, long Revision)>(
            """
            SELECT id, coalesce(revision, 0) FROM series LEFT JOIN parent_revisions ON (library, parent) = (shelf, id)
            WHERE shelf = @Shelf
            """,
            new { Shelf })).ToDictionary();
        var wanted = new List<WantedWork>();
        foreach (var (id, sources) in await SeriesFacts.ListSourcesAsync(sql, [.. revisions.Keys]))
        {
            if (sources.ToQuery() is { } query)
            {
                wanted.Add(new WantedWork(Correction.WorkOf(Shelf, id), Shelf, query, DigestOf(query))
                {
                    Series = id,
                    Revision = revisions[id],
                });
            }
        }

        return wanted;
    }
}
