using Dapper;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Writes channels. One with no info.json of its own is known through its videos.</summary>
internal sealed class ChannelStore(NpgsqlConnection database)
{
    public Task ReplaceAsync(IReadOnlyList<ItemKey> replaced, List<FoundChannel> channels, List<FoundVideo> videos)
    {
        var described = channels.OrderBy(channel => channel.Avatar is null).DistinctBy(channel => channel.Id).Select(channel => new
        {
            channel.Id,
            channel.Title,
            TitleKey = Folding.SortKey(channel.Title),
            Words = SearchWords.Of(channel.Title, channel.Handle),
            channel.Description,
            channel.Handle,
            channel.Followers,
            channel.Avatar,
            channel.AvatarStamp,
            channel.Banner,
            channel.BannerStamp,
            channel.Folder,
            channel.Item,
        });
        var implied = videos.OrderByDescending(TitledAt).DistinctBy(video => video.Channel.Id).Select(video => new
        {
            video.Channel.Id,
            Title = video.Channel.Title ?? video.Channel.Id,
            TitleKey = Folding.SortKey(video.Channel.Title ?? video.Channel.Id),
            Words = SearchWords.Of(video.Channel.Title),
            TitledAt = TitledAt(video),
        });
        return database.ExecuteAsync(
            """
            UPDATE channels c SET folder = NULL, item = NULL, avatar = NULL, avatar_stamp = NULL, banner = NULL, banner_stamp = NULL
            FROM json_populate_recordset(NULL::channels, @keys::json) k WHERE (c.folder, c.item) = (k.folder, k.item);

            INSERT INTO channels AS c
                (id, title, title_key, words, description, handle, followers, avatar, avatar_stamp, banner, banner_stamp, folder, item)
            SELECT id, title, title_key, words, description, handle, followers, avatar, avatar_stamp, banner, banner_stamp, folder, item
            FROM json_populate_recordset(NULL::channels, @described::json)
            ON CONFLICT (id) DO UPDATE SET
                title = excluded.title, title_key = excluded.title_key, words = excluded.words,
                folder = excluded.folder, item = excluded.item,
                description = coalesce(excluded.description, c.description),
                handle = coalesce(excluded.handle, c.handle), followers = coalesce(excluded.followers, c.followers),
                avatar = coalesce(excluded.avatar, c.avatar), avatar_stamp = coalesce(excluded.avatar_stamp, c.avatar_stamp),
                banner = coalesce(excluded.banner, c.banner), banner_stamp = coalesce(excluded.banner_stamp, c.banner_stamp);

            INSERT INTO channels AS c (id, title, title_key, words, titled_at)
            SELECT id, title, title_key, words, titled_at FROM json_populate_recordset(NULL::channels, @implied::json)
            ON CONFLICT (id) DO UPDATE SET
                title = excluded.title, title_key = excluded.title_key, words = excluded.words, titled_at = excluded.titled_at
            WHERE c.folder IS NULL AND excluded.titled_at >= coalesce(c.titled_at, '-infinity')
            """,
            new { keys = Sql.ToJson(replaced), described = Sql.ToJson(described), implied = Sql.ToJson(implied) });
    }

    public Task RecountAsync(string[] ids) => database.ExecuteAsync(
        """
        UPDATE channels c SET (video_count, duration, newest_at) =
            (SELECT count(*), coalesce(sum(duration), 0), max(sort_at) FROM videos WHERE channel_id = c.id)
        WHERE id = ANY(@ids)
        """,
        new { ids });

    /// <summary>A video with no info.json, in a folder named after a known channel, belongs to that channel.</summary>
    public async Task MergeFolderChannelsAsync()
    {
        await using var transaction = await database.BeginTransactionAsync();
        var moves = await database.QueryAsync<(string From, string To)>(
            $"""
            WITH moved AS (
                UPDATE videos v SET channel_id = known.id
                FROM channels guessed, channels known
                WHERE NOT v.described AND v.channel_id = guessed.id AND guessed.folder IS NULL AND guessed.titled_at IS NULL
                    AND known.title_key = guessed.title_key AND known.title_key <> ''
                    AND (known.folder IS NOT NULL OR known.titled_at IS NOT NULL)
                RETURNING {VideoItems.OfV} AS item, guessed.id AS former, known.id
            ), followed AS (
                UPDATE items SET parent = moved.id FROM moved WHERE items.id = moved.item
            )
            SELECT DISTINCT former, id FROM moved
            """);
        await RecountAsync([.. moves.SelectMany(move => new[] { move.From, move.To })]);
        await transaction.CommitAsync();
    }

    // A folder's name is only a guess, and never replaces a title.
    private static DateTime? TitledAt(FoundVideo video) => video.Facts.Channel?.Title is null ? null : video.SortAt;
}
