using System.Buffers.Text;
using System.Text;
using Lada.Grains.Access;
using Lada.Web.Shell;
using Microsoft.AspNetCore.Http.Features;

namespace Lada.Web.Access;

/// <summary>Marks a POST that changes nothing, and that a link's token may therefore send.</summary>
internal sealed class OnlyReads;

/// <summary>
/// Players, podcast apps and git cannot sign in, so their addresses begin with /token/NAME.KEY. That is in the path because
/// git and players append to an address. It is cut off before anything else sees the request, and so reaches no log.
/// </summary>
internal static class LinkTokens
{
    public const string Scheme = "Link";

    private const string Root = "/token/";

    /// <summary>What this request's address began with; null if it had no token.</summary>
    public static string? GivenPrefix(this HttpContext http) => http.Features.Get<Given>() is { } given ? Root + given.Token : null;

    /// <summary>What the links on this request's answer begin with. Empty where a stranger would get just the same.</summary>
    public static string PrefixFor(HttpContext http) =>
        http.GivenPrefix()
        ?? (http.Account() is { } account && (!account.IsFirst || http.RequestServices.GetRequiredService<WebOptions>().IsPrivate)
            ? $"{Root}{Base64Url.EncodeToString(Encoding.UTF8.GetBytes(account.Name))}.{account.LinkKey}"
            : "");

    /// <summary>Before routing.</summary>
    public static Task CutOffAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path.Value is not { } path || !path.StartsWith(Root, StringComparison.OrdinalIgnoreCase))
        {
            return next(http);
        }

        var (token, request) = (path[Root.Length..].Split('/')[0], http.Features.GetRequiredFeature<IHttpRequestFeature>());
        var prefix = path[..(Root.Length + token.Length)];
        request.Path = path[prefix.Length..] is [_, ..] rest ? rest : "/";
        request.RawTarget = request.RawTarget.StartsWith($"{prefix}/", StringComparison.Ordinal)
            ? request.RawTarget[prefix.Length..]
            : http.Request.Path + http.Request.QueryString;
        http.Features.Set(new Given(token));
        http.Response.OnStarting(() => KeepInAnswerAsync(http));
        return next(http);
    }

    /// <summary>After routing, and in place of any other sign-in that the request has.</summary>
    public static async Task AdmitAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Features.Get<Given>() is not { } given)
        {
            await next(http);
        }
        else if (await FindAsync(given.Token, http.RequestServices.GetRequiredService<KnownAccounts>()) is not { } account)
        {
            await new Failure(StatusCodes.Status403Forbidden, "This link has been revoked. Sign in and copy it anew.").ExecuteAsync(http);
        }
        else if (!MayUse(http.GetEndpoint(), http.Request.Method))
        {
            await new Failure(StatusCodes.Status403Forbidden, "A link's token only reads and plays. Sign in for this.").ExecuteAsync(http);
        }
        else
        {
            http.Features.Set(account);
            http.User = Sessions.PrincipalOf(account.Name, isAdmin: false, Scheme);
            await next(http);
        }
    }

    private static async Task<Account?> FindAsync(string token, KnownAccounts accounts) =>
        token.Split('.') is [var name, var key]
        && Base64Url.IsValid(name)
        && await accounts.FindAsync(Encoding.UTF8.GetString(Base64Url.DecodeFromChars(name))) is { } account
        && SecretComparison.AreEqual(key, account.LinkKey)
            ? account
            : null;

    // A route that takes every method is a proxied application's, where even a GET may change something.
    private static bool MayUse(Endpoint? route, string method) => route is null
        || route.Metadata.GetMetadata<OnlyReads>() is not null
        || (Verbs.Read.Contains(method) && route.Metadata.GetMetadata<IHttpMethodMetadata>() is not null);

    private static Task KeepInAnswerAsync(HttpContext http)
    {
        var headers = http.Response.Headers;
        headers["Referrer-Policy"] = "no-referrer";
        if (http.Account() is not null && headers.Location is [['/', not '/', ..] place])
        {
            headers.Location = http.GivenPrefix() + place;
        }

        return Task.CompletedTask;
    }

    private sealed record Given(string Token);
}
