using Lada.Grains.Features.Youtube;
using Lada.Web.Library.Playback;

namespace Lada.Web.Features.Youtube;

internal sealed record VideoGrid(List<VideoCard> Videos, bool ShowsChannel = true)
{
    /// <summary>The query of the list within which a card's button plays.</summary>
    public string? List { get; init; }

    public Playable Play(VideoCard video) =>
        List is null ? YoutubeUrls.Play(video) : YoutubeUrls.Play(video) with { Page = PlayUrls.Page(video.Item()) + List };
}
