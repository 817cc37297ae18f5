using Lada.Grains.SponsorBlock;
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
internal sealed class ChannelGrain(Sql sql, SegmentStore segments) : Grain, IChannelGrain
{
    private static readonly Dictionary<VideoOrder, string> Page = YoutubeSql.ForEachOrder(order =>
        $"""
        {YoutubeSql.ChannelCards} WHERE id = @id;
        SELECT description, handle, followers, duration, banner_stamp FROM channels WHERE id = @id;
        {YoutubeSql.PlaylistCards} WHERE p.channel_id = @id AND @Offset = 0 ORDER BY p.title_key, p.id;
        {YoutubeSql.CardsInOrderOf(
            $"ARRAY(SELECT number FROM videos v WHERE channel_id = @id ORDER BY {order} LIMIT @Limit OFFSET @Offset)")}
        """);

    public async Task<ChannelView?> GetPageAsync(VideoOrder order, Window window)
    {
        var page = await sql.ReadAsync(Page[order], new { id = this.Id(), window.Offset, window.Limit }, async results =>
            await results.ReadFirstOrDefaultAsync<ChannelCard>() is { } channel
                ? new ChannelView(
                    channel,
                    await results.ReadFirstAsync<ChannelDetails>(),
                    await results.ListAsync<PlaylistCard>(),
                    new Paged<VideoCard>(await results.ListAsync<VideoCard>(), channel.VideoCount))
                : null);
        if (page is null)
        {
            DeactivateOnIdle();
            return null;
        }

        return page with { Videos = await segments.AddSkipsAsync(page.Videos) };
    }
}
