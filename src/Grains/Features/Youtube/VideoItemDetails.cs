using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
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
        var visibility = Visibility.Current;

        // The details name the subtitles of only one of the libraries that have the video.
        var subtitles = visibility.IsLimited
            ? [.. view.Files.Where(file => visibility.Allows(file.Path)).SelectMany(file => file.Subtitles).Distinct()]
            : details.Subtitles;
        return view with
        {
            Files = view.Files.ConvertAll(file => file with { Subtitles = subtitles }),
            Chapters = details.Chapters,
            Skips = await segments.SkipsAsync(id, view.Item.Duration),
        };
    }
}
