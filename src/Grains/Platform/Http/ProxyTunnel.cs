using System.Net;
using System.Net.Sockets;
using System.Text;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Platform.Http;

/// <summary>
/// Asks a proxy to put a connection through to a host. .NET does this only inside its HTTP client, and the programs that Lada
/// runs need the bare connection.
/// </summary>
internal static class ProxyTunnel
{
    private const int LongestHead = 1 << 14;

    // From RFC 1928 and RFC 1929.
    private const byte SocksVersion = 5;
    private const byte LoginVersion = 1;
    private const byte NoLogin = 0;
    private const byte PasswordLogin = 2;
    private const byte ConnectCommand = 1;
    private const byte Ipv4Address = 1;
    private const byte NameAddress = 3;
    private const byte Ipv6Address = 4;

    /// <exception cref="FetchException">The proxy has refused.</exception>
    /// <exception cref="IOException">It has closed the connection.</exception>
    public static Task OpenAsync(Stream stream, OutgoingProxy proxy, string host, int port, CancellationToken cancel) =>
        proxy.IsSocks ? OpenSocksAsync(stream, proxy, host, port, cancel) : OpenHttpAsync(stream, proxy, host, port, cancel);

    private static async Task OpenHttpAsync(Stream stream, OutgoingProxy proxy, string host, int port, CancellationToken cancel)
    {
        var target = host.Contains(':') ? $"[{host.Trim('[', ']')}]:{port}" : $"{host}:{port}";
        var login = proxy.Authorization is { } value ? $"Proxy-Authorization: {value}\r\n" : "";
        await stream.WriteAsync(Encoding.ASCII.GetBytes($"CONNECT {target} HTTP/1.1\r\nHost: {target}\r\n{login}\r\n"), cancel);

        // It is read byte by byte, because what follows the head belongs to the host.
        var head = new List<byte>();
        while (head is not [.., (byte)'\r', (byte)'\n', (byte)'\r', (byte)'\n'] && head.Count < LongestHead)
        {
            head.AddRange(await ReadAsync(stream, 1, cancel));
        }

        var statusLine = Encoding.Latin1.GetString([.. head]).Split('\r')[0];
        var status = statusLine.Split(' ').ElementAtOrDefault(1);

        // Some proxies answer 401 to a wrong password.
        if (status is "407" or "401")
        {
            throw proxy.LoginRefused();
        }

        if (status is not ['2', _, _])
        {
            throw Refusal(proxy, host, port, Prose.Line(statusLine, 80));
        }
    }

    private static async Task OpenSocksAsync(Stream stream, OutgoingProxy proxy, string host, int port, CancellationToken cancel)
    {
        await SignInToSocksAsync(stream, proxy, cancel);
        byte[] request = [SocksVersion, ConnectCommand, 0, .. SocksAddress(host), (byte)(port >> 8), (byte)port];
        await stream.WriteAsync(request, cancel);

        var reply = await ReadAsync(stream, 4, cancel);
        if (reply[1] != 0)
        {
            throw Refusal(proxy, host, port, SocksReason(reply[1]));
        }

        // The reply ends in an address and a port that Lada has no use for.
        var addressLength = reply[3] switch
        {
            Ipv4Address => 4,
            Ipv6Address => 16,
            _ => (await ReadAsync(stream, 1, cancel))[0],
        };
        await ReadAsync(stream, addressLength + 2, cancel);
    }

    private static async Task SignInToSocksAsync(Stream stream, OutgoingProxy proxy, CancellationToken cancel)
    {
        var (user, password) = proxy.Address.Login();
        byte[] greeting = user == "" ? [SocksVersion, 1, NoLogin] : [SocksVersion, 2, NoLogin, PasswordLogin];
        await stream.WriteAsync(greeting, cancel);
        var choice = await ReadAsync(stream, 2, cancel);
        if (choice[0] != SocksVersion)
        {
            throw new FetchException(FailureKind.Unreachable, $"{proxy.Name} does not speak SOCKS 5.");
        }

        if (choice[1] == NoLogin)
        {
            return;
        }

        if (choice[1] != PasswordLogin)
        {
            throw proxy.LoginRefused();
        }

        byte[] login = [LoginVersion, .. WithLength(user), .. WithLength(password)];
        await stream.WriteAsync(login, cancel);
        var verdict = await ReadAsync(stream, 2, cancel);
        if (verdict[1] != 0)
        {
            throw proxy.LoginRefused();
        }
    }

    // The proxy looks a name up itself, as sites give different addresses in different countries.
    private static byte[] SocksAddress(string host)
    {
        if (!IPAddress.TryParse(host, out var address))
        {
            return [NameAddress, .. WithLength(host)];
        }

        return [address.AddressFamily == AddressFamily.InterNetwork ? Ipv4Address : Ipv6Address, .. address.GetAddressBytes()];
    }

    private static byte[] WithLength(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        return bytes.Length <= byte.MaxValue
            ? [(byte)bytes.Length, .. bytes]
            : throw new FetchException(FailureKind.Permanent, "SOCKS takes no name or password of more than 255 bytes.");
    }

    private static string SocksReason(byte code) => code switch
    {
        2 => "its rules do not allow it",
        3 or 4 => "it cannot reach that host",
        5 => "that host refuses the connection",
        _ => $"SOCKS error {code}",
    };

    private static FetchException Refusal(OutgoingProxy proxy, string host, int port, string? reason) =>
        new(FailureKind.Unreachable, $"{proxy.Name} does not connect to {host}:{port}: {reason}.");

    private static async Task<byte[]> ReadAsync(Stream stream, int count, CancellationToken cancel)
    {
        var bytes = new byte[count];
        await stream.ReadExactlyAsync(bytes, cancel);
        return bytes;
    }
}
