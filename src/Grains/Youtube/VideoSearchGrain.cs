using Lada.Grains.Storage;
using Lada.Grains.Words;
using Lada.Grains.Youtube.Playlists;
using Lada.Grains.Youtube.Speech;
using Orleans.Concurrency;

namespace Lada.Grains.Youtube;

[Alias("youtube-search")]
internal interface IVideoSearchGrain : IGrainWithStringKey
{
    /// <summary>Title matches come first, and newer before older. The first page also has matching channels and playlists.</summary>
    /// <param name="isPlainList">
    /// For one exact list of videos, which ends with those whose subtitles match. Otherwise the first page quotes a few of
    /// those apart, and a page that title matches fill gives only a lower bound as its total.
    /// </param>
    [Alias("search")]
    Task<SearchHits> SearchAsync(string text, Window window, bool isPlainList = false);

    /// <summary>Where the words are said. The window's offset is the Next of the page before.</summary>
    [Alias("said")]
    Task<SaidHits> SearchSpeechAsync(string text, Window window);
}

/// <summary>Apart from the library, so that no list waits behind a slow search.</summary>
[GrainType("youtube-search"), StatelessWorker(32)]
internal sealed class VideoSearchGrain(Sql sql, VideoIndex index, SearchTurns turns, VideoCards cards, SpeechSearch speech)
    : Grain, IVideoSearchGrain
{
    private const int VideosQuoted = 4;

    private const string Revisions = $"SELECT revision, ({VideoCards.Revision}), EXISTS (TABLE transcripts) FROM video_revision";

    private const string RevisionAndGroups =
        $"""
        {Revisions};
        {YoutubeSql.ChannelCards} WHERE @Offset = 0 AND words @@ @query::tsquery ORDER BY video_count DESC, id LIMIT 8;
        {YoutubeSql.PlaylistCards}
        WHERE @Offset = 0 AND p.id = ANY(ARRAY(SELECT id FROM playlists WHERE words @@ @query::tsquery ORDER BY title_key LIMIT 4))
        ORDER BY p.title_key
        """;

    public async Task<SearchHits> SearchAsync(string text, Window window, bool isPlainList)
    {
        if (SearchWords.ToTerms(text) is not [_, ..] terms)
        {
            return new SearchHits(new Paged<VideoCard>([], 0), [], []);
        }

        var own = window.Offset == 0 ? await GrainFactory.Get<IPlaylistIndexGrain>().SearchAsync(text) : [];
        var hits = await turns.TakeAsync(() => FindAsync(terms, window, isPlainList));
        return hits with { Playlists = [.. own, .. hits.Playlists] };
    }

    public Task<SaidHits> SearchSpeechAsync(string text, Window window) => turns.TakeAsync(async () =>
    {
        var (revision, cardRevision, _) = await sql.FirstAsync<(long, long, bool)>(Revisions);
        return await speech.FindAsync(revision, cardRevision, SearchWords.ToTerms(text), window);
    });

    private async Task<SearchHits> FindAsync(Term[] terms, Window window, bool isPlainList)
    {
        var ((revision, cardRevision, hasSpeech), channels, playlists) = await sql.ReadAsync(
            RevisionAndGroups,
            new { query = SearchWords.ToTsQuery(terms), window.Offset },
            async results =>
                (
                    await results.ReadFirstAsync<(long, long, bool)>(),
                    await results.ListAsync<ChannelCard>(),
                    await results.ListAsync<PlaylistCard>()));

        var wanted = (int)Math.Min((long)window.Offset + window.Limit, int.MaxValue);
        var (found, total) = await index.FindAsync(revision, VideoIndex.Headlines, terms, wanted);

        // The texts are ten times the headlines, so they are read only if the page, or the count, needs them.
        var readsTexts = isPlainList || total <= wanted;
        if (readsTexts)
        {
            (var others, total) = await index.FindAsync(revision, VideoIndex.Texts, terms, wanted);
            found = [.. found.Union(others)];
        }

        if (hasSpeech && isPlainList)
        {
            var (written, _) = await index.FindAsync(revision, VideoIndex.Texts, terms, int.MaxValue);
            var (said, _) = await index.FindAsync(revision, VideoIndex.Speech, terms, int.MaxValue);
            found = [.. found.Union(written).Union(said)];
            total = found.Length;
        }

        var videos = await cards.GetAsync(cardRevision, [.. found.Skip(window.Offset).Take(window.Limit)]);
        return new SearchHits(new Paged<VideoCard>(videos, total, TotalIsExact: readsTexts), channels, playlists)
        {
            Said = hasSpeech && !isPlainList && window.Offset == 0
                ? await speech.FindAsync(revision, cardRevision, terms, new Window(0, VideosQuoted))
                : SaidHits.None,
        };
    }
}
