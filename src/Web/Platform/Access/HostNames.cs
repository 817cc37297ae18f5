using System.Net;
using Lada.Grains.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Platform.Access;

/// <summary>
/// The names under which Lada answers. Any web site can point a name of its own at Lada's address (DNS rebinding),
/// and its scripts could then read the archive through a visitor's browser.
/// </summary>
/// <param name="Named">From the settings, in lower case. "*.example.org" stands for the names below, and "*" for any.</param>
/// <param name="IsUncheckedSinceUpgrade">The installation is older than this check, and its admin has named no hosts yet.</param>
internal sealed record HostNames(
    IReadOnlyList<string> Named,
    IReadOnlyList<IPNetwork> TrustedProxies,
    bool IsUncheckedSinceUpgrade)
{
    // Nobody on the internet can have a name in these domains. Routers hand them out, or standards set them aside.
    private static readonly string[] LocalDomains =
    [
        "localhost", "local", "localdomain", "lan", "home", "home.arpa",
        "internal", "intranet", "corp", "private", "test", "fritz.box",
    ];

    /// <param name="host">With no port, and in its ASCII form.</param>
    public bool Allows(string host)
    {
        var name = host.TrimEnd('.').ToLowerInvariant();
        return IsUncheckedSinceUpgrade
            || !name.Contains('.', StringComparison.Ordinal)
            || IPAddress.TryParse(name, out _)
            || Named.Any(pattern => Matches(name, pattern))
            || LocalDomains.Any(domain => WebAddresses.IsInDomain(name, domain));
    }

    /// <summary>Before a proxy's headers are applied, as they replace the sender's address.</summary>
    public Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        var host = new HostString(http.Request.Headers.Host.ToString()).Host;

        // The refusal needs its stylesheet.
        if (Allows(host) || IsFromProxy(http) || http.Request.Path.StartsWithSegments("/assets"))
        {
            return next(http);
        }

        var advice = $"If this is your name for Lada, set LADA_ALLOWED_HOSTS={host} and restart Lada. "
            + "The check keeps other web sites from reading the archive through your browser.";
        var refusal = new Failure(StatusCodes.Status403Forbidden, advice)
        {
            Heading = "Lada does not answer under this name",
            HasShell = false,
        };
        return refusal.ExecuteAsync(http);
    }

    private static bool Matches(string name, string pattern) =>
        pattern.StartsWith('*') ? name.EndsWith(pattern[1..], StringComparison.Ordinal) : name == pattern;

    private bool IsFromProxy(HttpContext http) =>
        http.VisitorAddress() is { } sender && TrustedProxies.Any(network => network.Contains(sender));
}
