using Dapper;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube;

/// <summary>
/// Runs queries over the part of the archive that the caller may see. For a limited caller, each query gets a WITH
/// clause whose files, videos, channels and playlists stand in for the tables of those names. So no query needs a
/// condition of its own, and counts and covers come out right. PostgreSQL computes only the columns that a query uses.
/// </summary>
internal sealed class VisibleSql(Sql sql)
{
    private const string OwnFiles = $"FROM files WHERE item_id = {VideoItems.OfV} ORDER BY state <> 'present'";
    private const string OwnVideos = "FROM videos WHERE channel_id = c.id";

    public Task<List<T>> ListAsync<T>(string query, object? arguments = null)
    {
        var limited = Limit(query, arguments);
        return sql.ListAsync<T>(limited.Queries, limited.Arguments);
    }

    public Task<T?> FirstAsync<T>(string query, object? arguments = null)
    {
        var limited = Limit(query, arguments);
        return sql.FirstAsync<T>(limited.Queries, limited.Arguments);
    }

    public Task<T> ReadAsync<T>(string queries, object? arguments, Func<SqlMapper.GridReader, Task<T>> read)
    {
        var limited = Limit(queries, arguments);
        return sql.ReadAsync(limited.Queries, limited.Arguments, read);
    }

    public Task<Paged<T>> PageAsync<T>(string queries, object arguments)
    {
        var limited = Limit(queries, arguments);
        return sql.PageAsync<T>(limited.Queries, limited.Arguments!);
    }

    /// <param name="queries">Each begins with SELECT, and has no semicolon inside it.</param>
    private static (string Queries, object? Arguments) Limit(string queries, object? arguments)
    {
        var visibility = Visibility.Current;
        if (!visibility.IsLimited)
        {
            return (queries, arguments);
        }

        var extended = new DynamicParameters(arguments);
        extended.AddDynamicParams(new { visibility.Visible });
        var tables = TablesFor(visibility);
        return (string.Join(';', queries.Split(';').Select(query => $"{tables} {query}")), extended);
    }

    // A video or a channel can be in two libraries, so its files and pictures are chosen among the visible ones.
    private static string TablesFor(Visibility visibility)
    {
        var folders = $"FROM channel_folders WHERE channel_id = c.id AND {visibility.Condition("folder")}";
        var avatar = $"{folders} AND avatar IS NOT NULL ORDER BY {YoutubeSql.BestChannelFolderFirst} LIMIT 1";
        var banner = $"{folders} AND banner IS NOT NULL ORDER BY {YoutubeSql.BestChannelFolderFirst} LIMIT 1";
        return
            $"""
            WITH files AS NOT MATERIALIZED (
                SELECT * FROM files WHERE {FileRow.IsListed} AND {visibility.Condition("path")}
            ), videos AS NOT MATERIALIZED (
                SELECT id, number, origin, channel_id, folder_channel, title, title_key, published, sort_at, added_at,
                    duration, views, width, height, audio_only,
                    (SELECT state <> 'present' {OwnFiles} LIMIT 1) AS missing,
                    (SELECT path {OwnFiles}, {YoutubeSql.MainFileFirst} LIMIT 1) AS play_path,
                    (SELECT picture_stamp {OwnFiles}, {YoutubeSql.PicturedFileFirst} LIMIT 1) AS picture_stamp
                FROM videos v WHERE EXISTS (SELECT FROM files WHERE item_id = {VideoItems.OfV})
            ), channels AS NOT MATERIALIZED (
                SELECT id, title, title_key, words, description, handle, followers,
                    (SELECT avatar {avatar}) AS avatar, (SELECT avatar_stamp {avatar}) AS avatar_stamp,
                    (SELECT banner {banner}) AS banner, (SELECT banner_stamp {banner}) AS banner_stamp,
                    (SELECT count(*)::integer {OwnVideos}) AS video_count,
                    (SELECT sum(duration) {OwnVideos}) AS duration,
                    (SELECT max(sort_at) {OwnVideos}) AS newest_at
                FROM channels c WHERE EXISTS (SELECT {OwnVideos})
            ), playlists AS NOT MATERIALIZED (
                SELECT id, title, title_key, words, description, channel_id,
                    (SELECT p.channel_title FROM channels WHERE id = p.channel_id) AS channel_title
                FROM playlists p WHERE EXISTS (
                    SELECT FROM playlist_entries e JOIN videos v ON v.id = e.video_id WHERE e.playlist_id = p.id)
            )
            """;
    }
}
