using Lada.Grains.Features.Youtube;
using Lada.Grains.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube;

/// <summary>The section's results, which also say how many more there are.</summary>
internal sealed record VideoResults(SearchHits Found) : SearchResults([.. HitsOf(Found)])
{
    public override bool IsEmpty => Found.IsEmpty();

    private static IEnumerable<SearchHit> HitsOf(SearchHits found)
    {
        var channels = found.Channels.Select(channel => new SearchHit("channel", channel.Title, YoutubeUrls.Channel(channel.Id), channel));
        var playlists = found.Playlists.Select(list => new SearchHit("playlist", list.Title, YoutubeUrls.Playlist(list.Id), list));
        var videos = found.Videos.Items.Select(video => HitOf(video, options: null));
        var said = found.Said.Items.Select(hit =>
            HitOf(hit.Video, new PlayOptions(Math.Floor(hit.Lines[0].Start))) with { Kind = "moment", Card = hit });
        return channels.Concat(playlists).Concat(videos).Concat(said);
    }

    private static SearchHit HitOf(VideoCard video, PlayOptions? options) =>
        new(ItemKinds.Video, video.Title, YoutubeUrls.Video(video.Id, options), video) { Within = video.ChannelTitle, Item = video.Item() };
}
