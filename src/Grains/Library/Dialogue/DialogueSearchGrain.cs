using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Dialogue;

/// <param name="Start">In seconds from the start of the item.</param>
[GenerateSerializer, Immutable, Alias("dialogue-line")]
internal sealed record DialogueLine(double Start, string Text);

[GenerateSerializer, Immutable, Alias("dialogue-hit")]
internal sealed record DialogueHit(string Item, List<DialogueLine> Lines);

/// <param name="Next">Where a search for more carries on; null at the end.</param>
[GenerateSerializer, Immutable, Alias("dialogue-hits")]
internal sealed record DialogueHits(List<DialogueHit> Items, int? Next);

[Alias("dialogue-search")]
internal interface IDialogueSearchGrain : IGrainWithStringKey
{
    /// <param name="window">Its offset counts the items that were looked at, hits or not.</param>
    [Alias("find")]
    Task<DialogueHits> FindAsync(string query, Window window, int linesPerItem);
}

/// <summary>The index knows only which tracks have all the words. Those are then read for places where the words stand together.</summary>
[GrainType("dialogue-search"), StatelessWorker(2)]
internal sealed class DialogueSearchGrain(Sql sql) : Grain, IDialogueSearchGrain
{
    private const int MostItemsRead = 120;

    private static string Matching =>
        $"""
        dialogue d JOIN files f ON f.id = d.file_id
        WHERE f.state = 'present' AND d.vocabulary @@ @wanted::tsquery AND {Visibility.Current.Condition("f.path")}
        """;

    public async Task<DialogueHits> FindAsync(string query, Window window, int linesPerItem)
    {
        var terms = SearchWords.ToTerms(query);
        if (terms.Length == 0)
        {
            return new DialogueHits([], null);
        }

        var candidates = await sql.ListAsync<string>(
            $"SELECT f.item_id FROM {Matching} GROUP BY f.item_id ORDER BY min(f.path) OFFSET @Offset LIMIT {MostItemsRead + 1}",
            new { wanted = SearchWords.ToTsQuery(terms), window.Offset, Visibility.Current.Visible });
        var hits = new List<DialogueHit>();
        var read = 0;
        while (read < Math.Min(candidates.Count, MostItemsRead) && hits.Count < window.Limit)
        {
            var lines = await FindLinesAsync(candidates[read], terms, linesPerItem);
            if (lines.Count > 0)
            {
                hits.Add(new DialogueHit(candidates[read], lines));
            }

            read++;
        }

        return new DialogueHits(hits, read < candidates.Count ? window.Offset + read : null);
    }

    private async Task<List<DialogueLine>> FindLinesAsync(string item, Term[] terms, int most)
    {
        var tracks = await sql.ListAsync<Track>(
            $"""
            SELECT d.starts, d.lines, d.words, f.part, (
                SELECT coalesce(sum(duration), 0) FROM (
                    SELECT max(duration) AS duration FROM files
                    WHERE item_id = @item AND state = 'present' AND part BETWEEN 1 AND f.part - 1 GROUP BY part) AS earlier) AS offset
            FROM {Matching} AND f.item_id = @item ORDER BY f.part, d.is_embedded, d.language
            """,
            new { item, wanted = SearchWords.ToTsQuery(terms), Visibility.Current.Visible });

        // Further tracks and versions repeat the same places, so each part is quoted from one track.
        var quotes = tracks.GroupBy(track => track.Part)
            .Select(part => part.Select(track => track.Quote(terms, most)).FirstOrDefault(lines => lines.Count > 0) ?? []);
        return [.. quotes.SelectMany(lines => lines).Take(most)];
    }

    private sealed record Track
    {
        public float[] Starts { get; init; } = [];

        public string[] Lines { get; init; } = [];

        public string Words { get; init; } = "";

        public int Part { get; init; }

        /// <summary>The second of the item at which its file begins.</summary>
        public double Offset { get; init; }

        public List<DialogueLine> Quote(Term[] terms, int most) =>
        [
            .. Transcript.PlacesIn(Words, terms)
                .Take(most)
                .Select(place => new DialogueLine(Offset + Starts[place.First], string.Join(' ', Lines[place.First..(place.Last + 1)]))),
        ];
    }
}
