using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Features.Youtube.Speech;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube;

[Alias("youtube-search")]
internal interface IVideoSearchGrain : IGrainWithStringKey
{
    /// <summary>Title matches come first, and newer before older. The first page also has matching channels and playlists.</summary>
    /// <param name="text">Words, or the address of something on YouTube.</param>
    /// <param name="isPlainList">
    /// For one exact list of videos, which ends with those whose subtitles match. Otherwise the first page quotes a few of
    /// those apart, and a page that title matches fill gives only a lower bound as its total.
    /// </param>
    [Alias("search")]
    Task<SearchHits> SearchAsync(string text, Window window, bool isPlainList = false);

    /// <summary>Where the words are said. The window's offset is the Next of the page before.</summary>
    [Alias("said")]
    Task<SaidHits> SearchSpeechAsync(string text, Window window);

    /// <summary>Every place in one video where the words are said.</summary>
    [Alias("said-in")]
    Task<SaidHits> SearchVideoAsync(string text, string video);
}

/// <summary>Apart from the library, so that no list waits behind a slow search.</summary>
[GrainType("youtube-search"), StatelessWorker(32)]
internal sealed class VideoSearchGrain(
    VisibleSql sql, Revisions revisions, VideoIndex index, SearchTurns turns, VideoCards cards,
    SpeechSearch speech) : Grain, IVideoSearchGrain
{
    private const int VideosQuoted = 4;

    private const string Groups =
        $"""
        {YoutubeSql.ChannelCards} WHERE words @@ @query::tsquery ORDER BY video_count DESC, id LIMIT 8;
        {YoutubeSql.PlaylistCards}
        WHERE p.id = ANY(ARRAY(SELECT id FROM playlists WHERE words @@ @query::tsquery ORDER BY title_key LIMIT 4)) ORDER BY p.title_key
        """;

    private const string Linked =
        $"""
        SELECT number FROM videos WHERE id = @Id;
        {YoutubeSql.ChannelCards} WHERE id = @Id;
        {YoutubeSql.PlaylistCards} WHERE p.id = @Id
        """;

    public async Task<SearchHits> SearchAsync(string text, Window window, bool isPlainList)
    {
        if (SearchWords.ToTerms(text) is not [_, ..] terms)
        {
            return new SearchHits(new Paged<VideoCard>([], 0), [], []);
        }

        // People copy an address with its "https://" or without.
        if ((YoutubeLink.Parse(text) ?? YoutubeLink.Parse($"https://{text}")) is { } link)
        {
            return await FindLinkedAsync(link, window);
        }

        var own = window.Offset == 0 ? await GrainFactory.Get<IPlaylistIndexGrain>().SearchAsync(text) : [];
        var hits = await turns.TakeAsync(() => FindAsync(terms, window, isPlainList));
        return hits with { Playlists = [.. own, .. hits.Playlists] };
    }

    public Task<SaidHits> SearchSpeechAsync(string text, Window window) => turns.TakeAsync(async () =>
        await speech.FindWithEmbeddedAsync(await revisions.ReadAsync(), SearchWords.ToTerms(text), window));

    public Task<SaidHits> SearchVideoAsync(string text, string video) =>
        turns.TakeAsync(async () => await speech.FindAllAsync(await revisions.ReadAsync(), SearchWords.ToTerms(text), video));

    private async Task<SearchHits> FindLinkedAsync(YoutubeLink link, Window window)
    {
        var (numbers, channels, playlists) = await sql.ReadAsync(Linked, link, async results => (
            await results.ListAsync<int>(), await results.ListAsync<ChannelCard>(), await results.ListAsync<PlaylistCard>()));
        var videos = await cards.GetAsync(await revisions.ReadAsync(), [.. numbers]);
        return new SearchHits(window.Over(videos), channels, playlists);
    }

    private async Task<SearchHits> FindAsync(Term[] terms, Window window, bool isPlainList)
    {
        var revision = await revisions.ReadAsync();
        var (channels, playlists) = window.Offset > 0 ? ([], []) : await sql.ReadAsync(
            Groups,
            new { query = SearchWords.ToTsQuery(terms) },
            async results => (await results.ListAsync<ChannelCard>(), await results.ListAsync<PlaylistCard>()));
        var videos = await index.AtAsync(revision);
        var headlines = await videos.FindAsync(VideoIndex.Headlines, terms);

        // The texts are ten times the headlines, so they are read only if the page, or the count, needs them.
        var readsTexts = isPlainList || headlines.Count <= (long)window.Offset + window.Limit;
        var texts = readsTexts ? (await videos.FindAsync(VideoIndex.Texts, terms)).Except(headlines) : NumberSet.Empty;
        var said = revision.HasSpeech && isPlainList
            ? (await videos.FindSaidAsync(terms)).Except(headlines).Except(texts)
            : NumberSet.Empty;
        var shown = await cards.GetAsync(revision, videos.NumbersOf(window, headlines, texts, said));
        return new SearchHits(new Paged<VideoCard>(shown, headlines.Count + texts.Count + said.Count, readsTexts), channels, playlists)
        {
            Said = revision.HasSpeech && !isPlainList && window.Offset == 0
                ? await speech.FindAsync(revision, terms, new Window(0, VideosQuoted))
                : SaidHits.None,
        };
    }
}
