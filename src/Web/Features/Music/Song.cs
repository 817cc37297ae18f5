using Lada.Grains.Features.Music;
using Lada.Web.Library.Roots;

namespace Lada.Web.Features.Music;

/// <summary>A track as the player's queue holds it; see music-queue.js.</summary>
internal sealed record Song(string Url, string Title, string Artist, string Album, string Page, string Cover)
{
    /// <param name="within">Its album, if that is at hand. The browser may then cache the cover.</param>
    public static Song Of(Track track, Album? within) => new(
        DataUrls.File(track.Path),
        track.Title,
        track.Artist(),
        track.Album,
        MusicUrls.Album(track.AlbumId),
        MusicUrls.Cover(track.AlbumId, within?.Stamp));
}
