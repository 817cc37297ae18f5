using Lada.Grains.Series.Scanning;
using Lada.Grains.Storage;
using Lada.Grains.Words;
using Orleans.Concurrency;

namespace Lada.Grains.Series;

[Alias("series-list")]
internal interface ISeriesListGrain : IGrainWithStringKey
{
    /// <summary>By title.</summary>
    /// <param name="search">Null for all.</param>
    [Alias("list")]
    Task<Paged<SeriesTitle>> ListAsync(string? search, Window window);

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
            AND EXISTS (SELECT FROM catalogue WHERE shelf = @Shelf AND collection = s.id)
        """;

    public async Task<Paged<SeriesTitle>> ListAsync(string? search, Window window)
    {
        var query = search is null ? null : SearchWords.ToTsQuery(SearchWords.ToTerms(search));
        var all = query is "" ? [] : await sql.ListAsync<SeriesTitle>(
            $"SELECT id, title, year {Matching} ORDER BY title_key, id", new { query, SeriesScanner.Shelf });
        return window.Over(all);
    }

    public Task<string?> FindSeriesAsync(string episodeId) => sql.FirstAsync<string>(
        "SELECT collection FROM catalogue WHERE id = @episodeId AND shelf = @Shelf", new { episodeId, SeriesScanner.Shelf });
}
