using System.Net;
using System.Net.Sockets;

namespace Lada.Tests.Support;

internal static class FreePorts
{
    // Below the range that the system hands to outgoing connections, so that a port stays free until its test binds it.
    // The run with another yt-dlp goes on at the same time, so it has a range of its own.
    private static int last = Environment.GetEnvironmentVariable("TEST_YTDLP") is null
        ? Random.Shared.Next(12_000, 27_000)
        : Random.Shared.Next(29_000, 31_000);

    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref last);
            if (IsFree(port))
            {
                return port;
            }
        }
    }

    public static bool IsFree(int port)
    {
        try
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
