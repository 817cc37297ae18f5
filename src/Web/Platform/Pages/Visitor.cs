using System.Net;

namespace Lada.Web.Platform.Pages;

internal static class Visitor
{
    /// <summary>A server that listens on IPv6 sees an IPv4 visitor as ::ffff:a.b.c.d.</summary>
    public static IPAddress? VisitorAddress(this HttpContext http) =>
        http.Connection.RemoteIpAddress is { IsIPv4MappedToIPv6: true } mapped ? mapped.MapToIPv4() : http.Connection.RemoteIpAddress;
}
