using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Text;

namespace Lada.Web.Features.Youtube;

internal static class PlaylistKinds
{
    /// <summary>"3 videos", or "5 items" if it holds more than videos.</summary>
    public static string Count(PlaylistCard playlist) =>
        Prose.Count(playlist.VideoCount + playlist.OtherCount, playlist.OtherCount > 0 ? "item" : "video");

    /// <summary>Null for an imported one.</summary>
    public static string? Visibility(PlaylistCard playlist) => playlist switch
    {
        { Kind: null } or { Id: OwnPlaylist.NotFromYoutubeId } => null,
        { IsPrivate: true } => "private",
        _ => "shared",
    };

    /// <param name="kind">Null for an imported playlist.</param>
    public static string Name(PlaylistKind? kind) => kind switch
    {
        PlaylistKind.Picked => "Hand-made",
        PlaylistKind.Parent => "Of other playlists",
        PlaylistKind.Filter => "Saved filter",
        _ => "Playlist",
    };
}
