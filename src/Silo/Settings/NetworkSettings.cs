using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Silo.Settings;

/// <summary>The settings for standing behind a proxy, and beside other silos.</summary>
internal sealed class NetworkSettings
{
    private static readonly string[] Loopback = ["127.0.0.0/8", "::1/128"];
    private static readonly string[] Private = [.. Loopback, "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"];

    private readonly Lazy<IPEndPoint> silo;

    /// <param name="database">A connection string; null for the embedded PostgreSQL.</param>
    public NetworkSettings(SettingSources sources, string? database)
    {
        var port = sources["SILO_PORT"] is { } number ? ReadPort(number) : 11111;
        var address = sources["SILO_ADDRESS"] is { } given ? ReadAddress(given) : IPAddress.Loopback;
        silo = new Lazy<IPEndPoint>(() => new IPEndPoint(address ?? AddressTowards(database), port));
        TrustedProxies = sources["TRUSTED_PROXIES"] is { } proxies ? ReadNetworks(proxies) : [];
        AllowedHosts = sources["ALLOWED_HOSTS"] is { } hosts ? [.. hosts.AsWords().Select(word => ReadHost(word, hosts))] : [];
        StopDelay = sources["STOP_DELAY"] is { } delay ? ReadDelay(delay) : TimeSpan.Zero;
        WebCertificate = CertificateFiles.Read(sources, "TLS");
        SiloCertificate = CertificateFiles.Read(sources, "SILO_TLS");
        SiloAuthority = sources["SILO_TLS_AUTHORITY"];
        if (SiloAuthority is not null && SiloCertificate is null)
        {
            throw new OperatorException($"{SiloAuthority.Source} needs LADA_SILO_TLS_CERTIFICATE beside it.");
        }
    }

    public IPEndPoint Silo => silo.Value;

    public IReadOnlyList<IPNetwork> TrustedProxies { get; }

    /// <summary>In lower case and ASCII. One may be "*", or begin with "*.".</summary>
    public IReadOnlyList<string> AllowedHosts { get; }

    /// <summary>How long a stopping silo goes on serving while /healthz says that it is leaving.</summary>
    public TimeSpan StopDelay { get; }

    public CertificateFiles? WebCertificate { get; }

    public CertificateFiles? SiloCertificate { get; }

    public Setting? SiloAuthority { get; }

    /// <returns>Null for "auto".</returns>
    private static IPAddress? ReadAddress(Setting setting) =>
        setting.Text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null
        : ListenAddress.ReadIp(setting.Text) is { } ip && !ip.Equals(IPAddress.Any) && !ip.Equals(IPAddress.IPv6Any) ? ip
        : throw setting.Wrong("an IP address at which other silos reach this machine, or auto");

    // Of a container's networks, the database's is the one that all silos share. Connecting a UDP socket sends nothing.
    private static IPAddress AddressTowards(string? database)
    {
        var host = new NpgsqlConnectionStringBuilder(database).Host?.Split(',')[0].Trim();
        if (host is null or ['/' or '@', ..])
        {
            return IPAddress.Loopback;
        }

        try
        {
            var name = Uri.TryCreate($"tcp://{host}", UriKind.Absolute, out var url) ? url.DnsSafeHost : host;
            var server = Dns.GetHostAddresses(name).OrderBy(address => address.AddressFamily).First();
            using var socket = new Socket(server.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(server, NpgsqlConnection.DefaultPort);
            return ((IPEndPoint)socket.LocalEndPoint!).Address;
        }
        catch (SocketException failure)
        {
            throw new OperatorException($"LADA_SILO_ADDRESS is auto, but no route leads to the database's host {host}: {failure.Message}.");
        }
    }

    // People paste whole addresses here, with a scheme and a port.
    private static string ReadHost(string word, Setting setting)
    {
        if (word == "*")
        {
            return word;
        }

        var wildcard = word.StartsWith("*.", StringComparison.Ordinal) || word.StartsWith('.') ? "*." : "";
        var rest = wildcard.Length > 0 ? word[(word.IndexOf('.', StringComparison.Ordinal) + 1)..] : word;
        var address = rest.Contains("://", StringComparison.Ordinal) ? rest : $"http://{rest}";
        return Uri.TryCreate(address, UriKind.Absolute, out var url) && url.IdnHost.Length > 0
            ? wildcard + url.IdnHost.TrimEnd('.')
            : throw setting.Wrong("a list of host names such as lada.example.org and *.example.org, or * for any");
    }

    private static int ReadPort(Setting setting) =>
        int.TryParse(setting.Text, CultureInfo.InvariantCulture, out var port) && port is > 0 and <= IPEndPoint.MaxPort
            ? port
            : throw setting.Wrong("a port from 1 to 65535");

    private static TimeSpan ReadDelay(Setting setting) =>
        setting.Text.ToLowerInvariant() is "0" or "0s" or "off" ? TimeSpan.Zero
        : Amounts.ParseTime(setting.Text) is { TotalMinutes: <= 5 } delay ? delay
        : throw setting.Wrong("off, or a time of up to 5 minutes such as 3s");

    private static List<IPNetwork> ReadNetworks(Setting setting) =>
    [
        .. setting.AsWords().Select(word => word.ToLowerInvariant())
            .SelectMany(word => word switch { "localhost" => Loopback, "private" => Private, "off" or "none" => [], _ => [word] })
            .Select(word => (word.Split('/'), ListenAddress.ReadIp(word.Split('/')[0])) switch
            {
                ([_], { } one) => new IPNetwork(one, one.GetAddressBytes().Length * 8),
                (_, not null) when IPNetwork.TryParse(word, out var network) => network,
                _ => throw setting.Wrong("a list of addresses or networks such as 10.0.0.2 and 172.18.0.0/16, or localhost, or private"),
            }),
    ];
}
