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
    /// <summary>Gives each channel the info.json and the pictures of its folders.</summary>
    public const string FollowAllFolders =
        $"""
        UPDATE channels c SET folder = info.folder, item = info.item, avatar = face.avatar,
            avatar_stamp = face.avatar_stamp, banner = top.banner, banner_stamp = top.banner_stamp
        FROM channels own
            LEFT JOIN LATERAL (
                SELECT * FROM channel_folders WHERE channel_id = own.id AND NOT is_show
                ORDER BY avatar IS NULL, folder, item LIMIT 1) info ON true
            LEFT JOIN LATERAL (
                SELECT * FROM channel_folders WHERE channel_id = own.id AND avatar IS NOT NULL
                ORDER BY {YoutubeSql.BestChannelFolderFirst} LIMIT 1) face ON true
            LEFT JOIN LATERAL (
                SELECT * FROM channel_folders WHERE channel_id = own.id AND banner IS NOT NULL
                ORDER BY {YoutubeSql.BestChannelFolderFirst} LIMIT 1) top ON true
        WHERE c.id = own.id
            AND (c.folder, c.item, c.avatar, c.avatar_stamp, c.banner, c.banner_stamp)
            IS DISTINCT FROM (info.folder, info.item, face.avatar, face.avatar_stamp, top.banner, top.banner_stamp)
        """;

    private const string FollowFolders = $"{FollowAllFolders} AND own.id = ANY(@ids)";

    private const string ReplaceFolders =
        """
        DELETE FROM channel_folders d USING json_populate_recordset(NULL::channel_folders, @keys::json) k
        WHERE (d.folder, d.item) = (k.folder, k.item) RETURNING d.channel_id;
        INSERT INTO channel_folders SELECT * FROM json_populate_recordset(NULL::channel_folders, @folders::json)
        ON CONFLICT DO NOTHING
        """;

    private const string WriteDescribed =
        """
        INSERT INTO channels AS c (id, title, title_key, words, description, handle, followers)
        SELECT id, title, title_key, words, description, handle, followers
        FROM json_populate_recordset(NULL::channels, @described::json)
        ON CONFLICT (id) DO UPDATE SET
            title = excluded.title, title_key = excluded.title_key, words = excluded.words,
            description = coalesce(excluded.description, c.description),
            handle = coalesce(excluded.handle, c.handle), followers = coalesce(excluded.followers, c.followers)
        """;

    // A guess that no video goes by, because their real channel is known, gets no row.
    private const string WriteImplied =
        """
        INSERT INTO channels AS c (id, title, title_key, words, description, titled_at)
        SELECT id, title, title_key, words, description, titled_at
        FROM json_populate_recordset(NULL::channels, @implied::json) implied,
            LATERAL (SELECT FROM videos WHERE channel_id = implied.id LIMIT 1) used
        ON CONFLICT (id) DO UPDATE SET
            title = excluded.title, title_key = excluded.title_key, words = excluded.words,
            description = coalesce(excluded.description, c.description), titled_at = excluded.titled_at
        WHERE c.folder IS NULL
            AND (excluded.titled_at >= coalesce(c.titled_at, '-infinity') OR (c.titled_at IS NULL AND c.title = c.id))
        """;

    public async Task ReplaceAsync(IReadOnlyList<ItemKey> replaced, List<Findings> findings, List<FoundVideo> videos)
    {
        var channels = findings.Select(finding => finding.Channel).OfType<FoundChannel>().ToList();
        var shows = findings.Select(finding => finding.Show).OfType<FoundShow>();
        var keys = replaced.Concat(channels.Select(channel => new ItemKey(channel.Folder!, channel.Item!)));
        var folders = channels.Select(FolderRowOf).Concat(shows.Select(FolderRowOf));
        var formers = await database.QueryAsync<string?>(
            ReplaceFolders, new { keys = Sql.ToJson(keys), folders = Sql.ToJson(folders) });

        var described = channels.OrderBy(channel => channel.Avatar is null).DistinctBy(channel => channel.Id).Select(channel => new
        {
            channel.Id,
            channel.Title,
            TitleKey = Folding.SortKey(channel.Title),
            Words = SearchWords.Of(channel.Title, channel.Handle),
            channel.Description,
            channel.Handle,
            channel.Followers,
        });
        var bestTitledFirst = videos.OrderByDescending(video => (TitledAt(video), video.Facts.ChannelName is not null));
        var implied = bestTitledFirst.DistinctBy(video => video.Channel.Id).Select(video => new
        {
            video.Channel.Id,
            Title = video.Channel.Title ?? video.Channel.Id,
            TitleKey = Folding.SortKey(video.Channel.Title ?? video.Channel.Id),
            Words = SearchWords.Of(video.Channel.Title),
            video.Channel.Description,
            TitledAt = TitledAt(video),
        });
        await database.ExecuteAsync($"{WriteDescribed}; {FollowFolders}; {WriteImplied}", new
        {
            described = Sql.ToJson(described),
            ids = formers.OfType<string>().Union(channels.Select(channel => channel.Id)).ToArray(),
            implied = Sql.ToJson(implied),
        });
    }

    public Task RecountAsync(string[] ids) => database.ExecuteAsync(
        """
        UPDATE channels c SET (video_count, duration, newest_at) =
            (SELECT count(*), coalesce(sum(duration), 0), max(sort_at) FROM videos WHERE channel_id = c.id)
        WHERE id = ANY(@ids)
        """,
        new { ids });

    private static object FolderRowOf(FoundChannel channel) => new
    {
        channel.Folder,
        channel.Item,
        IsShow = false,
        NamedId = channel.Id,
        ChannelId = channel.Id,
        channel.Avatar,
        channel.AvatarStamp,
        channel.Banner,
        channel.BannerStamp,
    };

    private static object FolderRowOf(FoundShow show) => new
    {
        show.Folder,
        Item = ShowFolder.ItemName,
        IsShow = true,
        NamedId = show.ChannelId,
        show.Title,
        TitleKey = Folding.SortKey(show.Title ?? ""),
        Words = SearchWords.Of(show.Title),
        show.Description,
        show.Avatar,
        show.AvatarStamp,
        show.Banner,
        show.BannerStamp,
    };

    // A folder's name is only a guess, and never replaces a title.
    private static DateTime? TitledAt(FoundVideo video) => video.Facts.Channel?.Title is null ? null : video.SortAt;
}
