using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube;

/// <summary>Keyed by channel id.</summary>
[Alias("channel")]
internal interface IChannelGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such channel.</summary>
    [Alias("page"), AlwaysInterleave]
    Task<ChannelView?> GetPageAsync(VideoOrder order, Window window, bool onlyUnwatched = false);

    /// <summary>A check of this source has found the channel on its site.</summary>
    [Alias("note-seen"), Repeatable]
    Task NoteSeenAsync(string source);

    /// <summary>Takes in the sources whose address names this channel, and which no check has led here yet.</summary>
    /// <param name="handle">As in "@name"; null if it has none.</param>
    /// <returns>The ids of all its sources.</returns>
    [Alias("adopt-sources"), Repeatable]
    Task<List<string>> AdoptSourcesAsync(string? handle);
}

/// <summary>
/// Knows which sources follow the channel. It also keeps the order of its videos until something changes, so that a page of them
/// mostly needs no query of its own.
/// </summary>
[GrainType("channel")]
internal sealed class ChannelGrain(
    [PersistentState("channel")] IPersistentState<ChannelState> stored,
    VisibleSql sql,
    Revisions revisions,
    VideoCards cards,
    TimeProvider time) : Grain, IChannelGrain
{
    private static readonly Dictionary<VideoOrder, string> Whole = YoutubeSql.ForEachOrder(order =>
        $"""
        {YoutubeSql.ChannelCards} WHERE id = @id;
        SELECT description, handle, followers, duration, banner_stamp FROM channels WHERE id = @id;
        {YoutubeSql.PlaylistCards} WHERE p.channel_id = @id ORDER BY p.title_key, p.id;
        SELECT ARRAY(SELECT number FROM videos v WHERE channel_id = @id ORDER BY {order})
        """);

    private readonly VisibleCache<VideoOrder, Contents> kept = new(limit: 2);

    public async Task<ChannelView?> GetPageAsync(VideoOrder order, Window window, bool onlyUnwatched)
    {
        var id = this.Id();
        var revision = await revisions.ReadAsync();
        var reading = order == VideoOrder.Shuffled
            ? ReadAsync(id, order)
            : kept.GetAsync(order, revision.Cards, () => ReadAsync(id, order));
        var (channel, details, playlists, numbers) = await reading;
        if (channel is null || details is null)
        {
            if (!Visibility.Current.IsLimited)
            {
                DeactivateOnIdle();
            }

            return null;
        }

        var listed = onlyUnwatched ? await UnwatchedVideos.AmongAsync(sql, numbers) : numbers;
        var total = onlyUnwatched ? listed.Length : channel.VideoCount;
        var videos = new Paged<VideoCard>(await cards.GetAsync(revision, window.Of(listed)), total);
        var sources = await ListSourcesAsync();
        var subscription = new ChannelSubscription(
            IsSubscribed: sources.Count > 0, IsPaused: sources.TrueForAll(source => source.IsPaused), stored.State.LastSeenAt);
        return new ChannelView(channel, details, window.Offset == 0 ? playlists : [], videos) { Subscription = subscription };
    }

    public async Task NoteSeenAsync(string source)
    {
        var sources = await LinksWithAsync([source]);
        await stored.SaveAsync(stored.State with { Sources = sources, LastSeenAt = time.GetUtcNow() });
    }

    public async Task<List<string>> AdoptSourcesAsync(string? handle)
    {
        var addresses = await GrainFactory.Get<ISourceListGrain>().AddressesAsync(YoutubeSource.Kind);
        var naming = addresses.Where(source => YoutubeLink.NamesChannel(new Uri(source.Value), this.Id(), handle));
        var sources = await LinksWithAsync(naming.Select(source => source.Key));
        if (!sources.ToHashSet().SetEquals(stored.State.Sources))
        {
            await stored.SaveAsync(stored.State with { Sources = sources });
        }

        return [.. sources.Keys];
    }

    // A new login in the address is no new address.
    private static string DigestOfAddress(Source source) => Digest.Of(Secrets.WithoutLogin(source.Settings.Url));

    /// <summary>The stored sources that still exist at the address that led here.</summary>
    private async Task<List<Source>> ListSourcesAsync()
    {
        var links = stored.State.Sources;
        var sources = await FindAllAsync(links.Keys);
        return sources.FindAll(source => DigestOfAddress(source) == links[source.Id]);
    }

    private async Task<Dictionary<string, string>> LinksWithAsync(IEnumerable<string> added)
    {
        List<Source> sources = [.. await ListSourcesAsync(), .. await FindAllAsync(added)];
        return sources.DistinctBy(source => source.Id).ToDictionary(source => source.Id, DigestOfAddress);
    }

    private async Task<List<Source>> FindAllAsync(IEnumerable<string> ids)
    {
        var sources = await Task.WhenAll(ids.Select(id => GrainFactory.Get<ISourceGrain>(id).GetAsync()));
        return [.. sources.OfType<Source>()];
    }

    private Task<Contents> ReadAsync(string id, VideoOrder order) => sql.ReadAsync(Whole[order], new { id }, async results => new Contents(
        await results.ReadFirstOrDefaultAsync<ChannelCard>(),
        await results.ReadFirstOrDefaultAsync<ChannelDetails>(),
        await results.ListAsync<PlaylistCard>(),
        await results.ReadFirstAsync<int[]>()));

    private sealed record Contents(ChannelCard? Channel, ChannelDetails? Details, List<PlaylistCard> Playlists, int[] Numbers);
}
