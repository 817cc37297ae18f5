using Lada.Grains.Storage;
using Lada.Grains.Words;
using Orleans.Concurrency;

namespace Lada.Grains.Youtube;

[Alias("youtube-search")]
internal interface IVideoSearchGrain : IGrainWithStringKey
{
    /// <summary>Title matches come first, and newer before older. The first page also has matching channels and playlists.</summary>
    [Alias("search")]
    Task<SearchHits> SearchAsync(string text, Window window);

    /// <summary>The exact number of matches, which for a common word costs far more than a page of them.</summary>
    [Alias("count")]
    Task<int> CountAsync(string text);
}

/// <summary>Apart from the library, so that no list waits behind a slow search.</summary>
[GrainType("youtube-search"), StatelessWorker(32)]
internal sealed class VideoSearchGrain(Sql sql, SearchTurns turns) : Grain, IVideoSearchGrain
{
    /// <summary>The title and the channel's name.</summary>
    public static readonly WordIndex Headlines = new("video-headline");

    /// <summary>The headline, tags, chapters and description.</summary>
    public static readonly WordIndex Texts = new("video-text");

    private const string IsInSet = "CASE WHEN number < @Size THEN get_bit(@bits, number) = 1 END";

    private static readonly string Results =
        $"""
        {YoutubeSql.CardsInOrderOf("@numbers")};
        {YoutubeSql.ChannelCards} WHERE @Offset = 0 AND words @@ @query::tsquery ORDER BY video_count DESC, id LIMIT 8;
        {YoutubeSql.PlaylistCards}
        WHERE @Offset = 0 AND p.id = ANY(ARRAY(SELECT id FROM playlists WHERE words @@ @query::tsquery ORDER BY title_key LIMIT 4))
        ORDER BY p.title_key
        """;

    public Task<SearchHits> SearchAsync(string text, Window window) => turns.TakeAsync(() => FindAsync(text, window));

    public Task<int> CountAsync(string text) => turns.TakeAsync(async () =>
    {
        var matches = await Texts.FindAsync(sql, SearchWords.ToTerms(text));
        return await sql.FirstAsync<int>($"SELECT count(*) FROM videos WHERE {IsInSet}", new { matches.Size, bits = matches.ToBits() });
    });

    private async Task<SearchHits> FindAsync(string text, Window window)
    {
        if (SearchWords.ToTerms(text) is not [_, ..] terms)
        {
            return new SearchHits(new Paged<VideoCard>([], 0), [], []);
        }

        // One more than the page, so that it is known whether a next page exists even where the total is not.
        var wanted = (int)Math.Min((long)window.Offset + window.Limit + 1, int.MaxValue);
        var numbers = (await NewestAsync(await Headlines.FindAsync(sql, terms), wanted)).Numbers;
        int? total = null;
        if (numbers.Length < wanted)
        {
            (var others, total) = await NewestAsync(await Texts.FindAsync(sql, terms), wanted);
            numbers = [.. numbers.Union(others).Take(wanted)];
        }

        var arguments = new { numbers = numbers.Skip(window.Offset).Take(window.Limit).ToArray(), query = SearchWords.ToTsQuery(terms), window.Offset };
        return await sql.ReadAsync(Results, arguments, async results => new SearchHits(
            new Paged<VideoCard>(await results.ListAsync<VideoCard>(), total ?? numbers.Length, TotalIsExact: total is not null),
            await results.ListAsync<ChannelCard>(),
            await results.ListAsync<PlaylistCard>()));
    }

    // Few matches are looked up and sorted. Many are found sooner by walking back through the dates until the page is full.
    private async Task<(int[] Numbers, int? Total)> NewestAsync(NumberSet matches, int wanted)
    {
        const double StepsPerLookup = 6;
        var count = matches.Count;
        if (count == 0)
        {
            return ([], 0);
        }

        if (count * StepsPerLookup < (double)wanted * matches.Size / count)
        {
            return await sql.FirstAsync<(int[], int?)>(
                """
                SELECT coalesce((array_agg(number ORDER BY sort_at DESC, number DESC))[:@wanted], '{}'), count(*)::integer
                FROM videos WHERE number = ANY(@numbers)
                """,
                new { numbers = matches.ToArray(), wanted });
        }

        var numbers = await sql.ListAsync<int>(
            $"SELECT number FROM videos WHERE {IsInSet} ORDER BY sort_at DESC, number DESC LIMIT @wanted", new { matches.Size, bits = matches.ToBits(), wanted });
        return ([.. numbers], numbers.Count < wanted ? numbers.Count : null);
    }
}
