using Lada.Grains.Admin.Accounts;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.UserState;
using Lada.Web.Platform.Access;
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

    /// <exception cref="BadHttpRequestException">The caller may not make such a playlist.</exception>
    public static OwnPlaylist AsNew(OwnPlaylist playlist, IFormCollection form, HttpContext http)
    {
        var privateTo = ReadPrivateTo(form, otherwise: Profiles.Current);
        var owned = playlist with { Owner = http.User.Identity?.Name, PrivateTo = privateTo };
        RequireMayChange(owned, http);
        return owned;
    }

    /// <summary>A visitor has no playlists that nobody else sees.</summary>
    public static bool MayMake(HttpContext http) => http.MayChangeShared() || http.Account() is not null;

    /// <param name="playlist">One that the caller sees, so a private one is theirs.</param>
    public static bool MayChange(OwnPlaylist playlist, HttpContext http) =>
        playlist.PrivateTo is null ? http.MayChangeShared() : MayMake(http);

    /// <exception cref="BadHttpRequestException">An admin has forbidden it.</exception>
    public static void RequireMayChange(OwnPlaylist playlist, HttpContext http)
    {
        if (!MayChange(playlist, http))
        {
            throw Refusal(http);
        }
    }

    /// <exception cref="BadHttpRequestException">An admin has forbidden it.</exception>
    public static void RequireMayMake(HttpContext http)
    {
        if (!MayMake(http))
        {
            throw Refusal(http);
        }
    }

    /// <summary>Visitors who have not signed in count as the first account, as they do for progress.</summary>
    public static bool IsOwner(OwnPlaylist playlist, HttpContext http) =>
        (playlist.Owner ?? IAccountGrain.Admin) == (http.User.Identity?.Name ?? IAccountGrain.Admin);

    /// <summary>Who may see a playlist after this form.</summary>
    /// <exception cref="FieldException">The form would take someone else's playlist away from the others.</exception>
    public static string? ReadChange(OwnPlaylist playlist, IFormCollection form, HttpContext http)
    {
        var privateTo = ReadPrivateTo(form, otherwise: playlist.PrivateTo);
        RequireMayChange(playlist with { PrivateTo = privateTo }, http);
        return privateTo == playlist.PrivateTo || IsOwner(playlist, http)
            ? privateTo
            : throw new FieldException(Field, "Only the account that has made a playlist can stop sharing it.");
    }

    private static BadHttpRequestException Refusal(HttpContext http)
    {
        var reason = http.Account() is { } account
            ? $"An admin has not allowed {account.Name} to share playlists, or to change shared ones."
            : "Visitors may not change playlists. Sign in.";
        return new BadHttpRequestException(reason, StatusCodes.Status403Forbidden);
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
