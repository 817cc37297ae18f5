using System.Net;

namespace Lada.Grains.Platform.Http;

/// <param name="Patience">How long a connection may stay silent.</param>
internal sealed record OutboundOptions(AllowedHosts Allowed, TimeSpan Patience, OutgoingProxy? Proxy = null);

/// <summary>The private hosts that fetched content may point to.</summary>
internal sealed class AllowedHosts
{
    private readonly List<(string Host, int? Port)> hosts = [];
    private readonly List<IPNetwork> networks = [];

    /// <summary>Takes "nas", "nas:8080", "http://nas:8080/", an IP address or a network such as "10.1.0.0/16".</summary>
    public bool TryAdd(string entry)
    {
        if (IPNetwork.TryParse(entry, out var network))
        {
            networks.Add(network);
            return true;
        }

        // Under a scheme that has no default port, a port is there only if it was typed.
        var address = entry.Contains("://", StringComparison.Ordinal) ? entry
            : entry.Count(':') > 1 && !entry.StartsWith('[') ? $"any://[{entry}]"
            : $"any://{entry}";
        if (!Uri.TryCreate(address, UriKind.Absolute, out var url)
            || url is not { PathAndQuery: "/", HostNameType: UriHostNameType.Dns or UriHostNameType.IPv4 or UriHostNameType.IPv6 })
        {
            return false;
        }

        hosts.Add((url.IdnHost, url.Port < 0 ? null : url.Port));
        return true;
    }

    public bool Name(string host, int port) =>
        hosts.Exists(entry => entry.Host.Equals(host, StringComparison.OrdinalIgnoreCase) && (entry.Port ?? port) == port);

    public bool Cover(IPAddress address, int port) =>
        Name(address.ToString(), port) || networks.Exists(network => network.Contains(address));
}
