using System.Collections.Concurrent;
using Dapper;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Library.UserState;

namespace Lada.Grains.Features.Youtube;

/// <summary>
/// Reads videos as lists show them. That is most of what a page costs, so each silo keeps some cards in memory for as
/// long as the table card_revisions says that nothing has changed. They are the same for everyone, and get their ticks last.
/// A limited caller's cards may name other files, and are not kept.
/// </summary>
internal sealed class VideoCards(VisibleSql sql, SponsorOptions sponsors, WatchedItems watched)
{
    /// <summary>The rows for <see cref="Read"/>. It needs @Categories and @profile.</summary>
    public const string RowsWithTicks =
        $"""
        SELECT {Columns}, s.watched IS TRUE AS watched, coalesce(s.position, 0) AS position, {Claims}
        FROM videos v LEFT JOIN user_state s ON s.item_id = {VideoItems.OfV} AND s.profile = @profile
        """;

    private const string Columns =
        """
        v.number, v.id, v.title, v.channel_id, (SELECT title FROM channels WHERE id = v.channel_id) AS channel_title,
        v.published, v.duration, v.views, v.width, v.height, v.audio_only, v.missing, v.play_path, v.picture_stamp
        """;

    private const string Claims = $"({SegmentStore.Claims} AND video_id = v.id) AS claims";

    private const string WantedRows =
        $"SELECT {Columns}, false AS watched, 0::float8 AS position, {Claims} FROM videos v WHERE v.number = ANY(@wanted)";

    // Some 20 MB together.
    private const int MostKept = 30_000;
    private const int MostPassing = 2_000;

    // A whole list for a player is asked for once, and would leave no room for the pages' cards.
    private const int LongestKeptList = 1_000;

    private Store kept = new(Revision: -1);

    public static List<(int Number, VideoCard Card)> Read(SqlMapper.GridReader results) => results.Read(
        (int number, VideoCard card, double position, string? claims) =>
            (number, card with { Position = position, Skips = claims is null ? [] : SegmentStore.SkipsFrom(claims, card.Duration) }),
        splitOn: "id,position,claims").AsList();

    /// <summary>The cards in the order of the numbers. A number that is no longer in use has none.</summary>
    public async Task<List<VideoCard>> GetAsync(Revision revision, int[] numbers)
    {
        var profile = Profiles.Current;
        var progressOf = await watched.GetAsync(profile, revision.OfProfile(profile));
        var cards = await GetSharedAsync(revision, numbers);
        return [.. cards.OfType<KeptCard>().Select(card => card.With(progressOf(card.Item)))];
    }

    private async Task<KeptCard?[]> GetSharedAsync(Revision revision, int[] numbers)
    {
        var store = Visibility.Current.IsLimited ? new Store(revision.Cards) : kept;
        if (store.Revision != revision.Cards)
        {
            store = new Store(revision.Cards);
            kept = store;
        }

        var cards = Array.ConvertAll(numbers, store.Find);
        if (numbers.Where((_, i) => cards[i] is null).ToArray() is not [_, ..] wanted)
        {
            return cards;
        }

        var rows = await sql.ReadAsync(WantedRows, new { wanted, sponsors.Categories }, results => Task.FromResult(Read(results)));
        var read = rows.ToDictionary(row => row.Number, row => new KeptCard(row.Card));
        if (numbers.Length <= LongestKeptList)
        {
            store.Offer(read);
        }

        return [.. cards.Select((card, i) => card ?? read.GetValueOrDefault(numbers[i]))];
    }

    // Pages that are kept as HTML know their cards by reference, so the card with a tick is made only once.
    private sealed class KeptCard(VideoCard unwatched)
    {
        private VideoCard? watched;

        public string Item => unwatched.Item();

        public VideoCard With((bool Watched, double Position) progress)
        {
            if (progress.Position > 0)
            {
                return unwatched with { Watched = progress.Watched, Position = progress.Position };
            }

            return progress.Watched ? watched ??= unwatched with { Watched = true } : unwatched;
        }
    }

    // Swapping cards in and out of a large store costs the collector more than it saves. So the first ones stay until the next
    // change, and later ones pass through a small store, where they die young.
    private sealed record Store(long Revision)
    {
        private readonly Shelf lasting = new();
        private Shelf passing = new();

        public KeptCard? Find(int number) => lasting.Find(number) ?? passing.Find(number);

        public void Offer(Dictionary<int, KeptCard> cards)
        {
            if (lasting.Count < MostKept)
            {
                lasting.Add(cards);
                return;
            }

            if (passing.Count >= MostPassing)
            {
                passing = new Shelf();
            }

            passing.Add(cards);
        }
    }

    private sealed class Shelf
    {
        private readonly ConcurrentDictionary<int, KeptCard> byNumber = [];
        private int count;

        // A dictionary's own count takes all its locks.
        public int Count => count;

        public KeptCard? Find(int number) => byNumber.GetValueOrDefault(number);

        public void Add(Dictionary<int, KeptCard> cards)
        {
            foreach (var (number, card) in cards)
            {
                if (byNumber.TryAdd(number, card))
                {
                    Interlocked.Increment(ref count);
                }
            }
        }
    }
}
