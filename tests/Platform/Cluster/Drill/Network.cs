using System.Diagnostics;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>
/// The hosts of a drill. Where it has namespaces, the drill itself runs in one, with a bridge that leads to each silo's own.
/// Otherwise every host is an address on loopback.
/// </summary>
internal sealed class Network : IDisposable
{
    private const string Mark = "TEST_IN_NAMESPACES";

    private readonly Dictionary<int, Process> holders = [];
    private readonly string prefix = HasNamespaces ? "10.77.0" : $"127.{Random.Shared.Next(64, 250)}.{Random.Shared.Next(250)}";

    public static bool HasNamespaces => Environment.GetEnvironmentVariable(Mark) is not null;

    /// <summary>All that the command starts ends with it.</summary>
    public static string[] Enclosure =>
    [
        "env", $"{Mark}=1", "unshare", .. Environment.IsPrivilegedProcess ? Array.Empty<string>() : ["--map-root-user"],
        "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc",
    ];

    /// <summary>Of the database, the balancer and the name server.</summary>
    public string Hub => AddressOf(1);

    /// <summary>Only a host with a default route reaches it.</summary>
    public string Internet => HasNamespaces ? "10.78.0.1" : AddressOf(200);

    public static async Task<bool> MayMakeNamespacesAsync()
    {
        const string Trial = "ip link add name br0 type bridge && ip link add name one type veth peer name two && nft add table ip trial";
        await using var trial = new LadaProcess([.. Enclosure, "sh", "-c", Trial]);
        return Environment.GetEnvironmentVariable("TEST_ON_LOOPBACK") is null && await trial.WaitForExitAsync() == 0;
    }

    public string AddressOf(int host) => $"{prefix}.{host}";

    public Task StartAsync() => RunAsync(
        [],
        $"""
        ip link set lo up; ip address add {Internet}/32 dev lo
        ip link add name br0 type bridge; ip address add {Hub}/24 dev br0; ip link set br0 up
        """);

    public async Task AddAsync(int host, bool reachesTheInternet)
    {
        if (!HasNamespaces)
        {
            return;
        }

        var start = new ProcessStartInfo("unshare", ["--net", "sh", "-c", "echo; exec sleep infinity"]) { RedirectStandardOutput = true };
        var holder = holders[host] = Process.Start(start)!;
        await holder.StandardOutput.ReadLineAsync();
        await RunAsync([], $"ip link add name to{host} type veth peer name eth0 netns {holder.Id}; ip link set to{host} master br0 up");
        await RunAsync(On(host), $"ip link set lo up; ip address add {AddressOf(host)}/24 dev eth0; ip link set eth0 up");
        await RunAsync(On(host), reachesTheInternet ? $"ip route add default via {Hub}" : "true");
    }

    /// <summary>What to put before a command.</summary>
    public string[] On(int host) => HasNamespaces ? ["nsenter", $"--net=/proc/{holders[host].Id}/ns/net"] : [];

    /// <param name="fromSilosOnly">It then still reaches the database and the balancer, and can vote against the others.</param>
    public Task CutOffAsync(int host, bool fromSilosOnly) => RunAsync(
        On(host),
        $$"""
        nft add table ip cut
        nft 'add chain ip cut arriving { type filter hook input priority 0; }'
        nft 'add chain ip cut leaving { type filter hook output priority 0; }'
        nft add rule ip cut arriving iif eth0 {{(fromSilosOnly ? $"ip saddr != {Hub}" : "")}} drop
        nft add rule ip cut leaving oif eth0 {{(fromSilosOnly ? $"ip daddr != {Hub}" : "")}} drop
        """);

    public Task ReconnectAsync(int host) => RunAsync(On(host), "nft delete table ip cut");

    public void Dispose()
    {
        foreach (var holder in holders.Values)
        {
            holder.Kill();
            holder.Dispose();
        }
    }

    private static Task RunAsync(string[] place, string script) =>
        HasNamespaces ? Shell.RunAsync([.. place, "sh", "-ec", script]) : Task.CompletedTask;
}
