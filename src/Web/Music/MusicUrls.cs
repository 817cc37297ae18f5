using Lada.Grains.Music;
using Lada.Web.Players;

namespace Lada.Web.Music;

internal static class MusicUrls
{
    public const string Home = "/music";

    public static string Album(string id) => $"{Home}/album/{id}";

    public static string Artist(string name) => $"{Home}/artist/{Grains.Music.Album.IdOfArtist(name)}";

    public static string Cover(string album, string? stamp = null) => $"{Home}/cover/{album}{Shell.Query.QueryOf(("v", stamp))}";

    public static string Cover(Album album) => Cover(album.Id, album.Stamp);

    public static Playable Playlist(string title, string address) => new(title, address) { IsList = true };
}
