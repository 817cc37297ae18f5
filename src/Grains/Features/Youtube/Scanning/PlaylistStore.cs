using Dapper;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>
/// Writes playlists. yt-dlp usually leaves the entries out of a playlist's info.json, so the videos that name
/// the playlist count too; where both speak, the playlist's own order wins.
/// </summary>
internal sealed class PlaylistStore(NpgsqlConnection database)
{
    private const int EntriesPerStatement = 10_000;

    public async Task ReplaceAsync(IReadOnlyList<ItemKey> replaced, List<FoundPlaylist> described, List<FoundVideo> videos)
    {
        var implied = videos
            .Where(video => video.Facts.Playlist is not null)
            .Select(video => video.Facts.Playlist! with { Entries = [(video.Id, video.Facts.Playlist.Entries[0].Position)] });
        var all = described.Concat(implied).ToList();
        var playlists = all.DistinctBy(playlist => playlist.Id).Select(playlist => new
        {
            playlist.Id,
            playlist.Title,
            TitleKey = Folding.SortKey(playlist.Title),
            Words = SearchWords.Of(playlist.Title),
            playlist.Description,
            ChannelId = playlist.Channel?.Id,
            ChannelTitle = playlist.Channel?.Title,
            playlist.Folder,
            playlist.Item,
        });
        var entries = all
            .SelectMany(playlist => playlist.Entries.Select(entry =>
                new { PlaylistId = playlist.Id, entry.VideoId, entry.Position, Listed = playlist.Folder is not null }))
            .DistinctBy(entry => (entry.PlaylistId, entry.VideoId));
        await database.ExecuteAsync(
            """
            UPDATE playlists p SET folder = NULL, item = NULL
            FROM json_populate_recordset(NULL::playlists, @keys::json) k WHERE (p.folder, p.item) = (k.folder, k.item);

            INSERT INTO playlists AS p SELECT * FROM json_populate_recordset(NULL::playlists, @playlists::json)
            ON CONFLICT (id) DO UPDATE SET
                title = excluded.title, title_key = excluded.title_key, words = excluded.words,
                folder = excluded.folder, item = excluded.item,
                description = coalesce(excluded.description, p.description),
                channel_id = coalesce(excluded.channel_id, p.channel_id), channel_title = coalesce(excluded.channel_title, p.channel_title)
            WHERE excluded.folder IS NOT NULL OR p.folder IS NULL;

            DELETE FROM playlist_entries WHERE listed AND playlist_id = ANY(@relisted)
            """,
            new
            {
                keys = Sql.ToJson(replaced),
                playlists = Sql.ToJson(playlists),
                relisted = described.Where(playlist => playlist.Entries.Count > 0).Select(playlist => playlist.Id).ToArray(),
            });
        foreach (var some in entries.Chunk(EntriesPerStatement))
        {
            await database.ExecuteAsync(
                """
                INSERT INTO playlist_entries AS e
                SELECT * FROM json_populate_recordset(NULL::playlist_entries, @entries::json)
                ON CONFLICT (playlist_id, video_id) DO UPDATE SET position = excluded.position, listed = excluded.listed
                WHERE excluded.listed OR NOT e.listed
                """,
                new { entries = Sql.ToJson(some) });
        }
    }
}
