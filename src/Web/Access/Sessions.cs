using System.Security.Claims;
using Lada.Grains.Access;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace Lada.Web.Access;

/// <summary>A signed-in browser. Its cookie carries the account's stamp, and is void once the password changes.</summary>
internal static class Sessions
{
    public const string Scheme = "Session";

    private const string StampClaim = "stamp";

    /// <summary>Who asks, by cookie or by link; null for a stranger and for the admin token.</summary>
    public static Account? Account(this HttpContext http) => http.Features.Get<Account>();

    public static ClaimsPrincipal PrincipalOf(string user, bool isAdmin, string scheme)
    {
        Claim[] roles = isAdmin ? [new Claim(ClaimTypes.Role, Policies.Admin)] : [];

        // Without an identifier, form tokens would be tied to all claims, and expire with a new password or role.
        return new ClaimsPrincipal(
            new ClaimsIdentity([new(ClaimTypes.Name, user), new(ClaimTypes.NameIdentifier, user), .. roles], scheme));
    }

    public static Task StartAsync(HttpContext http, string user, string stamp) =>
        http.SignInAsync(Scheme, WithStamp(user, isAdmin: false, stamp), new AuthenticationProperties { IsPersistent = true });

    /// <summary>The role is the account's present one, whatever the cookie says.</summary>
    public static async Task ValidateAsync(CookieValidatePrincipalContext session)
    {
        var accounts = session.HttpContext.RequestServices.GetRequiredService<KnownAccounts>();
        if (await accounts.FindAsync(session.Principal?.Identity?.Name) is { } account
            && session.Principal?.FindFirstValue(StampClaim) == account.Stamp)
        {
            session.HttpContext.Features.Set(account);
            session.ReplacePrincipal(WithStamp(account.Name, account.IsAdmin, account.Stamp));
        }
        else
        {
            session.RejectPrincipal();
        }
    }

    private static ClaimsPrincipal WithStamp(string user, bool isAdmin, string stamp)
    {
        var principal = PrincipalOf(user, isAdmin, Scheme);
        principal.Identities.First().AddClaim(new Claim(StampClaim, stamp));
        return principal;
    }
}
