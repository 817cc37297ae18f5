using System.Net;
using System.Net.Sockets;
using Lada.Grains.Access;
using Lada.Grains.Storage;
using Lada.Web.Api;
using Lada.Web.Shell;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Access;

internal sealed record SignInForm(IHtmlContent Token, string? Error);

internal sealed record NewPassword(string Password);

internal static class SignInRoutes
{
    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Public);
        group.MapMethods("/login", Verbs.Read, Show);
        group.MapPost("/login", SignInAsync);
        group.MapPost("/logout", () => Results.SignOut(new AuthenticationProperties { RedirectUri = "/" }, [Sessions.Scheme]));
        group.MapMethods("/logout", Verbs.Read, () => Results.Redirect("/"));

        routes.MapApi("Accounts", Policies.Admin)
            .MapPost("/admin/password", ResetPasswordAsync)
            .WithSummary("Gives the admin a new random password, and signs every browser out.")
            .Produces<NewPassword>()
            .ProducesProblem(StatusCodes.Status409Conflict);
    }

    private static IResult Show(string? next, HttpContext http) =>
        http.User.Identity?.IsAuthenticated == true ? GoOn(next) : Form(http, StatusCodes.Status200OK, null);

    private static async Task<IResult> SignInAsync(string? next, HttpContext http, IGrainFactory grains)
    {
        var form = http.Request.HasFormContentType ? await http.Request.ReadFormAsync() : FormCollection.Empty;
        var user = form["username"].ToString().Trim().ToLowerInvariant();
        var result = await grains
            .Get<ISignInGrain>(NetworkOf(http.Connection.RemoteIpAddress))
            .TryAsync(user, form["password"].ToString());
        if (result.Wait is { } wait)
        {
            var seconds = (int)Math.Ceiling(wait.TotalSeconds);
            http.Response.Headers.RetryAfter = $"{seconds}";
            return Form(http, StatusCodes.Status429TooManyRequests, $"Too many wrong passwords. Try again in {seconds} seconds.");
        }

        if (result.Stamp is null)
        {
            return Form(http, StatusCodes.Status401Unauthorized, "The user name or the password is wrong.");
        }

        await Sessions.StartAsync(http, user, result.Stamp);
        return GoOn(next);
    }

    private static async Task<IResult> ResetPasswordAsync(IGrainFactory grains, WebOptions options) =>
        options.IsPasswordFixed
            ? new Failure(
                StatusCodes.Status409Conflict,
                "The password is set by LADA_ADMIN_PASSWORD. Change it there and restart Lada.")
            : Results.Ok(new NewPassword(await grains.Get<IAccountGrain>(IAccountGrain.Admin).ResetPasswordAsync()));

    private static Page Form(HttpContext http, int status, string? error) =>
        new("Sign in", new Access_SignInPage { Model = new SignInForm(FormToken.For(http), error) }) { Status = status };

    private static IResult GoOn(string? next) =>
        Results.Redirect(
            RedirectHttpResult.IsLocalUrl(next) && next[0] == '/' && System.Text.Ascii.IsValid(next) ? next : "/admin");

    // One IPv6 household has a whole /64 to guess from.
    private static string NetworkOf(IPAddress? address) => address switch
    {
        null => "local",
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4().ToString(),
        { AddressFamily: AddressFamily.InterNetworkV6 } => Convert.ToHexString(address.GetAddressBytes(), 0, 8),
        _ => address.ToString(),
    };
}
