using Lada.Grains.Library.Dialogue;
using Lada.Grains.Library.Search;

namespace Lada.Grains.Features.Youtube.Speech;

/// <summary>
/// Finds where something is said in the subtitle tracks inside videos' files. The library reads those after a scan,
/// for videos that have no subtitle file.
/// </summary>
internal sealed class EmbeddedSpeech(VisibleSql sql, VideoCards cards)
{
    private const string Matching =
        $"""
        dialogue d JOIN files f ON f.id = d.file_id JOIN videos v ON v.id = {VideoItems.VideoOfF}
        WHERE f.library = '{VideoItems.Library}' AND f.state = 'present' AND d.vocabulary @@ @wanted::tsquery
        """;

    /// <summary>The numbers of the videos that have all the words somewhere, newest first.</summary>
    public async Task<List<int>> ListCandidatesAsync(Term[] terms) => terms is [] ? [] : await sql.ListAsync<int>(
        $"SELECT v.number FROM {Matching} GROUP BY v.number ORDER BY max(v.sort_at) DESC, v.number DESC",
        new { wanted = SearchWords.ToTsQuery(terms) });

    /// <summary>Null if the words stand together nowhere in it.</summary>
    public async Task<SaidHit?> FindInAsync(Revision revision, int number, Term[] terms, int mostPlaces)
    {
        var tracks = terms is [] ? [] : await sql.ListAsync<Track>(
            $"SELECT d.language, d.starts, d.lines, d.words FROM {Matching} AND v.number = @number ORDER BY d.language",
            new { number, wanted = SearchWords.ToTsQuery(terms) });
        foreach (var track in tracks)
        {
            var places = Transcript.PlacesIn(track.Words, terms).Take(mostPlaces + 1).ToList();
            if (places.Count > 0 && await cards.GetAsync(revision, [number]) is [var video])
            {
                return new SaidHit(video, [.. places.Take(mostPlaces).Select(track.Quote)], places.Count > mostPlaces);
            }
        }

        return null;
    }

    private sealed record Track
    {
        public string Language { get; init; } = "";

        public float[] Starts { get; init; } = [];

        public string[] Lines { get; init; } = [];

        public string Words { get; init; } = "";

        public SaidLine Quote((int First, int Last) place) =>
            new(Starts[place.First], Language, string.Join(' ', Lines[place.First..(place.Last + 1)]));
    }
}
