using Lada.Grains.Library.Dialogue;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Speech;

[GenerateSerializer, Immutable, Alias("said-line")]
internal sealed record SaidLine(double Start, string Language, string Text);

/// <param name="HasMore">The video has more places than a list of videos shows.</param>
[GenerateSerializer, Immutable, Alias("said-hit")]
internal sealed record SaidHit(VideoCard Video, List<SaidLine> Lines, bool HasMore);

/// <param name="Next">Where a search for more carries on; null at the end.</param>
[GenerateSerializer, Immutable, Alias("said-hits")]
internal sealed record SaidHits(List<SaidHit> Items, int? Next)
{
    public static readonly SaidHits None = new([], null);
}

/// <summary>
/// Finds where something is said. The index knows only which videos have all the words somewhere, so their transcripts
/// are then read, newest first, for places where the words stand together. A word of a video's title need not be said.
/// </summary>
internal sealed class SpeechSearch(VisibleSql sql, VideoIndex index, VideoCards cards, EmbeddedSpeech embedded)
{
    private const int VideosPerRead = 12;
    private const int MostVideosRead = 120;
    private const int PlacesInAList = 100;
    private const int LongestReadTogether = 1 << 18;

    /// <param name="window">Its offset counts the videos that were read, hits or not.</param>
    public async Task<SaidHits> FindAsync(Revision revision, Term[] terms, Window window)
    {
        var videos = await index.AtAsync(revision);
        var candidates = await videos.FindSaidAsync(terms);
        var numbers = videos.NumbersOf(window with { Limit = MostVideosRead }, candidates);
        var (hits, read) = (new List<SaidHit>(), window.Offset);
        foreach (var some in numbers.Chunk(VideosPerRead).TakeWhile(_ => hits.Count < window.Limit))
        {
            var transcripts = await ReadTranscriptsAsync(some);
            foreach (var number in some.TakeWhile(_ => hits.Count < window.Limit))
            {
                read++;
                if (await FindInAsync(revision, transcripts.FindAll(one => one.Number == number), terms, PlacesInAList) is { } hit)
                {
                    hits.Add(hit);
                }
            }
        }

        return new SaidHits(hits, read < candidates.Count ? read : null);
    }

    /// <summary>The same, followed by the videos whose subtitles are inside their files.</summary>
    public async Task<SaidHits> FindWithEmbeddedAsync(Revision revision, Term[] terms, Window window)
    {
        var found = await FindAsync(revision, terms, window);
        if (found.Next is not null)
        {
            return found;
        }

        var videos = await index.AtAsync(revision);
        var before = (await videos.FindSaidAsync(terms)).Count;
        var candidates = await embedded.ListCandidatesAsync(terms);
        var hits = found.Items.ToList();
        var read = Math.Max(0, window.Offset - before);
        var end = Math.Min(candidates.Count, (long)read + MostVideosRead);
        for (; read < end && hits.Count < window.Limit; read++)
        {
            if (await embedded.FindInAsync(revision, candidates[read], terms, PlacesInAList) is { } hit)
            {
                hits.Add(hit);
            }
        }

        return new SaidHits(hits, read < candidates.Count ? before + read : null);
    }

    /// <summary>Every place in one video.</summary>
    public async Task<SaidHits> FindAllAsync(Revision revision, Term[] terms, string video)
    {
        var number = await sql.FirstAsync<int>("SELECT number FROM videos WHERE id = @video", new { video });
        var hit = await FindInAsync(revision, await ReadTranscriptsAsync([number]), terms, int.MaxValue - 1)
            ?? await embedded.FindInAsync(revision, number, terms, int.MaxValue - 1);
        return hit is null ? SaidHits.None : new SaidHits([hit], null);
    }

    // Long transcripts are fetched later, one by one, as a dozen of them may not fit in memory.
    private Task<List<StoredWords>> ReadTranscriptsAsync(int[] numbers) => sql.ListAsync<StoredWords>(
        """
        SELECT v.number, t.video_id, concat_ws(' ', v.title, (SELECT title FROM channels WHERE id = v.channel_id)) AS headline,
            t.language, CASE WHEN octet_length(t.words) <= @longest THEN t.words END AS words
        FROM videos v JOIN transcripts t ON t.video_id = v.id WHERE v.number = ANY(@numbers)
        """,
        new { numbers, longest = LongestReadTogether });

    private async Task<SaidHit?> FindInAsync(Revision revision, List<StoredWords> transcripts, Term[] terms, int mostPlaces)
    {
        foreach (var transcript in transcripts)
        {
            var words = transcript.Words ?? await sql.FirstAsync<string>(
                "SELECT words FROM transcripts WHERE video_id = @VideoId AND language = @Language",
                new { transcript.VideoId, transcript.Language });

            // If the headline has all the words, only places that have them all are worth showing too.
            var headline = SearchWords.Of(transcript.Headline);
            var unseen = Array.FindAll(terms, term => !SearchWords.Match(headline, [term]));
            var places = Transcript.PlacesIn(words ?? "", unseen is [] ? terms : unseen).Take(mostPlaces + 1).ToList();
            if (places.Count > 0 && await cards.GetAsync(revision, [transcript.Number]) is [var video])
            {
                var lines = await QuoteAsync(video.Id, transcript.Language, [.. places.Take(mostPlaces)]);
                return new SaidHit(video, lines, HasMore: places.Count > mostPlaces);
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

    private sealed record StoredWords(int Number, string VideoId, string Headline, string Language, string? Words);
}
