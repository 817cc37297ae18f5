using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Speech;

[GenerateSerializer, Immutable, Alias("said-line")]
internal sealed record SaidLine(double Start, string Language, string Text);

[GenerateSerializer, Immutable, Alias("said-hit")]
internal sealed record SaidHit(VideoCard Video, List<SaidLine> Lines);

/// <param name="Next">Where a search for more carries on; null at the end.</param>
[GenerateSerializer, Immutable, Alias("said-hits")]
internal sealed record SaidHits(List<SaidHit> Items, int? Next)
{
    public static readonly SaidHits None = new([], null);
}

/// <summary>
/// Finds where something is said. The index knows only which videos have all the words somewhere, so their transcripts
/// are then read, newest first, for places where the words stand together.
/// </summary>
internal sealed class SpeechSearch(Sql sql, VideoIndex index, VideoCards cards)
{
    private const int VideosPerRead = 12;
    private const int MostVideosRead = 120;
    private const int PlacesPerVideo = 3;
    private const int LinesPerPlace = 3;
    private const int LongestReadTogether = 1 << 18;

    /// <summary>The shortest runs of a few lines that have every term, in order and apart from one another.</summary>
    public static IEnumerable<(int First, int Last)> PlacesIn(string words, Term[] terms)
    {
        // The latest lines that belong to no place yet.
        var recent = new List<ReadOnlyMemory<char>>();
        foreach (var (last, line) in TextLines.Of(words.AsMemory()).Index())
        {
            recent.Add(line);
            if (recent.Count > LinesPerPlace)
            {
                recent.RemoveAt(0);
            }

            if (!Array.Exists(terms, term => line.Span.Contains(term.Word, StringComparison.Ordinal)))
            {
                continue;
            }

            for (var length = 1; length <= recent.Count; length++)
            {
                if (SearchWords.Match(string.Concat(recent[^length..]), terms))
                {
                    yield return (last - length + 1, last);
                    recent.Clear();
                }
            }
        }
    }

    /// <param name="window">Its offset counts the videos that were read, hits or not.</param>
    public async Task<SaidHits> FindAsync(Revision revision, Term[] terms, Window window)
    {
        var videos = await index.AtAsync(revision);
        var candidates = await videos.FindAsync(VideoIndex.Speech, terms);
        var numbers = videos.NumbersOf(window with { Limit = MostVideosRead }, candidates);
        var (hits, read) = (new List<SaidHit>(), window.Offset);
        foreach (var some in numbers.Chunk(VideosPerRead).TakeWhile(_ => hits.Count < window.Limit))
        {
            // Long transcripts are fetched one by one, as a dozen of them may not fit in memory.
            var transcripts = await sql.ListAsync<StoredWords>(
                """
                SELECT v.number, t.video_id, t.language,
                    CASE WHEN octet_length(t.words) <= @longest THEN t.words END AS words
                FROM videos v JOIN transcripts t ON t.video_id = v.id WHERE v.number = ANY(@some)
                """,
                new { some, longest = LongestReadTogether });
            foreach (var number in some.TakeWhile(_ => hits.Count < window.Limit))
            {
                read++;
                var found = await FirstWithPlacesAsync(
                    transcripts.Where(transcript => transcript.Number == number), terms);
                if (found is not null && await cards.GetAsync(revision, [number]) is [var video])
                {
                    hits.Add(new SaidHit(video, await QuoteAsync(video.Id, found.Language, found.Places)));
                }
            }
        }

        return new SaidHits(hits, read < candidates.Count ? read : null);
    }

    private async Task<FoundPlaces?> FirstWithPlacesAsync(IEnumerable<StoredWords> transcripts, Term[] terms)
    {
        foreach (var transcript in transcripts)
        {
            var words = transcript.Words ?? await sql.FirstAsync<string>(
                "SELECT words FROM transcripts WHERE video_id = @VideoId AND language = @Language",
                new { transcript.VideoId, transcript.Language });
            var places = PlacesIn(words ?? "", terms).Take(PlacesPerVideo).ToList();
            if (places.Count > 0)
            {
                return new FoundPlaces(transcript.Language, places);
            }
        }

        return null;
    }

    // One line more than matched, as a line is only a few words.
    private Task<List<SaidLine>> QuoteAsync(string id, string language, List<(int First, int Last)> places) => sql.ListAsync<SaidLine>(
        """
        SELECT starts[first + 1]::float8 AS start, language, array_to_string(lines[first + 1 : last + 2], ' ') AS text
        FROM transcripts, unnest(@firsts, @lasts) AS place (first, last)
        WHERE video_id = @id AND language = @language AND first < cardinality(starts) ORDER BY first
        """,
        new { id, language, firsts = places.ConvertAll(place => place.First), lasts = places.ConvertAll(place => place.Last) });

    private sealed record StoredWords(int Number, string VideoId, string Language, string? Words);

    private sealed record FoundPlaces(string Language, List<(int First, int Last)> Places);
}
