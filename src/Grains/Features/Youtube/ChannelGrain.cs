using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube;

/// <summary>Keyed by channel id.</summary>
[Alias("channel")]
internal interface IChannelGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such channel.</summary>
    [Alias("page")]
    Task<ChannelView?> GetPageAsync(VideoOrder order, Window window);
}

/// <summary>Keeps the order of its videos until something changes, so that a page of them mostly needs no query of its own.</summary>
[GrainType("channel"), Reentrant]
internal sealed class ChannelGrain(Sql sql, Revisions revisions, VideoCards cards) : Grain, IChannelGrain
{
    private static readonly Dictionary<VideoOrder, string> Whole = YoutubeSql.ForEachOrder(order =>
        $"""
        {YoutubeSql.ChannelCards} WHERE id = @id;
        SELECT description, handle, followers, duration, banner_stamp FROM channels WHERE id = @id;
        {YoutubeSql.PlaylistCards} WHERE p.channel_id = @id ORDER BY p.title_key, p.id;
        SELECT ARRAY(SELECT number FROM videos v WHERE channel_id = @id ORDER BY {order})
        """);

    private readonly Cache<VideoOrder, Contents> kept = new(limit: 2);

    public async Task<ChannelView?> GetPageAsync(VideoOrder order, Window window)
    {
        var (id, revision) = (this.Id(), await revisions.ReadAsync());
        var (channel, details, playlists, numbers) =
            await (order == VideoOrder.Shuffled ? ReadAsync(id, order) : kept.GetAsync(order, revision.Cards, () => ReadAsync(id, order)));
        if (channel is null || details is null)
        {
            DeactivateOnIdle();
            return null;
        }

        var videos = new Paged<VideoCard>(await cards.GetAsync(revision, window.Of(numbers)), channel.VideoCount);
        return new ChannelView(channel, details, window.Offset == 0 ? playlists : [], videos);
    }

    private Task<Contents> ReadAsync(string id, VideoOrder order) => sql.ReadAsync(Whole[order], new { id }, async results => new Contents(
        await results.ReadFirstOrDefaultAsync<ChannelCard>(),
        await results.ReadFirstOrDefaultAsync<ChannelDetails>(),
        await results.ListAsync<PlaylistCard>(),
        await results.ReadFirstAsync<int[]>()));

    private sealed record Contents(ChannelCard? Channel, ChannelDetails? Details, List<PlaylistCard> Playlists, int[] Numbers);
}
