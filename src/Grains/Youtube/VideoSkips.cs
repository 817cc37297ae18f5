using Lada.Grains.SponsorBlock;
using Lada.Grains.Storage;

namespace Lada.Grains.Youtube;

internal static class VideoSkips
{
    public static async Task<List<VideoCard>> AddSkipsAsync(this SegmentStore segments, List<VideoCard> videos)
    {
        var skips = await segments.SkipsAsync(videos.ConvertAll(video => (video.Id, video.Duration)));
        return [.. videos.Zip(skips, (video, its) => its.Count == 0 ? video : video with { Skips = its })];
    }

    public static async Task<Paged<VideoCard>> AddSkipsAsync(this SegmentStore segments, Paged<VideoCard> page) =>
        page with { Items = await segments.AddSkipsAsync(page.Items) };
}
