using Lada.Grains.Storage;
using Orleans.Concurrency;

namespace Lada.Grains.Youtube;

/// <summary>Keyed by channel id.</summary>
[Alias("channel")]
internal interface IChannelGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such channel.</summary>
    [Alias("page")]
    Task<ChannelView?> GetPageAsync(VideoOrder order, Window window);
}

[GrainType("channel"), Reentrant]
internal sealed class ChannelGrain(Sql sql, VideoCards cards) : Grain, IChannelGrain
{
    private static readonly Dictionary<VideoOrder, string> Page = YoutubeSql.ForEachOrder(order =>
        $"""
        {YoutubeSql.ChannelCards} WHERE id = @id;
        SELECT description, handle, followers, duration, banner_stamp FROM channels WHERE id = @id;
        {YoutubeSql.PlaylistCards} WHERE p.channel_id = @id AND @Offset = 0 ORDER BY p.title_key, p.id;
        {VideoCards.Revision};
        SELECT ARRAY(SELECT number FROM videos v WHERE channel_id = @id ORDER BY {order} LIMIT @Limit OFFSET @Offset)
        """);

    public async Task<ChannelView?> GetPageAsync(VideoOrder order, Window window)
    {
        var (channel, details, playlists, revision, numbers) = await sql.ReadAsync(
            Page[order],
            new { id = this.Id(), window.Offset, window.Limit },
            async results => (
                await results.ReadFirstOrDefaultAsync<ChannelCard>(),
                await results.ReadFirstOrDefaultAsync<ChannelDetails>(),
                await results.ListAsync<PlaylistCard>(),
                await results.ReadFirstAsync<long>(),
                await results.ReadFirstAsync<int[]>()));
        if (channel is null || details is null)
        {
            DeactivateOnIdle();
            return null;
        }

        var videos = new Paged<VideoCard>(await cards.GetAsync(revision, numbers), channel.VideoCount);
        return new ChannelView(channel, details, playlists, videos);
    }
}
