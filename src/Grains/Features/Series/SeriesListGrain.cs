using Lada.Grains.Library.Items;
using Lada.Grains.Library.Search;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Series;

[Alias("series-list")]
internal interface ISeriesListGrain : IGrainWithStringKey
{
    /// <summary>By title.</summary>
    /// <param name="search">Null for all.</param>
    /// <param name="onlyUnwatched">Only those with an episode that the caller has not watched.</param>
    [Alias("list")]
    Task<Paged<SeriesTitle>> ListAsync(string shelf, string? search, Window window, bool onlyUnwatched = false);

    /// <summary>The episodes that have one of the words in their own title, and the rest there or in their series'.</summary>
    [Alias("search-episodes")]
    Task<List<(string Series, string Episode)>> SearchEpisodesAsync(string shelf, string search, int most);

    /// <summary>By their newest files.</summary>
    [Alias("newest")]
    Task<List<string>> ListNewestAsync(string shelf, int count);

    /// <summary>The id of an episode's series; null if there is no such episode.</summary>
    [Alias("series-of")]
    Task<string?> FindSeriesAsync(string episodeId);

    /// <summary>The id itself, or that of the series which has taken over all its episodes; null if neither has any.</summary>
    [Alias("follow")]
    Task<string?> FollowAsync(string id);

    /// <summary>The series and courses that the profile has played or marked lately, the latest first.</summary>
    [Alias("recent")]
    Task<List<string>> ListRecentAsync(string profile);
}

[GrainType("series-list"), StatelessWorker(4)]
internal sealed class SeriesListGrain(Sql sql) : Grain, ISeriesListGrain
{
    private const int MostRecent = 30;

    // A series whose episodes were all forgotten keeps its row, and so its id, in case it returns.
    private const string Matching =
        $"""
        FROM series s WHERE (@query::text IS NULL OR words @@ @query::tsquery)
            AND EXISTS (
                SELECT FROM files f WHERE library = @shelf AND parent = s.id AND {FileRow.IsListed}
                    AND NOT (@onlyUnwatched AND EXISTS (
                        SELECT FROM user_state WHERE (item_id, profile) = (f.item_id, @profile) AND watched)))
        """;

    public async Task<Paged<SeriesTitle>> ListAsync(string shelf, string? search, Window window, bool onlyUnwatched)
    {
        var query = search is null ? null : SearchWords.ToTsQuery(SearchWords.ToTerms(search));
        var all = query is "" ? [] : await sql.ListAsync<SeriesTitle>(
            $"SELECT {SeriesTitle.Columns} {Matching} ORDER BY title_key, id",
            new { query, shelf, onlyUnwatched, profile = Profiles.Current });
        return window.Over(all);
    }

    public async Task<List<(string Series, string Episode)>> SearchEpisodesAsync(string shelf, string search, int most)
    {
        if (SearchWords.ToTerms(search) is not [_, ..] terms)
        {
            return [];
        }

        var any = string.Join(" | ", terms.Select(term => SearchWords.ToTsQuery([term])));
        return await sql.ListAsync<(string, string)>(
            $"""
            SELECT series, episode FROM (
                SELECT DISTINCT ON (f.item_id) s.id AS series, f.id AS episode, s.title_key, f.path
                FROM files f JOIN series s ON (s.id, s.shelf) = (f.parent, f.library)
                WHERE f.words @@ @any::tsquery AND s.shelf = @shelf AND {FileRow.IsListed} AND (f.words || s.words) @@ @all::tsquery
                ORDER BY f.item_id, f.state <> 'present', f.path
            ) AS found ORDER BY title_key, path LIMIT @most
            """,
            new { shelf, any, all = SearchWords.ToTsQuery(terms), most });
    }

    public Task<List<string>> ListNewestAsync(string shelf, int count) => sql.ListAsync<string>(
        $"""
        SELECT id FROM series s, LATERAL (
            SELECT max(modified_ticks) FROM files WHERE library IN ('series', 'lectures') AND parent = s.id AND {FileRow.IsListed}
        ) files (newest)
        WHERE shelf = @shelf AND newest IS NOT NULL ORDER BY newest DESC, title_key LIMIT @count
        """,
        new { shelf, count });

    public Task<string?> FindSeriesAsync(string episodeId) => sql.FirstAsync<string>(
        $"SELECT s.id FROM files f JOIN series s ON (s.id, s.shelf) = (f.parent, f.library) WHERE f.id = {FileRow.CurrentId}",
        new { id = episodeId });

    public async Task<string?> FollowAsync(string id)
    {
        var shelf = await sql.FirstAsync<string>("SELECT shelf FROM series WHERE id = @id", new { id });
        return shelf is null ? null : await ParentMoves.FollowAsync(sql, shelf, id);
    }

    public Task<List<string>> ListRecentAsync(string profile) => sql.ListAsync<string>(
        $"""
        SELECT i.parent FROM user_state s JOIN items i ON i.id = s.item_id
        WHERE s.profile = @profile AND s.kind IN ('{ItemKinds.Episode}', '{ItemKinds.Lecture}')
            AND (s.marked_at IS NOT NULL OR s.position > 0) AND i.merged_into IS NULL
        GROUP BY i.parent ORDER BY max(greatest(s.marked_at, s.played_at)) DESC LIMIT @MostRecent
        """,
        new { profile, MostRecent });
}
