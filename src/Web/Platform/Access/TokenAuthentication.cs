using System.Text.Encodings.Web;
using Lada.Grains.Admin.Accounts;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Lada.Web.Platform.Access;

/// <summary>"Authorization: Bearer" with the admin token, for scripts and the command line.</summary>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> scheme,
    ILoggerFactory logs,
    UrlEncoder encoder,
    WebOptions options) : AuthenticationHandler<AuthenticationSchemeOptions>(scheme, logs, encoder)
{
    public const string Name = "Bearer";

    public static string? TokenOf(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith($"{Name} ", StringComparison.OrdinalIgnoreCase)
            ? header[Name.Length..].Trim()
            : null;

    public static bool IsAdmins(string token, WebOptions options) => SecretComparison.AreEqual(token, options.AdminToken);

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var isRight = TokenOf(Request) is { } token && IsAdmins(token, options);
        return Task.FromResult(isRight
            ? AuthenticateResult.Success(new AuthenticationTicket(Sessions.PrincipalOf(IAccountGrain.Admin, isAdmin: true, Name), Name))
            : AuthenticateResult.NoResult());
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = Name;
        return base.HandleChallengeAsync(properties);
    }
}
