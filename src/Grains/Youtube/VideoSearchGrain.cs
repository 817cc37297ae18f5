using Lada.Grains.Storage;
using Lada.Grains.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Youtube;

[Alias("youtube-search")]
internal interface IVideoSearchGrain : IGrainWithStringKey
{
    /// <summary>Title matches come first. The first page also has matching channels and playlists.</summary>
    [Alias("search")]
    Task<SearchHits> SearchAsync(string text, Window window);

    /// <summary>The exact number of matches, which for a common word costs far more than a page of them.</summary>
    [Alias("count")]
    Task<int> CountAsync(string text);
}

/// <summary>Apart from the library, so that no list waits behind a slow search.</summary>
[GrainType("youtube-search"), StatelessWorker(4)]
internal sealed class VideoSearchGrain(Sql sql) : Grain, IVideoSearchGrain
{
    // Up to this many matches are counted and sorted; see search_videos.
    private const int Few = 1_000;

    private static readonly string Cards = YoutubeSql.CardsInOrderOf("@ids");

    public async Task<SearchHits> SearchAsync(string text, Window window)
    {
        if (SearchWords.ToQuery(text) is not { } query)
        {
            return new SearchHits(new Paged<VideoCard>([], 0), [], []);
        }

        // One more than the page, so that an inexact total still shows whether a next page exists.
        var wanted = (int)Math.Min((long)window.Offset + window.Limit + 1, int.MaxValue);
        var found = await sql.FirstAsync<(string[] Ids, int Total, bool Exact)>(
            "SELECT * FROM search_videos(@query::tsquery, @wanted, @Few)", new { query, wanted, Few });
        return await sql.ReadAsync(
            $"""
            {Cards};
            {YoutubeSql.ChannelCards} WHERE @Offset = 0 AND words @@ @query::tsquery ORDER BY video_count DESC, id LIMIT 8;
            {YoutubeSql.PlaylistCards}
            WHERE @Offset = 0 AND p.id = ANY(ARRAY(SELECT id FROM playlists WHERE words @@ @query::tsquery ORDER BY title_key LIMIT 4))
            ORDER BY p.title_key
            """,
            new { ids = found.Ids.Skip(window.Offset).Take(window.Limit).ToArray(), query, window.Offset },
            async results => new SearchHits(
                new Paged<VideoCard>(await results.ListAsync<VideoCard>(), found.Total, found.Exact),
                await results.ListAsync<ChannelCard>(),
                await results.ListAsync<PlaylistCard>()));
    }

    public async Task<int> CountAsync(string text) => SearchWords.ToQuery(text) is { } query
        ? await sql.FirstAsync<int>("SELECT count(*) FROM video_details WHERE words @@ @query::tsquery", new { query })
        : 0;
}
