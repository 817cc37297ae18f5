namespace Lada.Grains.Platform.Http;

/// <summary>The admin's own HTTP or SOCKS 5 proxy, through which Lada reaches the internet.</summary>
/// <param name="Address">It can hold a login.</param>
/// <param name="Hosts">The only hosts that go through it, with their subdomains. Empty for all public hosts.</param>
internal sealed record OutgoingProxy(Uri Address, IReadOnlyList<string> Hosts)
{
    private const int UsualSocksPort = 1080;

    public bool IsSocks => Address.Scheme != "http";

    /// <summary>For messages, without the login.</summary>
    public string Name => $"The proxy {Address.Host}:{Address.Port}";

    /// <summary>The value of a Proxy-Authorization header; null without a login.</summary>
    public string? Authorization => Address.Login().User == "" ? null : $"Basic {WebAddresses.EncodeLogin(Address.UserInfo)}";

    /// <summary>Takes "http://host:3128", "socks5://user:password@host" and a bare "host:3128"; null for anything else.</summary>
    public static Uri? ParseAddress(string text)
    {
        var whole = text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}";
        var isUsable = Uri.TryCreate(whole, UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "socks" or "socks5" or "socks5h", Host: not "", PathAndQuery: "/" };
        return isUsable ? url!.WithPort(UsualSocksPort) : null;
    }

    public bool Lists(string host) => Hosts.Any(listed => WebAddresses.IsInDomain(host, listed));

    /// <summary>A proxy elsewhere cannot reach the household's own network, so a private host uses it only if it is listed.</summary>
    public bool Carries(string host, bool isPrivate) => Hosts.Count > 0 ? Lists(host) : !isPrivate;

    public FetchException LoginRefused() =>
        new(FailureKind.Unreachable, $"{Name} wants another login. Give it in LADA_FETCH_PROXY, as user:password before the host.");
}
