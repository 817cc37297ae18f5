using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube;

/// <summary>Lists over the whole archive.</summary>
[Alias("youtube-library")]
internal interface ILibraryGrain : IGrainWithStringKey
{
    [Alias("videos")]
    Task<Paged<VideoCard>> ListVideosAsync(VideoOrder order, Window window);

    /// <summary>Only those that the caller has not watched.</summary>
    [Alias("unwatched")]
    Task<Paged<VideoCard>> ListUnwatchedAsync(VideoOrder order, Window window);

    /// <summary>Those of the videos that are in the archive.</summary>
    [Alias("find")]
    Task<List<VideoCard>> FindVideosAsync(List<string> ids);

    /// <summary>Where the missing videos were last seen.</summary>
    [Alias("missing")]
    Task<Paged<string>> ListMissingAsync(Window window);

    [Alias("channels")]
    Task<Paged<ChannelCard>> ListChannelsAsync(GroupOrder order, Window window);

    /// <summary>The sites that the videos are from.</summary>
    [Alias("sites")]
    Task<List<string>> ListSitesAsync();

    /// <summary>Takes the videos whose files are gone off the pages. Their items stay, so one that returns has its id and marks.</summary>
    [Alias("forget-missing")]
    Task ForgetMissingAsync();
}

[GrainType("youtube-library"), StatelessWorker(4)]
internal sealed class LibraryGrain(Sql whole, Revisions revisions, VideoOrders orders, VideoCards cards)
    : Grain, ILibraryGrain
{
    private const string VideoCount = "SELECT coalesce(sum(video_count), 0) FROM channels";

    private readonly VisibleSql sql = new(whole);

    // Both take a pass over all channels.
    private readonly VisibleCache<string, int> counts = new(limit: 1);
    private readonly VisibleCache<(GroupOrder, Window), Paged<ChannelCard>> channels = new(limit: 8);

    public async Task<Paged<VideoCard>> ListVideosAsync(VideoOrder order, Window window)
    {
        var revision = await revisions.ReadAsync();
        var numbers = await orders.PageAsync(revision, order, window);
        var page = await cards.GetAsync(revision, numbers);

        // A video gets a new number when it is read again, as a fresh download is for each of its sidecar files.
        if (page.Count < numbers.Length)
        {
            revision = await revisions.ReadAsync();
            page = await cards.GetAsync(revision, await orders.PageAsync(revision, order, window));
        }

        return new Paged<VideoCard>(page, await counts.GetAsync(VideoCount, revision.Cards, () => sql.FirstAsync<int>(VideoCount)));
    }

    public async Task<Paged<VideoCard>> ListUnwatchedAsync(VideoOrder order, Window window)
    {
        var revision = await revisions.ReadAsync();
        var numbers = await UnwatchedVideos.AmongAsync(sql, await orders.AllAsync(revision, order));
        return new Paged<VideoCard>(await cards.GetAsync(revision, window.Of(numbers)), numbers.Length);
    }

    public async Task<List<VideoCard>> FindVideosAsync(List<string> ids)
    {
        var numbers = await sql.FirstAsync<int[]>("SELECT ARRAY(SELECT number FROM videos WHERE id = ANY(@ids))", new { ids });
        return await cards.GetAsync(await revisions.ReadAsync(), numbers ?? []);
    }

    public Task<Paged<string>> ListMissingAsync(Window window) => sql.PageAsync<string>(
        """
        SELECT play_path FROM videos WHERE missing ORDER BY play_path LIMIT @Limit OFFSET @Offset;
        SELECT count(*) FROM videos WHERE missing
        """,
        window);

    public async Task<Paged<ChannelCard>> ListChannelsAsync(GroupOrder order, Window window)
    {
        const string PageAndCount = "LIMIT @Limit OFFSET @Offset; SELECT count(*) FROM channels";
        var statements = order switch
        {
            GroupOrder.Newest => $"{YoutubeSql.ChannelCards} ORDER BY newest_at DESC NULLS LAST, id {PageAndCount}",
            GroupOrder.Largest => $"{YoutubeSql.ChannelCards} ORDER BY video_count DESC, id {PageAndCount}",
            _ => $"{YoutubeSql.ChannelCards} ORDER BY title_key, id {PageAndCount}",
        };
        var revision = await revisions.ReadAsync();
        return await channels.GetAsync((order, window), revision.Cards, () => sql.PageAsync<ChannelCard>(statements, window));
    }

    public Task<List<string>> ListSitesAsync() => sql.ListAsync<string>(
        $"""
        SELECT {YoutubeSql.Site} FROM videos v WHERE {YoutubeSql.MayBeFromElsewhere}
        UNION (SELECT origin FROM videos WHERE origin = 'youtube' LIMIT 1) ORDER BY 1
        """);

    // The table lock makes a scan's batch, which may be giving one of these videos a file again, come wholly before or after.
    public Task ForgetMissingAsync() => whole.ExecuteAsync(
        $"""
        BEGIN;
        LOCK TABLE videos IN SHARE ROW EXCLUSIVE MODE;
        WITH forgotten AS (
            DELETE FROM videos WHERE missing RETURNING id, channel_id
        ), hidden AS (
            UPDATE files SET state = 'hidden' WHERE state = 'missing' AND item_id IN (SELECT {VideoItems.OfV} FROM forgotten v)
        ), details AS (
            DELETE FROM video_details WHERE id IN (SELECT id FROM forgotten)
        )
        UPDATE channels c SET (video_count, duration, newest_at) =
            (SELECT count(*), coalesce(sum(duration), 0), max(sort_at) FROM videos WHERE channel_id = c.id AND NOT missing)
        WHERE id IN (SELECT channel_id FROM forgotten);
        {YoutubeSql.DropEmptyGroups};
        {YoutubeSql.RaiseRevision};
        COMMIT
        """);
}
