using Lada.Grains.Library.Media;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube;

/// <summary>What a feed tells of a video beyond its card.</summary>
[GenerateSerializer, Immutable, Alias("video-enclosure")]
internal sealed record VideoEnclosure(long Size, DateTime Date, string? Description, List<Chapter> Chapters);

[Alias("video-feed")]
internal interface IVideoFeedGrain : IGrainWithStringKey
{
    /// <summary>Changes whenever a video's card, text or file does.</summary>
    /// <param name="withTicks">Also when the caller's state does, by which a playlist can filter.</param>
    [Alias("revision")]
    Task<long> GetRevisionAsync(bool withTicks);

    /// <summary>By id. A video whose file is missing has none.</summary>
    [Alias("describe")]
    Task<Dictionary<string, VideoEnclosure>> DescribeAsync(List<string> ids);
}

[GrainType("video-feed"), StatelessWorker(2)]
internal sealed class VideoFeedGrain(VisibleSql sql, Revisions revisions) : Grain, IVideoFeedGrain
{
    public async Task<long> GetRevisionAsync(bool withTicks)
    {
        var revision = await revisions.ReadAsync();
        return withTicks ? revision.Cards + revision.OfProfile(Profiles.Current) : revision.Cards;
    }

    public async Task<Dictionary<string, VideoEnclosure>> DescribeAsync(List<string> ids)
    {
        var rows = await sql.ListAsync<(string Id, long Size, DateTime Date, string Details)>(
            $"""
            SELECT DISTINCT ON (v.id) v.id, f.size, v.sort_at, d.details
            FROM videos v JOIN video_details d USING (id)
                JOIN files f ON (f.item_id, f.path, f.state) = ({VideoItems.OfV}, v.play_path, 'present')
            WHERE v.id = ANY(@ids) AND NOT missing
            """,
            new { ids });
        return rows.ToDictionary(row => row.Id, row =>
        {
            var details = Sql.FromJson<VideoDetails>(row.Details);
            return new VideoEnclosure(row.Size, row.Date, details.Description, details.Chapters);
        });
    }
}
