using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Authentication;

namespace Lada.Grains.Platform.Http;

/// <summary>The one HTTP client. It follows redirects itself, so that each gets its own check, cookies and login.</summary>
internal sealed class OutboundHttp(Gate gate, TimeProvider time) : IDisposable
{
    private const int MostRedirects = 20;
    private const string UserAgent = "Mozilla/5.0 (compatible; Lada)";
    private const string BrowserAgent = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";

    private static readonly HttpRequestOptionsKey<Uri> LastingAddress = new(nameof(LastingAddress));
    private static readonly HttpRequestOptionsKey<List<Uri>> Visited = new(nameof(Visited));
    private static readonly TimeSpan LongestSmallRead = TimeSpan.FromMinutes(10);

    // Two pools, so that a connection that one source was allowed is never lent to another.
    private readonly HttpMessageInvoker anywhere = Pool((to, cancel) => gate.ConnectAsync(to.Host, to.Port, mayBePrivate: true, cancel));
    private readonly HttpMessageInvoker publicOnly = Pool((to, cancel) => gate.ConnectAsync(to.Host, to.Port, mayBePrivate: false, cancel));

    // A third one takes plain http to the admin's HTTP proxy.
    private readonly HttpMessageInvoker forwarded = Pool((_, cancel) => gate.ConnectToProxyAsync(cancel), gate.HttpProxy);

    /// <summary>The address that was asked, or where permanent redirects from it have led before any other kind.</summary>
    public static Uri LastingAddressOf(HttpResponseMessage answer) =>
        answer.RequestMessage!.Options.TryGetValue(LastingAddress, out var url) ? url : answer.RequestMessage.RequestUri!;

    /// <summary>The address that was asked, and each one that a redirect has led to.</summary>
    public static List<Uri> AddressesOf(HttpResponseMessage answer) =>
        answer.RequestMessage!.Options.TryGetValue(Visited, out var visited) ? visited : [answer.RequestMessage.RequestUri!];

    /// <summary>The answer's head, whatever its status; read its body with <see cref="CopyAsync"/>.</summary>
    /// <param name="prepare">Adds to the request, and again to each that a redirect leads to.</param>
    /// <exception cref="FetchException">There is no answer.</exception>
    public async Task<HttpResponseMessage> SendAsync(
        Uri url, FetchContext context, Action<HttpRequestMessage>? prepare, CancellationToken cancel)
    {
        var (lasting, isPermanent) = (url, true);
        var visited = new List<Uri>();
        for (var redirects = 0; redirects <= MostRedirects; redirects++)
        {
            var request = RequestFor(url, context);
            request.Options.Set(LastingAddress, lasting);
            request.Options.Set(Visited, visited);
            visited.Add(url);
            prepare?.Invoke(request);
            var answer = await PatientlyAsync(url, patience => SendOnceAsync(request, url, context, patience), cancel);
            if ((int)answer.StatusCode is not (301 or 302 or 303 or 307 or 308) || answer.Headers.Location is not { } location)
            {
                return answer;
            }

            answer.Dispose();
            url = WebAddresses.Parse(new Uri(url, location).AbsoluteUri)
                ?? throw new FetchException(
                    FailureKind.Permanent, $"{url.Authority} redirects to an address that is neither http nor https.");
            isPermanent &= (int)answer.StatusCode is 301 or 308;
            lasting = isPermanent ? url : lasting;
        }

        throw new FetchException(FailureKind.Unexplained, $"{url.Authority} redirects more than {MostRedirects} times.");
    }

    /// <summary>A whole page, picture or API answer.</summary>
    /// <exception cref="FetchException">There is no good answer, or it is too large.</exception>
    public async Task<byte[]> ReadAsync(Uri url, FetchContext context, int largest, Func<int, ValueTask> meter, CancellationToken cancel)
    {
        using var answer = await SendAsync(url, context, request => request.Headers.AcceptEncoding.ParseAdd("gzip"), cancel);
        return await ReadAsync(answer, largest, meter, cancel);
    }

    /// <exception cref="FetchException">It is no good answer, or too large.</exception>
    public async Task<byte[]> ReadAsync(HttpResponseMessage answer, int largest, Func<int, ValueTask> meter, CancellationToken cancel)
    {
        using var content = new MemoryStream();
        await ReadAsync(answer, largest, chunk => content.Write(chunk.Span), meter, cancel);
        return content.ToArray();
    }

    /// <summary>The same for a caller that keeps the body itself.</summary>
    public async Task ReadAsync(
        HttpResponseMessage answer,
        int largest,
        Action<ReadOnlyMemory<byte>> keep,
        Func<int, ValueTask> meter,
        CancellationToken cancel)
    {
        HttpStatuses.EnsureSuccess(answer, time.GetUtcNow());
        if (answer.Content.Headers.ContentLength > largest)
        {
            throw TooLarge();
        }

        var began = time.GetTimestamp();
        long length = 0;
        var buffer = new byte[1 << 14];
        await CopyAsync(answer, isPacked: answer.Content.Headers.ContentEncoding.Contains("gzip"), () => buffer, KeepAsync, cancel);

        ValueTask KeepAsync(ReadOnlyMemory<byte> chunk)
        {
            keep(chunk);
            length += chunk.Length;
            return length > largest ? throw TooLarge()
                : time.GetElapsedTime(began) > LongestSmallRead
                    ? throw new FetchException(FailureKind.Transient, "The answer takes too long.")
                : meter(chunk.Length);
        }

        FetchException TooLarge() => new(FailureKind.Permanent, $"The answer is too large: the limit is {largest >> 20} MB.");
    }

    /// <summary>Hands on the body as it arrives, and fails if that stalls or ends short of its stated length.</summary>
    public async Task CopyAsync(
        HttpResponseMessage answer,
        bool isPacked,
        Func<Memory<byte>> nextBuffer,
        Func<ReadOnlyMemory<byte>, ValueTask> take,
        CancellationToken cancel)
    {
        var url = answer.RequestMessage!.RequestUri!;
        var raw = await answer.Content.ReadAsStreamAsync(cancel);
        await using var body = isPacked ? new GZipStream(raw, CompressionMode.Decompress) : raw;
        while (nextBuffer() is var buffer && await PatientlyAsync(url, stop => body.ReadAsync(buffer, stop), cancel) is > 0 and var count)
        {
            await take(buffer[..count]);
        }
    }

    public void Dispose()
    {
        anywhere.Dispose();
        publicOnly.Dispose();
        forwarded.Dispose();
    }

    private async ValueTask<HttpResponseMessage> SendOnceAsync(
        HttpRequestMessage request, Uri url, FetchContext context, CancellationToken cancel)
    {
        if (!await gate.IsForwardedAsync(url, context, cancel))
        {
            var pool = gate.MayBePrivate(url, context) ? anywhere : publicOnly;
            return await pool.SendAsync(request, cancel);
        }

        if (gate.HttpProxy!.Authorization is { } login)
        {
            request.Headers.TryAddWithoutValidation("Proxy-Authorization", login);
        }

        var answer = await forwarded.SendAsync(request, cancel);
        if (answer.StatusCode == HttpStatusCode.ProxyAuthenticationRequired)
        {
            answer.Dispose();
            throw gate.HttpProxy.LoginRefused();
        }

        return answer;
    }

    private HttpRequestMessage RequestFor(Uri url, FetchContext context)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, Secrets.WithoutLogin(url.AbsoluteUri));
        request.Headers.TryAddWithoutValidation(
            "User-Agent", context.UserAgent is FetchContext.AnyBrowser ? BrowserAgent : context.UserAgent ?? UserAgent);
        request.Headers.Accept.ParseAdd("*/*");
        request.Headers.Authorization = context.LoginFor(url) is { } login ? new AuthenticationHeaderValue("Basic", login) : null;
        if (context.CookiesFor(url, time.GetUtcNow()) is { } cookies)
        {
            request.Headers.TryAddWithoutValidation("Cookie", cookies);
        }

        return request;
    }

    private async ValueTask<T> PatientlyAsync<T>(Uri url, Func<CancellationToken, ValueTask<T>> wait, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(gate.Patience);
        try
        {
            return await wait(patience.Token);
        }
        catch (Exception failure)
            when (failure is OperationCanceledException or HttpRequestException or IOException or InvalidDataException)
        {
            cancel.ThrowIfCancellationRequested();
            throw failure switch
            {
                { InnerException: FetchException known } => known,
                OperationCanceledException =>
                    new FetchException(
                        FailureKind.Transient, $"{url.Authority} has sent nothing for {gate.Patience.TotalSeconds:0} seconds."),
                { InnerException: AuthenticationException refusal } =>
                    new FetchException(FailureKind.Unexplained, $"There is no secure connection to {url.Authority}: {refusal.Message}"),
                InvalidDataException => new FetchException(FailureKind.Unexplained, $"The answer of {url.Authority} cannot be unpacked."),
                _ => new FetchException(
                    FailureKind.Transient, $"The connection to {url.Authority} broke: {failure.GetBaseException().Message}"),
            };
        }
    }

    private static HttpMessageInvoker Pool(
        Func<DnsEndPoint, CancellationToken, Task<NetworkStream>> connect, OutgoingProxy? proxy = null) =>
        new(new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = proxy is not null,
            Proxy = proxy is null ? null : new WebProxy($"http://{proxy.Address.Authority}"),
            ActivityHeadersPropagator = null,
            AutomaticDecompression = DecompressionMethods.None,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            RequestHeaderEncodingSelector = (_, _) => System.Text.Encoding.UTF8,
            ConnectCallback = async (to, cancel) => await connect(to.DnsEndPoint, cancel),
        });
}
