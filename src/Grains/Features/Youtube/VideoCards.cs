using System.Collections.Concurrent;
using Dapper;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube;

/// <summary>
/// Reads videos as lists show them. That is most of what a page costs, so each silo keeps some cards in memory for as
/// long as the table card_revisions says that nothing has changed.
/// </summary>
internal sealed class VideoCards(Sql sql, SponsorOptions sponsors)
{
    /// <summary>The rows for <see cref="Read"/>. It needs @Categories and @profile.</summary>
    public const string Rows =
        $"""
        SELECT v.number, v.id, v.title, v.channel_id, (SELECT title FROM channels WHERE id = v.channel_id) AS channel_title,
            v.published, v.duration, v.views, v.width, v.height, v.audio_only, v.missing, v.play_path, v.picture_stamp,
            (SELECT true FROM watched_videos WHERE profile = @profile AND video_id = v.id) IS NOT NULL AS watched,
            ({SegmentStore.Claims} AND video_id = v.id) AS claims
        FROM videos v
        """;

    private const string WantedRows = $"{Rows} WHERE v.number = ANY(@wanted)";

    // Some 20 MB together.
    private const int MostKept = 30_000;
    private const int MostPassing = 2_000;

    // A whole list for a player is asked for once, and would leave no room for the pages' cards.
    private const int LongestKeptList = 1_000;

    private Store kept = new(Revision: -1);

    public static List<(int Number, VideoCard Card)> Read(SqlMapper.GridReader results) => results.Read(
        (int number, VideoCard card, string? claims) =>
            (number, claims is null ? card : card with { Skips = SegmentStore.SkipsFrom(claims, card.Duration) }),
        splitOn: "id,claims").AsList();

    /// <summary>The cards in the order of the numbers. A number that is no longer in use has none.</summary>
    public async Task<List<VideoCard>> GetAsync(Revision revision, int[] numbers)
    {
        var store = kept is var known && known.Revision == revision.Cards ? known : kept = new Store(revision.Cards);
        var profile = Profiles.Current;
        var cards = store.Find(profile, numbers);
        if (numbers.Where((_, i) => cards[i] is null).ToArray() is not [_, ..] wanted)
        {
            return [.. cards.OfType<VideoCard>()];
        }

        var arguments = new { wanted, sponsors.Categories, profile };
        var rows = await sql.ReadAsync(WantedRows, arguments, results => Task.FromResult(Read(results)));
        if (numbers.Length <= LongestKeptList)
        {
            store.Offer(profile, rows);
        }

        var read = rows.ToDictionary();
        return [.. cards.Select((card, i) => card ?? read.GetValueOrDefault(numbers[i])).OfType<VideoCard>()];
    }

    // Swapping cards in and out of a large store costs the collector more than it saves. So the first ones stay until the next
    // change, and later ones pass through a small store, where they die young.
    private sealed record Store(long Revision)
    {
        private readonly Shelf lasting = new();
        private Shelf passing = new();

        public VideoCard?[] Find(string profile, int[] numbers)
        {
            var (first, second) = (lasting.Of(profile), passing.Of(profile));
            return Array.ConvertAll(numbers, number => first.GetValueOrDefault(number) ?? second.GetValueOrDefault(number));
        }

        public void Offer(string profile, List<(int Number, VideoCard Card)> rows) =>
            (lasting.Count < MostKept ? lasting : passing.Count < MostPassing ? passing : passing = new Shelf()).Add(profile, rows);
    }

    private sealed class Shelf
    {
        private readonly ConcurrentDictionary<string, ConcurrentDictionary<int, VideoCard>> byProfile = [];
        private int count;

        // A dictionary's own count takes all its locks.
        public int Count => count;

        public ConcurrentDictionary<int, VideoCard> Of(string profile) => byProfile.GetOrAdd(profile, _ => []);

        public void Add(string profile, List<(int Number, VideoCard Card)> rows)
        {
            var cards = Of(profile);
            Interlocked.Add(ref count, rows.Count(row => cards.TryAdd(row.Number, row.Card)));
        }
    }
}
