using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Text;

namespace Lada.Grains.Platform.Http;

/// <summary>
/// An HTTP proxy on loopback, for one run of another program. Through it that program keeps to the same rules as Lada's
/// own client, and every byte that it fetches passes the meter.
/// </summary>
internal sealed class GuardProxy : IAsyncDisposable
{
    private const int LongestHead = 1 << 16;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly (Gate Gate, FetchContext FetchContext, Func<int, ValueTask> Meter, Uri? OnlyTo) rules;
    private readonly Task serving;
    private volatile Uri? refusedForNow;

    /// <param name="onlyTo">For a program that knows no proxies: it connects here, and is put through to this host and port.</param>
    public GuardProxy(Gate gate, FetchContext context, Func<int, ValueTask> meter, Uri? onlyTo = null)
    {
        rules = (gate, context, meter, onlyTo);
        listener.Start();
        serving = Task.Run(AcceptAsync);
    }

    public string Address => $"http://{Endpoint}";

    public string Endpoint => $"{listener.LocalEndpoint}";

    /// <summary>Why the last request was not passed on, which the program's own message would not say.</summary>
    public FetchException? Refusal { get; private set; }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await serving;
        listener.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync()
    {
        var connections = new List<Task>();
        try
        {
            while (true)
            {
                connections.RemoveAll(connection => connection.IsCompleted);
                connections.Add(ServeAsync(await listener.AcceptSocketAsync(stop.Token)));
            }
        }
        catch (Exception failure) when (failure is OperationCanceledException or SocketException)
        {
            await Task.WhenAll(connections);
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        await using var client = new NetworkStream(socket, ownsSocket: true);
        try
        {
            await (rules.OnlyTo is { } url ? PutThroughAsync(client, url) : RelayAsync(client, await ReadHeadAsync(client)));
        }
        catch (Exception failure) when (failure is IOException or SocketException or OperationCanceledException or FetchException)
        {
            // A reset, as a plain close would pass a cut answer off as a whole one.
            socket.Close(timeout: 0);
        }
    }

    private async Task RelayAsync(NetworkStream client, Head request)
    {
        var line = request.Lines[0].Split(' ');
        var isTunnel = line[0] == "CONNECT";
        if (line is not [var method, var target, var version] || WebAddresses.Parse(isTunnel ? $"https://{target}" : target) is not { } url)
        {
            throw new IOException("That is no request for a proxy.");
        }

        var (server, isForwarded) = await TryConnectAsync(url);
        await using var closing = server;
        if (server is null)
        {
            await client.WriteAsync("HTTP/1.1 502 Not passed on\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"u8.ToArray(), stop.Token);
            return;
        }

        if (isTunnel)
        {
            await client.WriteAsync("HTTP/1.1 200 OK\r\n\r\n"u8.ToArray(), stop.Token);
            await server.WriteAsync(request.Rest, stop.Token);
        }
        else if (isForwarded)
        {
            if (rules.Gate.HttpProxy!.Authorization is { } login)
            {
                request.Lines.Add($"Proxy-Authorization: {login}");
            }

            await server.WriteAsync(request.ForOneExchange(), stop.Token);
        }
        else
        {
            // Cut from the text, as Uri would change the escapes in a signed address.
            var path = target.IndexOf('/', "https://".Length) is >= 0 and var slash ? target[slash..] : "/";
            request.Lines[0] = $"{method} {path} {version}";
            await server.WriteAsync(request.ForOneExchange(), stop.Token);
        }

        await JoinAsync(client, server, url, isTunnel);
    }

    private async Task PutThroughAsync(NetworkStream client, Uri url)
    {
        await using var server = (await TryConnectAsync(url)).Server ?? throw Refusal!;
        await JoinAsync(client, server, url, isTunnel: true);
    }

    // Whichever side ends first, closing both ends the other's copy.
    private async Task JoinAsync(NetworkStream client, NetworkStream server, Uri url, bool isTunnel)
    {
        Task[] copies = [client.CopyToAsync(server, stop.Token), PassAnswerAsync(server, client, url, isTunnel)];
        _ = Task.WhenAll(copies).ContinueWith(static ended => ended.Exception, TaskScheduler.Default);
        await await Task.WhenAny(copies);
    }

    /// <returns>No server if the request is refused. A forwarded request has the admin's HTTP proxy for its server.</returns>
    private async Task<(NetworkStream? Server, bool IsForwarded)> TryConnectAsync(Uri url)
    {
        if (url == refusedForNow)
        {
            return default;
        }

        try
        {
            var gate = rules.Gate;
            return await gate.IsForwardedAsync(url, rules.FetchContext, stop.Token)
                ? (await gate.ConnectToProxyAsync(stop.Token), true)
                : (await gate.ConnectAsync(url.IdnHost, url.Port, gate.MayBePrivate(url, rules.FetchContext), stop.Token), false);
        }
        catch (FetchException refusal)
        {
            Refusal = refusal;
            return default;
        }
    }

    private async Task PassAnswerAsync(NetworkStream server, NetworkStream client, Uri url, bool isTunnel)
    {
        var cancel = stop.Token;
        if (!isTunnel)
        {
            var answer = await ReadHeadAsync(server);
            NoteRetryAfter(answer, url);
            if (answer.Lines[0].Split(' ') is [_, "407", ..] && rules.Gate.HttpProxy is { } proxy)
            {
                Refusal = proxy.LoginRefused();
            }

            await rules.Meter(answer.Rest.Length);
            await client.WriteAsync(answer.ForOneExchange(), cancel);
        }

        // Small, so that under a low cap the program still hears something before it times out.
        var buffer = new byte[1 << 14];
        while (await server.ReadAsync(buffer, cancel) is > 0 and var count)
        {
            await rules.Meter(count);
            await client.WriteAsync(buffer.AsMemory(0, count), cancel);
        }
    }

    // Only plain HTTP shows it. The program would try again at once, so from here on that address is not let through.
    // Others are, as a subtitle that is refused must not cost its video.
    private void NoteRetryAfter(Head answer, Uri url)
    {
        const string Name = "Retry-After:";
        var header = answer.Lines.Find(line => line.StartsWith(Name, StringComparison.OrdinalIgnoreCase));
        if (
            answer.Lines[0].Split(' ') is [_, "429" or "503", ..]
            && RetryConditionHeaderValue.TryParse(header?[Name.Length..], out var wait))
        {
            refusedForNow = url;
            Refusal = new FetchException(FailureKind.RateLimited, $"{url.Authority} has asked for a pause.")
            {
                RetryAfter = HttpStatuses.WaitOf(wait, DateTimeOffset.UtcNow),
            };
        }
    }

    private async Task<Head> ReadHeadAsync(NetworkStream stream)
    {
        var (buffer, filled) = (new byte[LongestHead], 0);
        while (filled < buffer.Length && await stream.ReadAsync(buffer.AsMemory(filled), stop.Token) is > 0 and var count)
        {
            filled += count;
            if (buffer.AsSpan(0, filled).IndexOf("\r\n\r\n"u8) is >= 0 and var end)
            {
                return new Head([.. Encoding.Latin1.GetString(buffer, 0, end).Split("\r\n")], buffer[(end + 4)..filled]);
            }
        }

        throw new IOException("The connection ended before its headers did.");
    }

    private sealed record Head(List<string> Lines, byte[] Rest)
    {
        // The program's next request may be for another host, so no connection is kept.
        public byte[] ForOneExchange()
        {
            var kept = Lines.Where(line =>
                line.Split(':')[0].ToLowerInvariant() is not ("connection" or "proxy-connection" or "keep-alive"));
            return [.. Encoding.Latin1.GetBytes(string.Join("\r\n", [.. kept, "Connection: close", "", ""])), .. Rest];
        }
    }
}
