using Lada.Grains.Features.Youtube.Playlists;

namespace Lada.Web.Features.Youtube;

internal static class PlaylistKinds
{
    /// <param name="kind">Null for an imported playlist.</param>
    public static string Name(PlaylistKind? kind) => kind switch
    {
        PlaylistKind.Picked => "Hand-made",
        PlaylistKind.Parent => "Of other playlists",
        PlaylistKind.Filter => "Saved filter",
        _ => "Playlist",
    };
}
