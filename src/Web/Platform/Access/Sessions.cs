using System.Security.Claims;
using System.Security.Cryptography;
using Lada.Grains.Admin.Accounts;
using Lada.Grains.Platform.Cluster;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace Lada.Web.Platform.Access;

/// <summary>A signed-in browser. Its cookie is void once it has signed out, or the account's password has changed.</summary>
internal static class Sessions
{
    public const string Scheme = "Session";

    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    private const string StampClaim = "stamp";
    private const string IdClaim = "session";

    /// <summary>Who asks, by cookie or by link; null for a stranger and for the admin token.</summary>
    public static Account? Account(this HttpContext http) => http.Features.Get<Account>();

    public static ClaimsPrincipal PrincipalOf(string user, bool isAdmin, string scheme)
    {
        Claim[] roles = isAdmin ? [new Claim(ClaimTypes.Role, Policies.Admin)] : [];

        // Without an identifier, form tokens would be tied to all claims, and expire with a new password or role.
        return new ClaimsPrincipal(
            new ClaimsIdentity([new(ClaimTypes.Name, user), new(ClaimTypes.NameIdentifier, user), .. roles], scheme));
    }

    public static Task StartAsync(HttpContext http, string user, string stamp)
    {
        var id = RandomNumberGenerator.GetHexString(16, lowercase: true);
        var principal = SessionOf(user, isAdmin: false, stamp, id);
        return http.SignInAsync(Scheme, principal, new AuthenticationProperties { IsPersistent = true });
    }

    /// <summary>Deleting the cookie is not enough, since a copy of it would go on working.</summary>
    public static async Task EndAsync(HttpContext http)
    {
        if (http.Account() is { } account)
        {
            var services = http.RequestServices;
            var until = services.GetRequiredService<TimeProvider>().GetUtcNow() + Lifetime;
            var grain = services.GetRequiredService<IGrainFactory>().Get<IAccountGrain>(account.Name);
            await grain.EndSessionAsync(IdOf(http.User), until);

            // What a silo has last seen of an account counts while the database is away.
            await services.GetRequiredService<KnownAccounts>().FindAsync(account.Name);
        }

        await http.SignOutAsync(Scheme);
    }

    /// <summary>The role is the account's present one, whatever the cookie says.</summary>
    public static async Task ValidateAsync(CookieValidatePrincipalContext session)
    {
        var accounts = session.HttpContext.RequestServices.GetRequiredService<KnownAccounts>();
        var cookie = session.Principal!;
        var id = IdOf(cookie);
        if (await accounts.FindAsync(cookie.Identity?.Name) is { } account
            && cookie.FindFirstValue(StampClaim) == account.Stamp
            && !account.EndedSessions.Contains(id))
        {
            session.HttpContext.Features.Set(account);
            session.ReplacePrincipal(SessionOf(account.Name, account.IsAdmin, account.Stamp, id));
        }
        else
        {
            session.RejectPrincipal();
        }
    }

    // Cookies from before sessions had ids share the empty one, and so end together.
    private static string IdOf(ClaimsPrincipal session) => session.FindFirstValue(IdClaim) ?? "";

    private static ClaimsPrincipal SessionOf(string user, bool isAdmin, string stamp, string id)
    {
        var principal = PrincipalOf(user, isAdmin, Scheme);
        principal.Identities.First().AddClaims([new Claim(StampClaim, stamp), new Claim(IdClaim, id)]);
        return principal;
    }
}
