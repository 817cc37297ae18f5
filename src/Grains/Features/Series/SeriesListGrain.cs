using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Series;

[Alias("series-list")]
internal interface ISeriesListGrain : IGrainWithStringKey
{
    /// <summary>By title.</summary>
    /// <param name="search">Null for all.</param>
    [Alias("list")]
    Task<Paged<SeriesTitle>> ListAsync(string shelf, string? search, Window window);

    /// <summary>By their newest files.</summary>
    [Alias("newest")]
    Task<List<string>> ListNewestAsync(string shelf, int count);

    /// <summary>The id of an episode's series; null if there is no such episode.</summary>
    [Alias("series-of")]
    Task<string?> FindSeriesAsync(string episodeId);
}

[GrainType("series-list"), StatelessWorker(4)]
internal sealed class SeriesListGrain(Sql sql) : Grain, ISeriesListGrain
{
    // A series whose episodes were all forgotten keeps its row, and so its id, in case it returns.
    private const string Matching =
        """
        FROM series s WHERE (@query::text IS NULL OR words @@ @query::tsquery)
            AND EXISTS (SELECT FROM catalogue WHERE shelf = @shelf AND collection = s.id)
        """;

    public async Task<Paged<SeriesTitle>> ListAsync(string shelf, string? search, Window window)
    {
        var query = search is null ? null : SearchWords.ToTsQuery(SearchWords.ToTerms(search));
        var all = query is "" ? [] : await sql.ListAsync<SeriesTitle>(
            $"SELECT id, title, year, shelf {Matching} ORDER BY title_key, id", new { query, shelf });
        return window.Over(all);
    }

    public Task<List<string>> ListNewestAsync(string shelf, int count) => sql.ListAsync<string>(
        """
        SELECT id FROM series s,
            LATERAL (SELECT max(modified_ticks) FROM catalogue WHERE shelf = @shelf AND collection = s.id) files (newest)
        WHERE newest IS NOT NULL ORDER BY newest DESC, title_key LIMIT @count
        """,
        new { shelf, count });

    public Task<string?> FindSeriesAsync(string episodeId) =>
        sql.FirstAsync<string>(
            "SELECT s.id FROM catalogue c JOIN series s ON (s.id, s.shelf) = (c.collection, c.shelf) WHERE c.id = @episodeId",
            new { episodeId });
}
