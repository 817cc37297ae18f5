using Dapper;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Finds the real channel of the videos whose own files name none. The caller holds the scan's lock.</summary>
internal sealed class GuessedChannels(NpgsqlConnection database)
{
    private const string IsGuess = "v.folder_channel IS NOT NULL AND NOT v.is_channel_listed";
    private const string IsReal = "(folder IS NOT NULL OR titled_at IS NOT NULL)";

    private const string VideosBelowShows =
        $"""
        channel_folders d, LATERAL (
            SELECT item_id FROM files WHERE path > d.folder || '/' AND path < d.folder || '0' AND state = 'present'
                AND library || '' = '{VideoItems.Library}' OFFSET 0
        ) f JOIN videos v ON v.id = {VideoItems.VideoOfF}
        WHERE d.is_show
        """;

    // Each of the next four gives the ids of videos, and the channel that each belongs to.
    private const string ByListing = "SELECT unnest(@videos), @Id";

    private const string ByTitle =
        $"""
        SELECT v.id, guessed.namesake FROM (
            SELECT id, {IsReal} AS is_real,
                min(id) FILTER (WHERE {IsReal}) OVER (PARTITION BY translate(title_key, ' -_', '')) AS namesake
            FROM channels WHERE title_key <> ''
        ) guessed, LATERAL (SELECT id FROM videos v WHERE channel_id = guessed.id AND {IsGuess} OFFSET 0) v
        WHERE NOT guessed.is_real AND guessed.namesake IS NOT NULL
        """;

    // Videos that the site has removed are in no list, so they follow most of their folder.
    private const string ByNeighbours =
        $"""
        SELECT v.id, listed.channel_id FROM videos v JOIN (
            SELECT folder_channel, channel_id FROM videos own
            WHERE folder_channel <> '{VideoFolder.UnsortedId}' AND is_channel_listed GROUP BY 1, 2
            HAVING 2 * count(*) > (SELECT count(*) FROM videos WHERE folder_channel = own.folder_channel)
        ) listed USING (folder_channel)
        WHERE {IsGuess}
        """;

    private const string ByShow =
        $"""
        SELECT DISTINCT ON (v.id) v.id, d.named_id FROM {VideosBelowShows} AND d.named_id IS NOT NULL AND {IsGuess}
        ORDER BY v.id, length(d.folder) DESC
        """;

    // The date is older than any video's, so the title counts as real until an info.json has a newer one.
    private const string AddListedChannel =
        """
        INSERT INTO channels (id, title, title_key, words, titled_at)
            VALUES (@Id, @Title, @key, @words::tsvector, 'epoch')
        ON CONFLICT DO NOTHING;
        UPDATE videos SET is_channel_listed = true WHERE id = ANY(@videos)
        """;

    private const string AddShowsChannels =
        """
        INSERT INTO channels (id, title, title_key, words, titled_at)
        SELECT named_id, coalesce(title, named_id), title_key, words,
            CASE WHEN title IS NOT NULL THEN 'epoch'::timestamptz END
        FROM channel_folders WHERE is_show AND named_id IS NOT NULL ON CONFLICT DO NOTHING
        """;

    // A show that names no id is about the channel of most of its videos.
    private const string DescribeByShows =
        $"""
        UPDATE channel_folders show SET channel_id = coalesce(show.named_id, most.channel_id)
        FROM channel_folders own LEFT JOIN (
            SELECT d.folder, v.channel_id, 2 * count(*) > sum(count(*)) OVER (PARTITION BY d.folder) AS is_most
            FROM {VideosBelowShows} AND d.named_id IS NULL GROUP BY 1, 2
        ) most ON most.folder = own.folder AND most.is_most
        WHERE own.is_show AND (show.folder, show.item) = (own.folder, own.item)
            AND show.channel_id IS DISTINCT FROM coalesce(show.named_id, most.channel_id);

        UPDATE channels c SET title = d.title, title_key = d.title_key, words = d.words FROM channel_folders d
        WHERE d.channel_id = c.id AND d.is_show AND c.folder IS NULL AND c.titled_at IS NULL AND d.title <> c.title;

        UPDATE channels c SET description = d.description FROM channel_folders d
        WHERE d.channel_id = c.id AND d.is_show AND c.folder IS NULL
            AND d.description IS NOT NULL AND d.description IS DISTINCT FROM c.description
        """;

    /// <summary>For the end of a scan, when all folders have been read.</summary>
    public async Task SettleAsync()
    {
        await using var transaction = await database.BeginTransactionAsync();
        await FollowEvidenceAsync();
        await transaction.CommitAsync();
    }

    /// <summary>A check of this channel has listed these videos.</summary>
    public async Task AdoptAsync(FoundChannel channel, string[] videos)
    {
        await using var transaction = await database.BeginTransactionAsync();
        var arguments = new
        {
            channel.Id,
            channel.Title,
            key = Folding.SortKey(channel.Title),
            words = SearchWords.Of(channel.Title),
            videos,
        };
        await database.ExecuteAsync(AddListedChannel, arguments);
        await MoveAsync(ByListing, arguments);
        await FollowEvidenceAsync();
        await database.ExecuteAsync($"{YoutubeSql.DropEmptyGroups}; {YoutubeSql.RaiseRevision}");
        await transaction.CommitAsync();
    }

    // The surest comes last.
    private async Task FollowEvidenceAsync()
    {
        await database.ExecuteAsync(AddShowsChannels);
        await MoveAsync(ByTitle);
        await MoveAsync(ByNeighbours);
        await MoveAsync(ByShow);
        await database.ExecuteAsync($"{DescribeByShows}; {ChannelStore.FollowAllFolders}");
    }

    private async Task MoveAsync(string targets, object? arguments = null)
    {
        var moves = await database.QueryAsync<(string From, string To)>(
            $"""
            WITH moved AS (
                UPDATE videos v SET channel_id = target.channel
                FROM ({targets}) AS target (video, channel) JOIN videos former ON former.id = target.video
                WHERE v.id = target.video AND v.channel_id <> target.channel
                RETURNING {VideoItems.OfV} AS item, former.channel_id AS former, v.channel_id
            ), followed AS (
                UPDATE items SET parent = moved.channel_id FROM moved WHERE items.id = moved.item
            )
            SELECT DISTINCT former, channel_id FROM moved
            """,
            arguments);
        await new ChannelStore(database).RecountAsync([.. moves.SelectMany(move => new[] { move.From, move.To })]);
    }
}
