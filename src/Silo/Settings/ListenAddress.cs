using System.Net;

namespace Lada.Silo.Settings;

/// <summary>One entry of --urls.</summary>
internal sealed record ListenAddress(string Url, IPEndPoint EndPoint)
{
    public static readonly ListenAddress Default = new("http://127.0.0.1:8080", new IPEndPoint(IPAddress.Loopback, 8080));

    public bool IsHttps => Url.StartsWith("https:", StringComparison.Ordinal);

    public static ListenAddress Parse(string text, Setting setting)
    {
        var everywhere = text.Contains("//*", StringComparison.Ordinal) || text.Contains("//+", StringComparison.Ordinal);
        var plain = text.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(
                plain.Contains("://", StringComparison.Ordinal) ? plain : $"http://{plain}",
                UriKind.Absolute,
                out var url) || url is not { Scheme: "http" or "https", PathAndQuery: "/" })
        {
            throw setting.Wrong("an http address such as http://127.0.0.1:8080, or http://0.0.0.0:8080 for the whole network");
        }

        // Kestrel would take any other host name to mean "every interface".
        var address = url.Host == "localhost" && url.Port > 0 ? IPAddress.Loopback
            : ReadIp(url.Host) is { } number && plain.Contains(url.Host, StringComparison.OrdinalIgnoreCase) ? number
            : throw setting.Wrong("an address with an IP number or localhost as its host");
        return new ListenAddress($"{url.Scheme}://{(everywhere ? "*" : url.Host)}:{url.Port}", new IPEndPoint(address, url.Port));
    }

    /// <summary>An address that stands for every interface cannot be visited; loopback is one of them.</summary>
    public static string FromThisMachine(string url) => url
        .Replace("//0.0.0.0:", "//127.0.0.1:", StringComparison.Ordinal)
        .Replace("//[::]:", "//localhost:", StringComparison.Ordinal)
        .Replace("//*:", "//localhost:", StringComparison.Ordinal);

    /// <summary>.NET alone would take a port such as "8080" for the address 0.0.31.144.</summary>
    public static IPAddress? ReadIp(string text) =>
        (text.Contains(':', StringComparison.Ordinal) || text.Count(letter => letter == '.') == 3)
        && IPAddress.TryParse(text, out var address)
            ? address
            : null;
}
