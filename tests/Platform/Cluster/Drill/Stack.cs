using System.Net;
using System.Net.Sockets;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>What `docker compose up --scale web=2` gives: PostgreSQL, HAProxy with its own file, and four silos with mutual TLS.</summary>
internal sealed class Stack : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<LadaProcess> daemons = [];

    public Stack()
    {
        Archive = new TestArchive(folder["disk/archive"]);
        Database = new DatabaseServer(folder["postgres"], Network.Hub);
    }

    public Network Network { get; } = new();

    public TestArchive Archive { get; }

    public DatabaseServer Database { get; }

    public List<Container> Silos { get; } = [];

    public Container this[string name] => Silos.Single(silo => silo.Name == name);

    public string Address => $"http://{Network.Hub}:8080";

    /// <summary>It holds the archive and the cache.</summary>
    public string Disk => folder["disk"];

    public string Output => string.Concat(Silos.Select(silo => silo.Output).Concat(daemons.Select(daemon => $"--- {daemon.Output}")));

    public async Task StartAsync(Func<TestArchive, Task> fill)
    {
        await Network.StartAsync();
        Array.ForEach(["disk", "tls"], name => Directory.CreateDirectory(folder[name]));
        await (Network.HasNamespaces ? Shell.RunAsync("mount", "-t", "tmpfs", "-o", "size=300m", "disk", Disk) : Task.CompletedTask);
        await File.WriteAllTextAsync(folder["hosts"], $"127.0.0.1 localhost\n{Network.Hub} db\n");
        Certificates.Write(folder["tls/silo"], "silo").Dispose();
        var resolving = Compose.ResolveAsync(
            folder,
            $"LADA_ARCHIVE={Archive.Root}",
            "LADA_DB_PASSWORD=unasked",
            $"LADA_ADMIN_PASSWORD={LadaClient.Password}",
            $"LADA_ADMIN_TOKEN={LadaClient.Token}",
            "LADA_ACCESS=private",
            "LADA_SILO_TLS_CERTIFICATE=/tls/silo.pem",
            "LADA_SILO_TLS_KEY=/tls/silo.key");
        await Task.WhenAll(resolving, Database.CreateAsync(), fill(Archive));

        var compose = await resolving;
        foreach (var name in new[] { "web-1", "web-2", "render", "fetch" })
        {
            var service = name.Split('-')[0];
            Silos.Add(new Container(service, name, 11 + Silos.Count, Network, compose, folder));
            await Network.AddAsync(Silos[^1].Host, compose.ReachesTheInternet(service));
        }

        await StartBalancerAsync(compose);

        // All at once on an empty database, so that they race for the migrations, the membership and the keys of cookies.
        await Task.WhenAll(Silos.Select(silo => silo.StartAsync()));
        await UntilBalancedAsync();
    }

    /// <summary>Until the balancer sends requests to both web silos.</summary>
    public async Task UntilBalancedAsync()
    {
        await Wait.UntilAsync(async () => await CountHealthyAsync() == 2, "the balancer has both web silos");
        using var visitor = new LadaClient(Address);
        Assert.Equal(HttpStatusCode.OK, await visitor.StatusAsync("/healthz"));
    }

    public Task UntilVotedOutAsync(Container silo) => Wait.UntilAsync(
        async () => await Database.CountAsync($"cluster_silos WHERE address = '{silo.Ip}' AND status <> 6") == 0, $"{silo.Name} is out");

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(Silos.Select(silo => silo.DisposeAsync().AsTask()));
        await Task.WhenAll(daemons.Select(daemon => daemon.DisposeAsync().AsTask()));
        await Database.DisposeAsync();
        Network.Dispose();
        await (Network.HasNamespaces ? Shell.RunAsync("umount", "--lazy", Disk) : Task.CompletedTask);
        await folder.DisposeAsync();
    }

    private async Task<int> CountHealthyAsync()
    {
        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await socket.ConnectAsync(new UnixDomainSocketEndPoint(folder["balancer"]));
        await socket.SendAsync("show stat\n"u8.ToArray());
        using var table = new StreamReader(new NetworkStream(socket));
        return (await table.ReadToEndAsync()).Split('\n')
            .Count(line => line.Split(',') is ["healthy", not "BACKEND", .. var facts] && facts.Contains("UP"));
    }

    // dnsmasq stands in for Docker's name server, which gives a service's name the addresses of all its containers.
    private async Task StartBalancerAsync(Compose compose)
    {
        var webs = Silos.Where(silo => silo.Name.StartsWith("web", StringComparison.Ordinal));
        daemons.Add(new LadaProcess(
        [
            "/usr/sbin/dnsmasq", "--no-daemon", "--conf-file=/dev/null", "--no-resolv", "--no-hosts", "--bind-interfaces", "--port=5353",
            $"--listen-address={Network.Hub}", "--local=/web/", .. webs.Select(silo => $"--host-record=web,{silo.Ip}"),
        ]));
        await File.WriteAllTextAsync(folder["haproxy.cfg"], Compose.Read("haproxy.cfg")
            .Replace("127.0.0.11:53", $"{Network.Hub}:5353", StringComparison.Ordinal)
            .Replace("bind :", $"bind {Network.Hub}:", StringComparison.Ordinal)
            .Replace("\nglobal\n", $"\nglobal\n    stats socket {folder["balancer"]}\n", StringComparison.Ordinal));
        daemons.Add(new LadaProcess(["/usr/sbin/haproxy", "-db", "-f", folder["haproxy.cfg"]], compose.EnvironmentOf("balancer")));
    }
}
