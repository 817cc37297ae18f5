using Lada.Grains.Features.Music;
using Lada.Grains.Library.Items;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;

namespace Lada.Web.Features.Music;

/// <summary>Tracks for the pages that mix all kinds, and for the bar.</summary>
internal static class TrackCards
{
    public const string ListKind = "album";

    /// <param name="within">Its album, if that is at hand. The browser may then cache the cover.</param>
    public static QueueEntry SoundOf(Track track, Album? within) => new(
        track.Item,
        MusicUrls.Sound(track),
        track.Title,
        track.Artist(),
        track.Album,
        MusicUrls.Album(track.AlbumId),
        MusicUrls.Cover(track.AlbumId, within?.Stamp))
    {
        CutDuration = track.Tags.Excerpt is null ? null : track.Tags.Duration,
    };

    public static PlayItem FileOf(Track track) =>
        new(MusicUrls.Sound(track), $"{track.Artist()} – {track.Title}", track.Tags.Duration);

    public static async Task<List<ItemCard>> DescribeAsync(IMusicGrain music, List<Item> items)
    {
        var tracks = await music.FindTracksAsync(items.ConvertAll(item => item.Id));
        return [.. items.Join(tracks, item => item.Id, track => track.Item, CardOf)];
    }

    private static Playable PlayableOf(Track track) => track.Tags.Excerpt is null
        ? FolderPlaylists.Of(track.Path, isFolder: false)
        : new Playable(track.Title, PlayUrls.Page(track.Item)) { File = MusicUrls.Sound(track) };

    private static ItemCard CardOf(Item item, Track track)
    {
        var sound = SoundOf(track, within: null);
        return new ItemCard(item, track.Title, sound.Page, sound.Cover)
        {
            Within = ($"{sound.Artist} · {track.Album}", sound.Page),
            Play = PlayableOf(track) with { Title = track.Title, Page = PlayUrls.Page(item.Id) },
            Files = [FileOf(track)],
            List = $"{ListKind}:{track.AlbumId}",
            Sound = sound,
        };
    }
}
