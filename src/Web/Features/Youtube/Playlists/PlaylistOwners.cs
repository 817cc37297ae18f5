using Lada.Grains.Admin.Accounts;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.UserState;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube.Playlists;

/// <summary>A playlist belongs to the account that has made it, until that account shares it.</summary>
internal static class PlaylistOwners
{
    public const string Field = "visibility";

    internal enum Visibility
    {
        Private,
        Shared,
    }

    public static OwnPlaylist AsNew(OwnPlaylist playlist, IFormCollection form, HttpContext http) =>
        playlist with { Owner = http.User.Identity?.Name, PrivateTo = ReadPrivateTo(form, otherwise: Profiles.Current) };

    /// <summary>Visitors who have not signed in count as the first account, as they do for progress.</summary>
    public static bool IsOwner(OwnPlaylist playlist, HttpContext http) =>
        (playlist.Owner ?? IAccountGrain.Admin) == (http.User.Identity?.Name ?? IAccountGrain.Admin);

    /// <summary>Who may see a playlist after this form.</summary>
    /// <exception cref="FieldException">The form would take someone else's playlist away from the others.</exception>
    public static string? ReadChange(OwnPlaylist playlist, IFormCollection form, HttpContext http)
    {
        var privateTo = ReadPrivateTo(form, otherwise: playlist.PrivateTo);
        return privateTo == playlist.PrivateTo || IsOwner(playlist, http)
            ? privateTo
            : throw new FieldException(Field, "Only the account that has made a playlist can stop sharing it.");
    }

    private static string? ReadPrivateTo(IFormCollection form, string? otherwise)
    {
        if (form.Line(Field) is null)
        {
            return otherwise;
        }

        return form.OneOf<Visibility>(Field) == Visibility.Shared ? null : Profiles.Current;
    }
}
