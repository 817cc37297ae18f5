using Lada.Silo.Settings;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.HttpOverrides;

namespace Lada.Silo.Hosting;

/// <summary>Where and how requests arrive: directly, by HTTPS, or through a proxy.</summary>
internal static class WebServerSetup
{
    public static void Listen(this IWebHostBuilder host, LadaSettings settings)
    {
        host.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = RequestLimits.LargestBody;
                kestrel.Limits.MaxRequestLineSize = RequestLimits.LongestRequestLine;

                // A paused player stops reading for as long as it likes.
                kestrel.Limits.MinResponseDataRate = null;
            })
            .UseUrls([.. settings.Urls.Select(url => url.Url)]);
        if (settings.Urls.Any(url => url.IsHttps))
        {
            var certificate = new RenewedCertificate(settings.Network.WebCertificate ?? throw new OperatorException(
                "An https address needs LADA_TLS_CERTIFICATE, and LADA_TLS_KEY unless that file holds the key too."));
            host.UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.ConfigureHttpsDefaults(https =>
            {
                // Kestrel insists on a selector, which cannot send the rest of a chain.
                https.ServerCertificateSelector = (_, _) => null;
                https.OnAuthenticate = (_, tls) =>
                    (tls.ServerCertificateSelectionCallback, tls.ServerCertificateContext) = (null, certificate.Current());
            }));
        }
    }

    /// <summary>Takes the visitor's address, the scheme and the host from a proxy's headers, if that proxy is trusted.</summary>
    public static void UseProxyHeaders(this WebApplication app, IReadOnlyList<System.Net.IPNetwork> trusted)
    {
        var hasWarned = false;
        app.Use((http, next) =>
        {
            if (!hasWarned && http.Request.Headers.ContainsKey("X-Forwarded-Proto") && http.VisitorAddress() is { } sender
                && !trusted.Any(network => network.Contains(sender)))
            {
                hasWarned = true;
                app.Logger.LogWarning("X-Forwarded headers from {Sender} are ignored. If that is your proxy, add it to {Setting}.", sender,
                    "LADA_TRUSTED_PROXIES");
            }

            return next(http);
        });

        // With an empty list the middleware would trust everyone.
        if (trusted.Count > 0)
        {
            var headers = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost;
            var options = new ForwardedHeadersOptions { ForwardedHeaders = headers, ForwardLimit = null };
            options.KnownProxies.Clear();
            options.KnownIPNetworks.Clear();
            trusted.ToList().ForEach(options.KnownIPNetworks.Add);
            app.UseForwardedHeaders(options);
        }
    }
}
