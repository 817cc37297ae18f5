namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>A real `lada` with one service's settings, mounts and routes, as far as that can be had without Docker.</summary>
internal sealed class Container(string service, string name, int host, Network network, Compose compose, TempFolder folder)
    : IAsyncDisposable
{
    private const string Isolate =
        """
        echo "$0" >/proc/sys/kernel/hostname
        mount -t tmpfs shm /dev/shm
        mount --bind "$1" /etc/hosts
        mount --bind -o "$2" "$LADA_ARCHIVE" "$LADA_ARCHIVE"
        shift 2
        exec "$@"
        """;

    private readonly List<LadaProcess> runs = [];

    public string Name => name;

    public int Host => host;

    public string Ip => network.AddressOf(host);

    public string Address => $"http://{Ip}:8080";

    public LadaProcess Process => runs[^1];

    public string Output => string.Concat(runs.Select((run, number) => $"--- {name}, start {number + 1}\n{run.Output}"));

    public async Task StartAsync()
    {
        var settings = compose.EnvironmentOf(service).ToDictionary(setting => setting.Key, setting => setting.Value switch
        {
            "/data" => folder[name],
            "/archive" or "/cache" => folder[$"disk{setting.Value}"],
            ['/', ..] path => folder[path[1..]],
            var other => other,
        });
        settings["LADA_SPONSORBLOCK_URL"] = "off";
        string[] isolation = [];
        if (Network.HasNamespaces)
        {
            var mode = compose.WritesTheArchive(service) ? "rw" : "ro";
            isolation = [.. network.On(host), "unshare", "--mount", "--uts", "sh", "-ec", Isolate, name, folder["hosts"], mode];
        }
        else
        {
            (settings["LADA_URLS"], settings["LADA_SILO_ADDRESS"], settings["LADA_RAM_FOLDER"]) = (Address, Ip, folder[$"{name}-ram"]);
            settings["LADA_DATABASE"] = settings["LADA_DATABASE"].Replace("Host=db", $"Host={network.Hub}", StringComparison.Ordinal);
        }

        runs.Add(new LadaProcess([.. isolation, LadaProcess.Program, "serve"], settings));
        await Process.WaitUntilServingAsync();
    }

    public Task SignalAsync(string signal) => Shell.RunAsync("sh", "-c", "kill -$0 $1", signal, $"{Process.Id}");

    public async ValueTask DisposeAsync()
    {
        if (runs is [.., var last] && Directory.Exists($"/proc/{last.Id}"))
        {
            await last.KillAsync();
        }
    }
}
