using System.Net;
using Yarp.ReverseProxy.Forwarder;

namespace Lada.Web.Platform.Http;

/// <summary>Passes a request on to a server that an admin has named, and its answer back.</summary>
internal sealed class Forwarder(IHttpForwarder yarp) : IDisposable
{
    // An event stream or a WebSocket may be silent for long.
    private static readonly ForwarderRequestConfig Limits = new()
    {
        ActivityTimeout = TimeSpan.FromHours(10),
        Version = HttpVersion.Version11,
    };

    private readonly HttpMessageInvoker client = new(new SocketsHttpHandler
    {
        UseProxy = false,
        UseCookies = false,
        AllowAutoRedirect = false,
        ConnectTimeout = TimeSpan.FromSeconds(10),

        // A container's name gets another address when it is restarted.
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
    });

    /// <returns>Why the server gave no answer, while there is still time to say so; otherwise null.</returns>
    public async Task<string?> SendAsync(HttpContext http, Uri server, HttpTransformer relay)
    {
        var error = await yarp.SendAsync(http, server.GetLeftPart(UriPartial.Authority), client, Limits, relay);
        if (error == ForwarderError.None && !http.Response.HasStarted)
        {
            // An error with no body is the other server's own, and gets no page of Lada's.
            await http.Response.CompleteAsync();
        }

        if (error == ForwarderError.None || http.Response.HasStarted || http.RequestAborted.IsCancellationRequested)
        {
            return null;
        }

        http.Response.Clear();
        return http.GetForwarderErrorFeature()?.Exception?.GetBaseException().Message.TrimEnd('.') ?? $"{error}";
    }

    public void Dispose() => client.Dispose();
}
