using System.Net;
using System.Net.Sockets;

namespace Lada.Grains.Outbound;

/// <summary>Every connection that Lada or a program of its makes to another host is opened here.</summary>
internal sealed class Gate(OutboundOptions options)
{
    // A host's IPv6 address often leads nowhere while its IPv4 address works.
    private static readonly TimeSpan PatiencePerAddress = TimeSpan.FromSeconds(8);

    public TimeSpan Patience => options.Patience;

    public bool MayBePrivate(Uri url, Reach reach) => reach.IsHome(url) || options.Allowed.Name(url.IdnHost, url.Port);

    /// <summary>It connects to the very addresses that it has checked, so a name cannot change its meaning in between.</summary>
    public async Task<NetworkStream> ConnectAsync(string host, int port, bool mayBePrivate, CancellationToken cancel)
    {
        var reason = "it has no address";
        foreach (var address in await ResolveAsync(host, port, mayBePrivate, cancel))
        {
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            deadline.CancelAfter(PatiencePerAddress);
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            try
            {
                await socket.ConnectAsync(address, port, deadline.Token);
                return new NetworkStream(socket, ownsSocket: true);
            }
            catch (Exception failure) when (failure is SocketException or OperationCanceledException)
            {
                socket.Dispose();
                cancel.ThrowIfCancellationRequested();
                reason = failure is SocketException ? failure.Message : "it does not answer";
            }
        }

        throw new FetchException(Setback.Unreachable, $"{host}:{port} cannot be reached: {reason}.");
    }

    private async Task<IPAddress[]> ResolveAsync(string host, int port, bool mayBePrivate, CancellationToken cancel)
    {
        IPAddress[] addresses;
        try
        {
            addresses = IPAddress.TryParse(host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(host, cancel);
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            throw new FetchException(Setback.Unreachable, $"{host} cannot be found: {failure.Message}.");
        }

        var open = Array.FindAll(addresses, address =>
            mayBePrivate || !PrivateAddresses.Include(address) || options.Allowed.Cover(address, port));
        return open.Length == 0 && addresses.Length > 0
            ? throw new FetchException(
                Setback.Final,
                $"{host}:{port} is a private address, and not the source's own. To fetch from it, add it to LADA_FETCH_ALLOW.")
            : open;
    }
}
