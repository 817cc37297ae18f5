using Lada.Grains.Storage;
using Lada.Grains.Words;
using Lada.Grains.Youtube.Playlists;
using Orleans.Concurrency;

namespace Lada.Grains.Youtube;

[Alias("youtube-search")]
internal interface IVideoSearchGrain : IGrainWithStringKey
{
    /// <summary>Title matches come first, and newer before older. The first page also has matching channels and playlists.</summary>
    /// <param name="countAll">Without it, a page that title matches fill gives only a lower bound as its total.</param>
    [Alias("search")]
    Task<SearchHits> SearchAsync(string text, Window window, bool countAll = false);
}

/// <summary>Apart from the library, so that no list waits behind a slow search.</summary>
[GrainType("youtube-search"), StatelessWorker(32)]
internal sealed class VideoSearchGrain(Sql sql, VideoIndex index, SearchTurns turns, VideoCards cards)
    : Grain, IVideoSearchGrain
{
    private const string RevisionAndGroups =
        $"""
        SELECT revision FROM video_revision;
        {VideoCards.Revision};
        {YoutubeSql.ChannelCards} WHERE @Offset = 0 AND words @@ @query::tsquery ORDER BY video_count DESC, id LIMIT 8;
        {YoutubeSql.PlaylistCards}
        WHERE @Offset = 0 AND p.id = ANY(ARRAY(SELECT id FROM playlists WHERE words @@ @query::tsquery ORDER BY title_key LIMIT 4))
        ORDER BY p.title_key
        """;

    public async Task<SearchHits> SearchAsync(string text, Window window, bool countAll)
    {
        if (SearchWords.ToTerms(text) is not [_, ..] terms)
        {
            return new SearchHits(new Paged<VideoCard>([], 0), [], []);
        }

        var own = window.Offset == 0 ? await GrainFactory.Get<IPlaylistIndexGrain>().SearchAsync(text) : [];
        var hits = await turns.TakeAsync(() => FindAsync(terms, window, countAll));
        return hits with { Playlists = [.. own, .. hits.Playlists] };
    }

    private async Task<SearchHits> FindAsync(Term[] terms, Window window, bool countAll)
    {
        var (revision, cardRevision, channels, playlists) = await sql.ReadAsync(
            RevisionAndGroups,
            new { query = SearchWords.ToTsQuery(terms), window.Offset },
            async results =>
                (
                    await results.ReadFirstAsync<long>(),
                    await results.ReadFirstAsync<long>(),
                    await results.ListAsync<ChannelCard>(),
                    await results.ListAsync<PlaylistCard>()));

        var wanted = (int)Math.Min((long)window.Offset + window.Limit, int.MaxValue);
        var (found, total) = await index.FindAsync(revision, VideoIndex.Headlines, terms, wanted);

        // The texts are ten times the headlines, so they are read only if the page, or the count, needs them.
        var readsTexts = countAll || total <= wanted;
        if (readsTexts)
        {
            (var others, total) = await index.FindAsync(revision, VideoIndex.Texts, terms, wanted);
            found = [.. found.Union(others)];
        }

        var videos = await cards.GetAsync(cardRevision, [.. found.Skip(window.Offset).Take(window.Limit)]);
        return new SearchHits(new Paged<VideoCard>(videos, total, TotalIsExact: readsTexts), channels, playlists);
    }
}
