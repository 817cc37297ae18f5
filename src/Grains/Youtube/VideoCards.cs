using System.Collections.Concurrent;
using Dapper;
using Lada.Grains.Playback;
using Lada.Grains.SponsorBlock;
using Lada.Grains.Storage;

namespace Lada.Grains.Youtube;

/// <summary>
/// Reads videos as lists show them. That is most of what a page costs, so each silo keeps some cards in memory for as
/// long as the table card_revisions says that nothing has changed.
/// </summary>
internal sealed class VideoCards(Sql sql, SponsorOptions sponsors)
{
    /// <summary>The statement that gives <see cref="GetAsync"/> its revision, to be sent along with another.</summary>
    public const string Revision = "SELECT coalesce(sum(revision), 0)::bigint FROM card_revisions";

    /// <summary>The rows for <see cref="Read"/>. It needs @Categories.</summary>
    public const string Rows =
        $"""
        SELECT v.number, v.id, v.title, v.channel_id, (SELECT title FROM channels WHERE id = v.channel_id) AS channel_title,
            v.published, v.duration, v.views, v.width, v.height, v.audio_only, v.missing, v.play_path, v.picture_stamp,
            (SELECT true FROM watched_videos WHERE profile = '{Profiles.Default}' AND video_id = v.id) IS NOT NULL AS watched,
            ({SegmentStore.Claims} AND video_id = v.id) AS claims
        FROM videos v
        """;

    private const string WantedRows = $"{Rows} WHERE v.number = ANY(@wanted)";

    // Some 20 MB.
    private const int MostKept = 32_000;

    // A whole list for a player is asked for once, and would leave no room for the pages' cards.
    private const int LongestKeptList = 1_000;

    private Store kept = new(revision: -1);

    public static List<(int Number, VideoCard Card)> Read(SqlMapper.GridReader results) => results.Read(
        (int number, VideoCard card, string? claims) =>
            (number, claims is null ? card : card with { Skips = SegmentStore.SkipsFrom(claims, card.Duration) }),
        splitOn: "id,claims").AsList();

    /// <summary>The cards in the order of the numbers. A number that is no longer in use has none.</summary>
    public async Task<List<VideoCard>> GetAsync(long revision, int[] numbers)
    {
        var store = kept is var known && known.Revision == revision ? known : kept = new Store(revision);
        var cards = Array.ConvertAll(numbers, store.Find);
        if (numbers.Where((_, i) => cards[i] is null).ToArray() is not [_, ..] wanted)
        {
            return [.. cards.OfType<VideoCard>()];
        }

        var rows = await sql.ReadAsync(WantedRows, new { wanted, sponsors.Categories }, results => Task.FromResult(Read(results)));
        if (numbers.Length <= LongestKeptList)
        {
            rows.ForEach(row => store.Offer(row.Number, row.Card));
        }

        var read = rows.ToDictionary();
        return [.. cards.Select((card, i) => card ?? read.GetValueOrDefault(numbers[i])).OfType<VideoCard>()];
    }

    // A full store takes no more until the next change empties it: swapping cards costs the collector more than it saves.
    private sealed class Store(long revision)
    {
        private readonly ConcurrentDictionary<int, VideoCard> cards = [];

        // The dictionary's own count takes all its locks.
        private int count;

        public long Revision => revision;

        public VideoCard? Find(int number) => cards.GetValueOrDefault(number);

        public void Offer(int number, VideoCard card)
        {
            if (count < MostKept && cards.TryAdd(number, card))
            {
                Interlocked.Increment(ref count);
            }
        }
    }
}
