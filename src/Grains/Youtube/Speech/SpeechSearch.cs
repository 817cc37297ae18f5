using Lada.Grains.Storage;
using Lada.Grains.Words;

namespace Lada.Grains.Youtube.Speech;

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

    /// <summary>The shortest runs of a few lines that have every term, in order and apart from one another.</summary>
    public static IEnumerable<(int First, int Last)> PlacesIn(string words, Term[] terms)
    {
        var lines = words.Split('\n');
        for (var (last, free) = (0, 0); last < lines.Length; last++)
        {
            if (!Array.Exists(terms, term => lines[last].Contains(term.Word, StringComparison.Ordinal)))
            {
                continue;
            }

            for (var first = last; first >= Math.Max(free, last - LinesPerPlace + 1); first--)
            {
                if (SearchWords.Match(string.Concat(lines[first..(last + 1)]), terms))
                {
                    yield return (first, last);
                    free = last + 1;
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
            var transcripts = await sql.ListAsync<(int Number, string Language, string Words)>(
                "SELECT v.number, t.language, t.words FROM videos v JOIN transcripts t ON t.video_id = v.id WHERE v.number = ANY(@some)",
                new { some });
            foreach (var number in some.TakeWhile(_ => hits.Count < window.Limit))
            {
                read++;
                var (language, places) = transcripts
                    .Where(transcript => transcript.Number == number)
                    .Select(transcript => (transcript.Language, Places: PlacesIn(transcript.Words, terms).Take(PlacesPerVideo).ToList()))
                    .FirstOrDefault(found => found.Places.Count > 0);
                if (places is not null && await cards.GetAsync(revision, [number]) is [var video])
                {
                    hits.Add(new SaidHit(video, await QuoteAsync(video.Id, language, places)));
                }
            }
        }

        return new SaidHits(hits, read < candidates.Count ? read : null);
    }

    // One line more than matched, as a line is only a few words.
    private Task<List<SaidLine>> QuoteAsync(string id, string language, List<(int First, int Last)> places) => sql.ListAsync<SaidLine>(
        """
        SELECT starts[first + 1]::float8 AS start, language, array_to_string(lines[first + 1 : last + 2], ' ') AS text
        FROM transcripts, unnest(@firsts, @lasts) AS place (first, last)
        WHERE video_id = @id AND language = @language AND first < cardinality(starts) ORDER BY first
        """,
        new { id, language, firsts = places.ConvertAll(place => place.First), lasts = places.ConvertAll(place => place.Last) });
}
