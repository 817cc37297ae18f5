using Lada.Web.Platform.Access;
using Yarp.ReverseProxy.Forwarder;

namespace Lada.Web.Platform.Http;

/// <summary>Hands a request to another silo as it is, with its sign-in, and marks it so that it goes no further.</summary>
internal sealed class SiloRelay : HttpTransformer
{
    private const string Mark = "Lada-Relayed";

    public static bool HasRelayed(HttpRequest request) => request.Headers.ContainsKey(Mark);

    public override async ValueTask TransformRequestAsync(
        HttpContext httpContext, HttpRequestMessage proxyRequest, string destinationPrefix, CancellationToken cancellationToken)
    {
        await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
        proxyRequest.RequestUri = Relay.AsWritten(destinationPrefix + httpContext.GivenPrefix() + Relay.TargetOf(httpContext, "/"));
        proxyRequest.Headers.Add(Mark, "1");
    }
}
