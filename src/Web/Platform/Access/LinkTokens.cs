using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Lada.Grains.Admin.Accounts;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.Http.Features;

namespace Lada.Web.Platform.Access;

/// <summary>Marks a POST that changes nothing, and that a link's token may therefore send.</summary>
internal sealed class OnlyReads;

/// <summary>Marks the call by which a player says where it is, which a link's token may send too.</summary>
internal sealed class OnlyPlays;

/// <summary>Marks the one POST that an upload token may send, and that token may do nothing else.</summary>
internal sealed class TakesUploads;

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
    public static string PrefixFor(HttpContext http)
    {
        if (http.GivenPrefix() is { } given)
        {
            return given;
        }

        return http.Account() is { } account && (!account.IsFirst || !VisitorsSeeAll(http))
            ? PrefixOf(account, account.LinkKey)
            : "";
    }

    /// <summary>What the address for uploads from a shell begins with. Empty where anyone may upload.</summary>
    public static string UploadPrefixFor(HttpContext http) =>
        http.Account() is { } account && !VisitorsSeeAll(http) ? PrefixOf(account, UploadKeyOf(account)) : "";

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
            return;
        }

        var key = given.Token.Split('.')[^1];
        var account = await OwnerOfAsync(given.Token, http.RequestServices.GetRequiredService<KnownAccounts>());
        if (RefusalOf(account, key, http) is { } reason)
        {
            await new Failure(StatusCodes.Status403Forbidden, reason).ExecuteAsync(http);
            return;
        }

        http.Features.Set(account);
        http.User = Sessions.PrincipalOf(account!.Name, isAdmin: false, Scheme);
        await next(http);
    }

    private static bool VisitorsSeeAll(HttpContext http) =>
        !http.RequestServices.GetRequiredService<WebOptions>().IsPrivate && http.VisitorLimits().SeesEverything();

    private static string PrefixOf(Account account, string key) =>
        $"{Root}{Base64Url.EncodeToString(Encoding.UTF8.GetBytes(account.Name))}.{key}";

    // It is derived from the stamp too, so that a link's token, which players and apps get, does not lead to it.
    private static string UploadKeyOf(Account account)
    {
        var hash = HMACSHA256.HashData(Encoding.UTF8.GetBytes(account.Stamp), Encoding.UTF8.GetBytes(account.LinkKey));
        return Convert.ToHexStringLower(hash, 0, 16);
    }

    private static async Task<Account?> OwnerOfAsync(string token, KnownAccounts accounts) =>
        token.Split('.') is [var name, _] && Base64Url.IsValid(name)
            ? await accounts.FindAsync(Encoding.UTF8.GetString(Base64Url.DecodeFromChars(name)))
            : null;

    /// <returns>Null if the key may make this request.</returns>
    private static string? RefusalOf(Account? account, string key, HttpContext http)
    {
        var route = http.GetEndpoint();
        if (account is not null && SecretComparison.AreEqual(key, account.LinkKey))
        {
            return MayUse(route, http.Request.Method) ? null : "A link's token only reads and plays. Sign in for this.";
        }

        if (account is not null && SecretComparison.AreEqual(key, UploadKeyOf(account)))
        {
            return route?.Metadata.GetMetadata<TakesUploads>() is null ? "This token only uploads to the drop." : null;
        }

        return "This link has been revoked. Sign in and copy it anew.";
    }

    // A route that takes every method is a proxied application's, where even a GET may change something.
    private static bool MayUse(Endpoint? route, string method) => route is null
        || route.Metadata.GetMetadata<OnlyReads>() is not null
        || route.Metadata.GetMetadata<OnlyPlays>() is not null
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
