using Lada.Grains.Playback;
using Lada.Grains.Storage;

namespace Lada.Grains.SponsorBlock;

/// <summary>The segments of videos, imported and fetched alike.</summary>
internal sealed class SegmentStore(Sql sql, SponsorOptions options)
{
    /// <summary>What to skip in each video. Claims compete only within a category, so the others need not be read.</summary>
    public async Task<List<List<Stretch>>> SkipsAsync(List<(string Id, double Duration)> videos)
    {
        var claims = videos.Count == 0 || options.Categories.Count == 0 ? [] : await sql.ListAsync<Segment>(
            """
            SELECT * FROM (TABLE sponsor_segments UNION ALL TABLE fetched_sponsor_segments) claims
            WHERE video_id = ANY(@ids) AND category = ANY(@categories)
            """,
            new { ids = videos.ConvertAll(video => video.Id), categories = options.Categories.ToArray() });
        var byVideo = claims.ToLookup(claim => claim.VideoId);
        return videos.ConvertAll(video => byVideo.Contains(video.Id) ? Segments.Choose(byVideo[video.Id], video.Duration) : []);
    }

    /// <summary>Keeps the API's answer for a video, in place of its earlier one.</summary>
    public Task KeepFetchedAsync(string videoId, List<Segment> segments) => sql.ExecuteAsync(
        """
        DELETE FROM fetched_sponsor_segments WHERE video_id = @videoId;
        INSERT INTO fetched_sponsor_segments SELECT * FROM json_populate_recordset(NULL::fetched_sponsor_segments, @rows::json)
        """,
        new { videoId, rows = Sql.ToJson(segments) });
}
