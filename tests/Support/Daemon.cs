using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Lada.Tests.Support;

/// <summary>A real server program on a loopback port.</summary>
internal sealed class Daemon(Func<int, string[]> command) : IAsyncDisposable
{
    private Process? process;

    public int Port { get; } = FreePorts.Next();

    public async Task<Daemon> StartAsync()
    {
        var words = command(Port);
        process = Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardInput = true, RedirectStandardError = true })!;
        process.BeginErrorReadLine();
        await Wait.UntilAsync(() => process.HasExited || IsListening(), $"{words[0]} listens");
        Assert.False(process.HasExited);
        return this;
    }

    /// <summary>Cuts its connections too. It can be started again.</summary>
    public async ValueTask DisposeAsync()
    {
        process?.Kill(entireProcessTree: true);
        await (process?.WaitForExitAsync() ?? Task.CompletedTask);
        process?.Dispose();
        process = null;
    }

    private bool IsListening()
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
