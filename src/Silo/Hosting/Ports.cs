using System.Net;
using System.Net.Sockets;
using Lada.Silo.Settings;

namespace Lada.Silo.Hosting;

/// <summary>Tries the ports before anything starts. Orleans would otherwise share a busy one with its holder, silently.</summary>
internal static class Ports
{
    public static void Check(LadaSettings settings)
    {
        if (settings.Urls.Any(url => url.EndPoint.Port == settings.Network.Silo.Port))
        {
            throw new OperatorException(
                $"Port {settings.Network.Silo.Port} cannot serve both pages and the silo; change --urls or LADA_SILO_PORT.");
        }

        foreach (var url in settings.Urls)
        {
            Check(url.EndPoint, "--urls");
        }

        Check(settings.Network.Silo, "LADA_SILO_ADDRESS and LADA_SILO_PORT");
    }

    private static void Check(IPEndPoint endPoint, string setting)
    {
        try
        {
            using var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endPoint);
        }
        catch (SocketException failure)
        {
            var reason = failure.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => $"port {endPoint.Port} is already in use",
                SocketError.AccessDenied => $"only root may use port {endPoint.Port}",
                SocketError.AddressNotAvailable => "this machine has no such address",
                _ => failure.Message,
            };
            throw new OperatorException($"Lada cannot listen on {endPoint}: {reason}; choose another with {setting}.");
        }
    }
}
