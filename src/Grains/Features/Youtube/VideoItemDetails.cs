using Lada.Grains.Library.Items;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube;

/// <summary>A video's subtitles and chapters belong to all its files, and its skips come from SponsorBlock.</summary>
internal sealed class VideoItemDetails(Sql sql, SegmentStore segments) : IItemDetails
{
    public string Kind => ItemKinds.Video;

    public async Task<ItemView> AddAsync(ItemView view)
    {
        var id = VideoItems.VideoOf(view.Item.Id);
        if (await sql.FirstAsync<string>("SELECT details FROM video_details WHERE id = @id", new { id }) is not { } json)
        {
            return view;
        }

        var details = Sql.FromJson<VideoDetails>(json);
        return view with
        {
            Files = view.Files.ConvertAll(file => file with { Subtitles = details.Subtitles }),
            Chapters = details.Chapters,
            Skips = await segments.SkipsAsync(id, view.Item.Duration),
        };
    }
}
