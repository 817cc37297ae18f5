using System.Text.RegularExpressions;
using Lada.Web.Platform.Access;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;
using Yarp.ReverseProxy.Forwarder;

namespace Lada.Web.Platform.Http;

/// <summary>What every proxied request has in common: its address arrives as it was written, and Lada's secrets stay behind.</summary>
/// <param name="prefix">Where Lada serves it, such as /kiwix.</param>
/// <param name="upstreamPrefix">What stands in its place for the other server.</param>
internal partial class Relay(string prefix, string upstreamPrefix) : HttpTransformer
{
    private static readonly UriCreationOptions Untouched = new() { DangerousDisablePathAndQueryCanonicalization = true };

    public static Uri AsWritten(string address) => new(address, Untouched);

    /// <summary>YARP would build it from the decoded path, in which %2F and %252F are the same.</summary>
    public static string TargetOf(HttpContext http, string prefix)
    {
        var raw = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var isPlain = raw.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) && !DotSegment().IsMatch(raw);
        return isPlain ? raw : http.Request.Path + http.Request.QueryString;
    }

    public override async ValueTask TransformRequestAsync(
        HttpContext httpContext, HttpRequestMessage proxyRequest, string destinationPrefix, CancellationToken cancellationToken)
    {
        await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
        var (request, headers) = (httpContext.Request, proxyRequest.Headers);
        var target = upstreamPrefix + TargetOf(httpContext, prefix)[prefix.Length..];
        proxyRequest.RequestUri = AsWritten(destinationPrefix + (target.StartsWith('/') ? target : $"/{target}"));

        headers.Remove(HeaderNames.Cookie);
        var cookies = request.Headers.Cookie.SelectMany(line => line!.Split(';', StringSplitOptions.TrimEntries)).Where(IsNotLadas);
        if (string.Join("; ", cookies) is { Length: > 0 } others)
        {
            headers.TryAddWithoutValidation(HeaderNames.Cookie, others);
        }

        if (httpContext.User.Identity?.AuthenticationType == TokenAuthentication.Name)
        {
            headers.Authorization = null;
        }
    }

    public override async ValueTask<bool> TransformResponseAsync(
        HttpContext httpContext, HttpResponseMessage? proxyResponse, CancellationToken cancellationToken)
    {
        await base.TransformResponseAsync(httpContext, proxyResponse, cancellationToken);
        var headers = httpContext.Response.Headers;
        headers.SetCookie = headers.SetCookie.Where(cookie => IsNotLadas(cookie!)).ToArray();
        return true;
    }

    private static bool IsNotLadas(string cookie) => !cookie.TrimStart().StartsWith("lada-", StringComparison.Ordinal);

    [GeneratedRegex(@"^[^?]*/(\.|%2[eE]){1,2}([/?]|\z)")]
    private static partial Regex DotSegment();
}
