using System.Diagnostics;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>The yardstick for serving: a worker for each core, sendfile, and no log.</summary>
internal sealed class Nginx : IAsyncDisposable
{
    private const int Rounds = 5;
    private const int Seconds = 4;

    private readonly TempFolder work = new();
    private readonly int port = FreePorts.Next();
    private readonly Process process;

    public Nginx()
    {
        File.WriteAllText(
            work["nginx.conf"],
            $$"""
            daemon off; pid nginx.pid; worker_processes auto; {{(Environment.IsPrivilegedProcess ? "user root;" : "")}}
            events {}
            http {
                access_log off; sendfile on; tcp_nopush on; keepalive_requests 10000000;
                client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
                server { listen 127.0.0.1:{{port}} reuseport; root {{Root}}; }
            }
            """);
        process = Process.Start("nginx", ["-p", work.Path, "-c", "nginx.conf", "-e", "stderr"]);
    }

    public string Root => work["root"];

    /// <summary>Stores what Lada answers as files under the same paths.</summary>
    /// <returns>Their average size.</returns>
    public async Task<double> SaveAsync(Subject lada, IEnumerable<string> paths)
    {
        var sizes = new List<int>();
        foreach (var path in paths.Distinct())
        {
            var (file, answer) = (new FileInfo(Root + path.Split('?')[0]), await lada.Viewer.GetByteArrayAsync(path));
            file.Directory!.Create();
            await File.WriteAllBytesAsync(file.FullName, answer);
            sizes.Add(answer.Length);
        }

        return sizes.Average();
    }

    /// <summary>In turns, after a round of warming up.</summary>
    public async Task<(Load Own, Load Theirs)> RaceAsync(Subject lada, Func<IEnumerable<string>> requests, List<string> saved)
    {
        await Load.RunAsync(lada.Address, requests(), 3 * Seconds);
        List<Load> own = [], theirs = [];
        for (var round = 0; round < Rounds; round++)
        {
            own.Add(await Load.RunAsync(lada.Address, requests(), Seconds));
            theirs.Add(await Load.RunAsync($"http://127.0.0.1:{port}", saved, Seconds));
        }

        return (Load.MedianOf(own), Load.MedianOf(theirs));
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        process.Dispose();
        await work.DisposeAsync();
    }
}
