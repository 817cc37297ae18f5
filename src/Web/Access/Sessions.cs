using System.Security.Claims;
using Lada.Grains.Access;
using Lada.Grains.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace Lada.Web.Access;

/// <summary>A signed-in browser. Its cookie carries the account's stamp, and is void once the password changes.</summary>
internal static class Sessions
{
    public const string Scheme = "Session";

    private const string StampClaim = "stamp";

    public static ClaimsPrincipal AdminPrincipal(string user, string scheme, params Claim[] claims) =>
        new(new ClaimsIdentity([new Claim(ClaimTypes.Name, user), new Claim(ClaimTypes.Role, Policies.Admin), .. claims], scheme));

    public static Task StartAsync(HttpContext http, string user, string stamp) =>
        http.SignInAsync(
            Scheme,
            AdminPrincipal(user, Scheme, new Claim(StampClaim, stamp)),
            new AuthenticationProperties { IsPersistent = true });

    public static async Task ValidateAsync(CookieValidatePrincipalContext session)
    {
        var grains = session.HttpContext.RequestServices.GetRequiredService<IGrainFactory>();
        if (session.Principal?.Identity?.Name is not { } user
            || session.Principal.FindFirstValue(StampClaim) != await grains.Get<IAccountGrain>(user).GetStampAsync())
        {
            session.RejectPrincipal();
        }
    }
}
