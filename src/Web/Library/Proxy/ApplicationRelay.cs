using System.Text.RegularExpressions;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Library.Proxy;

/// <summary>Tells an application where it is served, and turns its redirects and cookies to that place.</summary>
/// <param name="isFramed">Lada's wrapper shows it in a frame.</param>
internal sealed partial class ApplicationRelay(Application application, bool isFramed)
    : Relay(application.Prefix, application.UpstreamPrefix)
{
    public override async ValueTask TransformRequestAsync(
        HttpContext httpContext, HttpRequestMessage proxyRequest, string destinationPrefix, CancellationToken cancellationToken)
    {
        await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
        var (headers, origin) = (proxyRequest.Headers, PlayLinks.For(httpContext).Origin.Split("://"));
        var client = httpContext.VisitorAddress();

        // An application may trust these, so what a visitor has sent in their place is dropped.
        (string Name, string? Value)[] forwarded =
        [
            ("X-Forwarded-For", $"{client}"), ("X-Real-IP", $"{client}"), ("X-Forwarded-Proto", origin[0]), ("X-Forwarded-Host", origin[1]),
            ("X-Forwarded-Prefix", application.UpstreamPrefix == application.Prefix ? null : application.Prefix), ("Forwarded", null),
        ];
        foreach (var (name, value) in forwarded)
        {
            headers.Remove(name);
            _ = value is not null && headers.TryAddWithoutValidation(name, value);
        }

        // Applications compare it with a browser's origin. Only a certificate needs the upstream's own name.
        headers.Host = application.Upstream.Scheme == Uri.UriSchemeHttps ? null : origin[1];
    }

    public override async ValueTask<bool> TransformResponseAsync(
        HttpContext httpContext, HttpResponseMessage? proxyResponse, CancellationToken cancellationToken)
    {
        var headers = httpContext.Response.Headers;
        headers.Remove(HeaderNames.XContentTypeOptions);
        await base.TransformResponseAsync(httpContext, proxyResponse, cancellationToken);
        if (headers.Location is [{ } location])
        {
            string[] own = [application.Upstream.GetLeftPart(UriPartial.Authority), PlayLinks.For(httpContext).Origin];
            var origin = Array.Find(own, one => location.StartsWith($"{one}/", StringComparison.OrdinalIgnoreCase));
            headers.Location = Outside(location[(origin?.Length ?? 0)..]);
        }

        headers.SetCookie = headers.SetCookie.Select(cookie => CookiePath().Replace(cookie!, path => Outside(path.Value).TrimEnd('/')))
            .ToArray();
        if (isFramed)
        {
            headers.XFrameOptions = "SAMEORIGIN";
            headers.ContentSecurityPolicy =
                headers.ContentSecurityPolicy.Select(policy => Ancestors().Replace(policy!, "frame-ancestors 'self'")).ToArray();
        }

        return true;
    }

    private static bool IsBelow(string target, string prefix) =>
        target.StartsWith(prefix, StringComparison.Ordinal) && target[prefix.Length..] is [] or ['/' or '?' or '#', ..];

    // An application that knows its prefix has written it already.
    private string Outside(string target) =>
        target is ['/', '/', ..] or not ['/', ..] || IsBelow(target, application.Prefix) || !IsBelow(target, application.UpstreamPrefix)
            ? target
            : application.Prefix + target[application.UpstreamPrefix.Length..];

    [GeneratedRegex(@"(?<=;\s*path=)/[^;]*", RegexOptions.IgnoreCase)]
    private static partial Regex CookiePath();

    [GeneratedRegex("frame-ancestors[^;,]*", RegexOptions.IgnoreCase)]
    private static partial Regex Ancestors();
}
