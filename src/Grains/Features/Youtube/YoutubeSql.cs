namespace Lada.Grains.Features.Youtube;

/// <summary>The parts that several statements share. All are constants: no value ever becomes SQL.</summary>
internal static class YoutubeSql
{
    public const string ChannelCards = "SELECT id, title, video_count, avatar_stamp FROM channels";

    public const string PlaylistCards =
        """
        SELECT p.id, p.title, p.channel_title,
            (SELECT count(*)::integer FROM playlist_entries e JOIN videos v ON v.id = e.video_id WHERE e.playlist_id = p.id) AS video_count,
            cover.id AS cover_id, cover.picture_stamp AS cover_stamp
        FROM playlists p LEFT JOIN LATERAL (
            SELECT v.id, v.picture_stamp FROM playlist_entries e JOIN videos v ON v.id = e.video_id
            WHERE e.playlist_id = p.id ORDER BY e.position, v.sort_at, v.id LIMIT 1
        ) cover ON true
        """;

    /// <summary>Where a video is from. With no info.json, an id of YouTube's form says so.</summary>
    public const string Site =
        """
        CASE WHEN v.origin NOT LIKE 'page:%' THEN v.origin
            WHEN v.origin IS NULL AND v.id ~ '^[A-Za-z0-9_-]{11}$' THEN 'youtube'
            ELSE 'other' END
        """;

    /// <summary>Worded as the index that holds just these videos.</summary>
    public const string MayBeFromElsewhere = "origin IS DISTINCT FROM 'youtube'";

    public const string FullestFileFirst = "broken, audio_only, copy_height > 0, height DESC, copy_height DESC, size DESC, path";

    /// <summary>The main link plays the 1080p copy where there is one.</summary>
    public const string MainFileFirst = $"broken, copy_height <> 1080, {FullestFileFirst}";

    public const string PicturedFileFirst = $"picture IS NULL, {FullestFileFirst}";

    /// <summary>An order of the table channel_folders: an info.json, a tvshow.nfo, and pictures alone.</summary>
    public const string BestChannelFolderFirst = "is_show, title IS NULL, folder, item";

    public const string RaiseRevision = "UPDATE video_revision SET revision = revision + 1";

    /// <summary>Channels and playlists that have neither a video nor an info.json left.</summary>
    public const string DropEmptyGroups =
        """
        DELETE FROM channels WHERE video_count = 0 AND folder IS NULL;
        DELETE FROM playlists p WHERE folder IS NULL
            AND NOT EXISTS (SELECT FROM playlist_entries e JOIN videos v ON v.id = e.video_id WHERE e.playlist_id = p.id)
        """;

    /// <summary>One statement for each order, made once. The text passed in is an ORDER BY list over "videos v".</summary>
    /// <param name="listed">A list's own order; by default as its videos came out.</param>
    public static Dictionary<VideoOrder, string> ForEachOrder(
        Func<string, string> statement, string listed = "v.sort_at, v.number") => new()
        {
            [VideoOrder.Newest] = statement("v.sort_at DESC, v.number DESC"),
            [VideoOrder.Oldest] = statement("v.sort_at, v.number"),
            [VideoOrder.Added] = statement("v.added_at DESC, v.number DESC"),
            [VideoOrder.Popular] = statement("v.views DESC, v.number DESC"),
            [VideoOrder.Longest] = statement("v.duration DESC, v.number DESC"),
            [VideoOrder.Shortest] = statement("v.duration, v.number"),
            [VideoOrder.Title] = statement("v.title_key, v.number"),
            [VideoOrder.Shuffled] = statement("random()"),
            [VideoOrder.Listed] = statement(listed),
        };
}
