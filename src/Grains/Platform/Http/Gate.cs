using System.Net;
using System.Net.Sockets;

namespace Lada.Grains.Platform.Http;

/// <summary>Every connection that Lada or a program of its makes to another host is opened here.</summary>
internal sealed class Gate(OutboundOptions options)
{
    // A host's IPv6 address often leads nowhere while its IPv4 address works.
    private static readonly TimeSpan PatiencePerAddress = TimeSpan.FromSeconds(8);

    public TimeSpan Patience => options.Patience;

    /// <summary>Null unless the admin has set an HTTP proxy. Plain http is sent to such a proxy as it is, with no tunnel.</summary>
    public OutgoingProxy? HttpProxy => options.Proxy is { IsSocks: false } proxy ? proxy : null;

    public bool MayBePrivate(Uri url, FetchContext context) =>
        context.MayBeAnywhere || context.IsHome(url) || options.Allowed.Name(url.IdnHost, url.Port);

    /// <summary>
    /// Without a proxy it connects to the very addresses that it has checked, so a name cannot change its meaning in between.
    /// </summary>
    public async Task<NetworkStream> ConnectAsync(string host, int port, bool mayBePrivate, CancellationToken cancel)
    {
        var addresses = await RouteAsync(host, port, mayBePrivate, cancel);
        return addresses is null
            ? await TunnelAsync(host, port, cancel)
            : await ConnectDirectlyAsync(addresses, port, $"{host}:{port}", cancel);
    }

    /// <summary>True for plain http that goes to <see cref="HttpProxy"/>. Many proxies allow tunnels only to the port of https.</summary>
    public async Task<bool> IsForwardedAsync(Uri url, FetchContext context, CancellationToken cancel) =>
        HttpProxy is not null && url.Scheme == "http"
            && await RouteAsync(url.IdnHost, url.Port, MayBePrivate(url, context), cancel) is null;

    public async Task<NetworkStream> ConnectToProxyAsync(CancellationToken cancel)
    {
        var proxy = options.Proxy!;
        var addresses = await ResolveAsync(proxy.Address.IdnHost, proxy.Address.Port, mayBePrivate: true, cancel);
        return await ConnectDirectlyAsync(addresses, proxy.Address.Port, proxy.Name, cancel);
    }

    /// <returns>The addresses to connect to; null if the connection goes through the proxy.</returns>
    public async Task<IPAddress[]?> RouteAsync(string host, int port, bool mayBePrivate, CancellationToken cancel)
    {
        try
        {
            var addresses = await ResolveAsync(host, port, mayBePrivate, cancel);
            return options.Proxy?.Carries(host, isPrivate: addresses.Any(PrivateAddresses.Include)) == true ? null : addresses;
        }
        catch (FetchException failure)
            when (failure.Kind == FailureKind.Unreachable && host.Contains('.') && options.Proxy?.Carries(host, isPrivate: false) == true)
        {
            // A network that blocks a site often hides its name too.
            return null;
        }
    }

    private static async Task<NetworkStream> ConnectDirectlyAsync(IPAddress[] addresses, int port, string name, CancellationToken cancel)
    {
        var reason = "it has no address";
        foreach (var address in addresses)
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

        throw new FetchException(FailureKind.Unreachable, $"{name} cannot be reached: {reason}.");
    }

    private async Task<NetworkStream> TunnelAsync(string host, int port, CancellationToken cancel)
    {
        var stream = await ConnectToProxyAsync(cancel);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(Patience);
        try
        {
            await ProxyTunnel.OpenAsync(stream, options.Proxy!, host, port, deadline.Token);
            return stream;
        }
        catch (Exception failure) when (failure is FetchException or IOException or OperationCanceledException)
        {
            await stream.DisposeAsync();
            cancel.ThrowIfCancellationRequested();
            throw failure as FetchException
                ?? new FetchException(FailureKind.Unreachable, $"{options.Proxy!.Name} gives no answer. Is it a proxy of that kind?");
        }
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
            throw new FetchException(FailureKind.Unreachable, $"{host} cannot be found: {failure.Message}.");
        }

        var open = Array.FindAll(addresses, address =>
            mayBePrivate || !PrivateAddresses.Include(address) || options.Allowed.Cover(address, port));
        return open.Length == 0 && addresses.Length > 0
            ? throw new FetchException(
                FailureKind.Permanent,
                $"{host}:{port} is a private address, and not the source's own. To fetch from it, add it to LADA_FETCH_ALLOW.")
            : open;
    }
}
