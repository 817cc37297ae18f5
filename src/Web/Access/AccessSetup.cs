using Lada.Web.Shell;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace Lada.Web.Access;

internal static class AccessSetup
{
    public static IServiceCollection AddAccess(this IServiceCollection services, WebOptions options)
    {
        services.AddAntiforgery(forms =>
        {
            forms.Cookie.Name = $"lada-{options.InstallationId}-form";
            forms.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        });
        services.AddAuthentication(Sessions.Scheme)
            .AddScheme<AuthenticationSchemeOptions, TokenAuthentication>(TokenAuthentication.Name, null)
            .AddCookie(Sessions.Scheme, cookies => ConfigureSessions(cookies, options));
        services
            .AddAuthorizationBuilder()
            .AddPolicy(Policies.Public, policy => policy.RequireAssertion(_ => true))
            .AddPolicy(Policies.Viewer, policy =>
                policy.RequireAssertion(asked => !options.IsPrivate || asked.User.Identity?.IsAuthenticated == true))
            .AddPolicy(Policies.Admin, policy => policy.RequireRole(Policies.Admin));
        return services;
    }

    public static void UseAccess(this WebApplication app)
    {
        app.UseAuthentication();
        app.UseAuthorization();
        app.Use(RequireFormTokenAsync);
    }

    private static void ConfigureSessions(CookieAuthenticationOptions cookies, WebOptions options)
    {
        cookies.Cookie.Name = $"lada-{options.InstallationId}";
        cookies.ExpireTimeSpan = TimeSpan.FromDays(30);
        cookies.Events.OnValidatePrincipal = Sessions.ValidateAsync;
        cookies.Events.OnRedirectToLogin = challenge => AskToSignInAsync(challenge.HttpContext);
        cookies.ForwardSignIn = cookies.ForwardSignOut = Sessions.Scheme;
        cookies.ForwardDefaultSelector = http =>
            TokenAuthentication.TokenOf(http.Request) is null ? null : TokenAuthentication.Name;
    }

    private static Task AskToSignInAsync(HttpContext http)
    {
        var request = http.Request;
        if (request.Path.StartsWithSegments("/api"))
        {
            return http.ChallengeAsync(TokenAuthentication.Name);
        }

        // With no host in it, so that it is right behind any proxy.
        http.Response.Redirect(
            "/login" + Query.QueryOf(("next", HttpMethods.IsGet(request.Method) ? request.Path + request.QueryString : null)));
        return Task.CompletedTask;
    }

    // For every route at once, so that none can forget it. Another site cannot make a browser send a bearer token.
    private static async Task RequireFormTokenAsync(HttpContext http, RequestDelegate next)
    {
        var isExempt = http.Request.Method is "GET" or "HEAD" or "OPTIONS"
            || http.GetEndpoint() is not RouteEndpoint route
            || route.Metadata.GetMetadata<ChangesNothing>() is not null
            || http.User.Identity?.AuthenticationType == TokenAuthentication.Name;
        if (isExempt || await HasFormTokenAsync(http))
        {
            await next(http);
            return;
        }

        var reason = http.Request.Path.StartsWithSegments("/api")
            ? "A call that changes something needs the header \"Authorization: Bearer\" with the admin's token."
            : "The form has expired, or came from another site. Load its page again and repeat.";
        await new Failure(StatusCodes.Status400BadRequest, reason).ExecuteAsync(http);
    }

    private static async Task<bool> HasFormTokenAsync(HttpContext http)
    {
        try
        {
            await http.RequestServices.GetRequiredService<IAntiforgery>().ValidateRequestAsync(http);
            return true;
        }
        catch (AntiforgeryValidationException)
        {
            return false;
        }
    }
}
