using Lada.Grains.Storage;
using Orleans.Concurrency;

namespace Lada.Grains.Youtube;

/// <summary>Keyed by playlist id.</summary>
[Alias("playlist")]
internal interface IPlaylistGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such playlist.</summary>
    [Alias("page")]
    Task<PlaylistView?> GetPageAsync(VideoOrder order, Window window);
}

[GrainType("playlist"), Reentrant]
internal sealed class PlaylistGrain(Sql sql) : Grain, IPlaylistGrain
{
    private static readonly Dictionary<VideoOrder, string> Page = YoutubeSql.ForEachOrder(
        order =>
            $"""
            {YoutubeSql.PlaylistCards} WHERE p.id = @id;

            SELECT p.description, (SELECT id FROM channels WHERE id = p.channel_id) AS channel_id,
                coalesce(sum(v.duration), 0) AS duration, (count(e.video_id) - count(v.id))::integer AS not_archived
            FROM playlists p LEFT JOIN playlist_entries e ON e.playlist_id = p.id LEFT JOIN videos v ON v.id = e.video_id
            WHERE p.id = @id GROUP BY p.id;

            {YoutubeSql.VideoCards} JOIN playlist_entries e ON e.video_id = v.id WHERE e.playlist_id = @id
            ORDER BY {order} LIMIT @Limit OFFSET @Offset
            """,
        listed: "e.position, v.sort_at, v.id");

    public async Task<PlaylistView?> GetPageAsync(VideoOrder order, Window window)
    {
        var page = await sql.ReadAsync(Page[order], new { id = this.Id(), window.Offset, window.Limit }, async results =>
            await results.ReadFirstOrDefaultAsync<PlaylistCard>() is { } playlist
                ? new PlaylistView(
                    playlist,
                    await results.ReadFirstAsync<PlaylistDetails>(),
                    new Paged<VideoCard>(await results.ListAsync<VideoCard>(), playlist.VideoCount))
                : null);
        if (page is null)
        {
            DeactivateOnIdle();
        }

        return page;
    }
}
