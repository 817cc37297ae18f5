using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Upstream;

/// <summary>Chooses the few archived videos that a check asks the site about, because its list leaves them in doubt.</summary>
internal sealed class DoubtedVideos(ArchivedVideos archived, Sql sql)
{
    public const int MostPerCheck = 5;

    private const string MonthAgo = "now() - interval '30 days'";

    // One that has left the list may be only unlisted. One that is listed although it was gone may be back, and comes first.
    private const string Due =
        $"""
        SELECT v.id, removal_time(d.details) IS NOT NULL
        FROM listed_videos s LEFT JOIN upstream_items u USING (item_id)
            JOIN videos v ON v.id = {VideoItems.VideoOfS} AND NOT v.missing
            JOIN video_details d ON d.id = v.id
        WHERE s.source = @source AND (s.asked_at IS NULL OR s.asked_at < {MonthAgo}) AND (
            (s.state = 'absent' AND (u.item_id IS NULL OR (NOT u.is_gone AND u.checked_at < {MonthAgo})))
            OR (s.state = 'listed' AND (u.is_gone OR u.is_refused)))
        ORDER BY s.asked_at NULLS FIRST, s.state = 'absent', v.id LIMIT @MostPerCheck
        """;

    /// <summary>The same videos are chosen until the site has answered, so questions do not pile up while it blocks Lada.</summary>
    public async Task<List<JobRequest>> RequestsAsync(string source)
    {
        var requests = new List<JobRequest>();
        foreach (var (id, hasRemovalNote) in await sql.ListAsync<(string, bool)>(Due, new { source, MostPerCheck }))
        {
            if (await archived.ListAsync(channel: null, id) is not [var video])
            {
                // Its files name no address to ask, and it must not keep the others waiting.
                await NoteAskedAsync(id);
                continue;
            }

            // Only a refresh takes the note out of the video's files.
            var request = hasRemovalNote ? RefreshDownload.Request(video.Place, JobCategory.Extra) : UpstreamLookup.Request(video.Place);
            requests.Add(request with { IsWorthAnotherTry = true });
        }

        return requests;
    }

    public Task NoteAskedAsync(string video) =>
        sql.ExecuteAsync(
            $"{UpstreamStore.Lock}; UPDATE listed_videos SET asked_at = now() WHERE item_id = @item",
            new { item = VideoItems.ItemOf(video) });
}
