using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube;

/// <summary>Looks up single videos. A stateless worker, as an activation for each of a million videos would only cost memory.</summary>
[Alias("youtube-video")]
internal interface IVideoGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such video. An id that a video has once had gives that video.</summary>
    [Alias("page")]
    Task<VideoView?> GetPageAsync(string id);

    /// <summary>Also for a video that no scan has seen, and whose length is unknown.</summary>
    [Alias("skips")]
    Task<List<TimeRange>> GetSkipsAsync(string id);
}

[GrainType("youtube-video"), StatelessWorker(4)]
internal sealed class VideoGrain(VisibleSql sql, SponsorOptions sponsors, SegmentStore segments) : Grain, IVideoGrain
{
    private const string Page =
        $"""
        {VideoCards.RowsWithTicks} WHERE v.number = ANY(ARRAY(
            SELECT near.number FROM videos this, LATERAL (
                (SELECT number FROM videos WHERE channel_id = this.channel_id AND (sort_at, number) > (this.sort_at, this.number)
                    ORDER BY sort_at, number LIMIT 4)
                UNION ALL
                (SELECT number FROM videos WHERE channel_id = this.channel_id AND (sort_at, number) <= (this.sort_at, this.number)
                    ORDER BY sort_at DESC, number DESC LIMIT 7)
            ) near WHERE this.id = @id))
        ORDER BY v.sort_at DESC, v.number DESC;
        SELECT details FROM video_details WHERE id = @id;
        SELECT path, size, width, height, audio_only, copy_height, {CommentFiles.AreNoted} AS has_comments FROM files
        WHERE item_id = @item AND state = 'present' ORDER BY {YoutubeSql.FullestFileFirst};
        {YoutubeSql.ChannelCards} WHERE id = (SELECT channel_id FROM videos WHERE id = @id);
        {YoutubeSql.PlaylistCards}
        WHERE p.id = ANY(ARRAY(SELECT playlist_id FROM playlist_entries WHERE video_id = @id LIMIT 4)) ORDER BY p.title_key;
        SELECT EXISTS (SELECT FROM user_state WHERE (item_id, profile) = (@item, @profile) AND favorite);
        SELECT EXISTS (SELECT FROM upstream_items WHERE item_id = @item AND is_gone)
        """;

    public async Task<VideoView?> GetPageAsync(string id)
    {
        if (await ReadPageAsync(id) is { } page)
        {
            return page;
        }

        var current = await sql.FirstAsync<string>(
            $"SELECT {VideoItems.CurrentIdOfAsked} FROM (SELECT @id) AS asked (id)", new { id });
        return current == id ? null : await ReadPageAsync(current!);
    }

    public async Task<List<TimeRange>> GetSkipsAsync(string id) =>
        await segments.SkipsAsync(
            id, await sql.FirstAsync<double>("SELECT duration FROM videos WHERE id = @id", new { id }));

    private async Task<VideoView?> ReadPageAsync(string id)
    {
        var arguments = new { id, item = VideoItems.ItemOf(id), sponsors.Categories, profile = Profiles.Current };
        var page = await sql.ReadAsync(Page, arguments, async results =>
            VideoCards.Read(results).ConvertAll(row => row.Card) is var nearby && nearby.Find(card => card.Id == id) is { } video
                ? new VideoView(
                    video,
                    Sql.FromJson<VideoDetails>(await results.ReadFirstAsync<string>()),
                    Description: [],
                    await results.ListAsync<VideoFile>(),
                    await results.ReadFirstAsync<ChannelCard>(),
                    await results.ListAsync<PlaylistCard>(),
                    nearby.FindAll(card => card.Id != id))
                {
                    IsFavorite = await results.ReadFirstAsync<bool>(),
                    IsOnlyHere = await results.ReadFirstAsync<bool>(),
                    Next = nearby.SkipWhile(card => card.Id != id).Skip(1).FirstOrDefault(card => !card.Missing),
                }
                : null);
        return page is null
            ? null
            : await MarkArchivedAsync(page with { Description = Descriptions.Split(page.Details.Description, page.Video.Duration) });
    }

    // Looked up on each visit, so that a link turns local as soon as its target arrives.
    private async Task<VideoView> MarkArchivedAsync(VideoView page)
    {
        var links = page.Description.Select(part => part.Link).Concat(page.Details.Cards.SelectMany(card => card.Links));
        var ids = links.Select(link => link?.Id).OfType<string>().Distinct().ToArray();
        if (ids.Length == 0)
        {
            return page;
        }

        var archived = await sql.ListAsync<(LinkKind Kind, string Id)>(
            """
            SELECT @Video, id FROM videos WHERE id = ANY(@ids) AND NOT missing
            UNION ALL SELECT @Channel, id FROM channels WHERE id = ANY(@ids)
            UNION ALL SELECT @Playlist, id FROM playlists WHERE id = ANY(@ids)
            """,
            new { ids, LinkKind.Video, LinkKind.Channel, LinkKind.Playlist });
        return page with
        {
            Description = page.Description.ConvertAll(part => part with { IsArchived = IsArchived(part.Link) }),
            Details = page.Details with
            {
                Cards = page.Details.Cards.ConvertAll(card => card with { Local = card.Links.Find(IsArchived) }),
            },
        };

        bool IsArchived(YoutubeLink? link) => link is not null && archived.Contains((link.Kind, link.Id));
    }
}
