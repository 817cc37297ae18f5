using Lada.Grains.Features.Music;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Music;

internal static class MusicUrls
{
    public const string Home = "/music";

    public static string Album(string id) => $"{Home}/album/{id}";

    public static string Artist(string name) => $"{Home}/artist/{Grains.Features.Music.Album.IdOfArtist(name)}";

    public static string Genre(string name) => $"{Home}/genre/{Grains.Features.Music.Genre.IdOf(name)}";

    /// <summary>Its file, or for a cue sheet's track that part of it.</summary>
    public static string Sound(Track track) =>
        track.Tags.Excerpt is null ? DataUrls.File(track.Path) : $"{PlayUrls.Page(track.Item)}/track.flac";

    public static string Cover(string album, string? stamp = null) => $"{Home}/cover/{album}{Query.QueryOf(("v", stamp))}";

    public static string Cover(Album album) => Cover(album.Id, album.Stamp);

    /// <summary>Where the player gets all tracks of an album or an artist; null if one page shows them all.</summary>
    public static string? Songs(string address, Paging paging) => paging.Pages > 1 ? $"{address}/songs" : null;

    public static Playable Playlist(string title, string address) => new(title, address) { IsList = true };
}
