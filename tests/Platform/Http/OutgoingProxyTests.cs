using System.Text;
using Lada.Grains.Platform.Http;
using Lada.Silo;
using Lada.Silo.Settings;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;

namespace Lada.Tests.Platform.Http;

/// <summary>Downloads through tinyproxy and microsocks. Both connect from 127.0.0.2, by which the site tells that they were used.</summary>
public sealed class OutgoingProxyTests : IAsyncDisposable
{
    private const string ProxyAddress = "127.0.0.2";

    private readonly TempFolder folder = new();

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Theory]
    [InlineData("http")]
    [InlineData("socks5")]
    public async Task Lada_and_yt_dlp_download_through_the_proxy(string scheme)
    {
        await using var proxy = await StartProxyAsync(scheme);
        await using var site = new VideoSite();
        await using var lada = VideoSite.NewLada();
        lada.Settings["LADA_FETCH_PROXY"] = $"{scheme}://me:s3cret-word@127.0.0.1:{proxy.Port}";
        lada.Settings["LADA_FETCH_PROXY_HOSTS"] = "127.0.0.1";
        await site.UploadAsync("proxiedOne0");
        await lada.StartAsync();

        await lada.Admin.SuccessOfAsync(await lada.Admin.FetchAsync(site.Serve("/file", [1, 2, 3])));
        await lada.Admin.SuccessOfAsync(await lada.Admin.StartAsync("/api/downloads", new { url = site.WatchUrl("proxiedOne0") }));
        Assert.Equal([ProxyAddress], site.Hits().Select(hit => hit.From).Distinct());
        Assert.DoesNotContain(site.Hits(), hit => hit["Proxy-Authorization"] is not null);

        // Without the proxy nothing goes out directly.
        await proxy.DisposeAsync();
        var task = await lada.Admin.FetchAsync(site.Serve("/later", [4]));
        var waiting = await lada.Admin.UntilAsync(task, download => download.Text("error") is not null, "it has failed");
        Assert.StartsWith($"The proxy 127.0.0.1:{proxy.Port} cannot be reached", waiting.Text("error"));
        Assert.Empty(site.Hits("/later"));
    }

    [Theory, Fast]
    [InlineData("http")]
    [InlineData("socks5")]
    public async Task A_tunnel_carries_any_bytes_and_a_refusal_names_its_cause(string scheme)
    {
        await using var proxy = await StartProxyAsync(scheme);
        await using var site = new LoopbackSite();
        var port = new Uri(site.Serve("/a", "the answer"u8.ToArray())).Port;
        var gate = GateOf($"{scheme}://me:s3cret-word@127.0.0.1:{proxy.Port}", "127.0.0.1");
        await using (var tunnel = await gate.ConnectAsync("127.0.0.1", port, mayBePrivate: true, CancellationToken.None))
        {
            await tunnel.WriteAsync(Encoding.ASCII.GetBytes("GET /a HTTP/1.0\r\n\r\n"));
            Assert.EndsWith("the answer", await new StreamReader(tunnel).ReadToEndAsync());
        }

        Assert.Equal(ProxyAddress, Assert.Single(site.Hits()).From);
        Assert.Contains("does not connect to", await RefusalAsync(gate, FreePorts.Next()));
        Assert.Contains("wants another login", await RefusalAsync(GateOf($"{scheme}://127.0.0.1:{proxy.Port}", "127.0.0.1"), port));
        Assert.Contains("wants another login", await RefusalAsync(GateOf($"{scheme}://me:wrong@127.0.0.1:{proxy.Port}", "127.0.0.1"), port));
        Assert.Contains("LADA_FETCH_ALLOW", await RefusalAsync(gate, port, mayBePrivate: false));
    }

    // Choosing the route connects to nothing.
    [Theory, Fast]
    [InlineData("", "8.8.8.8", true)]
    [InlineData("", "192.168.1.9", false)]
    [InlineData("youtube.com", "8.8.8.8", false)]
    public async Task Private_hosts_and_those_left_off_the_list_are_reached_directly(string hosts, string host, bool isProxied) =>
        Assert.Equal(isProxied, await GateOf("127.0.0.1:3128", hosts).RouteAsync(host, 443, true, CancellationToken.None) is null);

    [Fact, Fast]
    public void A_listed_host_covers_its_subdomains()
    {
        var proxy = SettingsOf("socks5h://proxy", "*.GoogleVideo.com, youtube.com").Proxy!;
        Assert.Equal((true, false, 1080), (proxy.Lists("r1.googlevideo.com"), proxy.Lists("notyoutube.com"), proxy.Address.Port));
    }

    [Fact, Fast]
    public void A_wrong_address_is_refused_without_showing_its_password()
    {
        var message = Assert.Throws<OperatorException>(() => SettingsOf("ftp://me:s3cret@proxy", "")).Message;
        Assert.Equal("LADA_FETCH_PROXY must be off, or an address such as http://proxy:3128 or socks5://proxy:1080.", message);
    }

    private static async Task<string> RefusalAsync(Gate gate, int port, bool mayBePrivate = true) =>
        (await Assert.ThrowsAsync<FetchException>(() => gate.ConnectAsync("127.0.0.1", port, mayBePrivate, CancellationToken.None))).Message;

    private OutboundOptions SettingsOf(string proxy, string hosts)
    {
        Dictionary<string, string> environment = new()
        {
            ["LADA_DATA"] = folder.Path,
            ["LADA_FETCH_PROXY"] = proxy,
            ["LADA_FETCH_PROXY_HOSTS"] = hosts,
        };
        return new FetchSettings(new SettingSources(new Dictionary<string, string?>(), environment)).Outbound;
    }

    private Gate GateOf(string proxy, string hosts) => new(SettingsOf(proxy, hosts));

    private Task<Daemon> StartProxyAsync(string scheme) => new Daemon(port =>
    {
        if (scheme == "socks5")
        {
            return ["microsocks", "-i", "127.0.0.1", "-p", $"{port}", "-b", ProxyAddress, "-u", "me", "-P", "s3cret-word"];
        }

        string[] settings =
        [
            "Listen 127.0.0.1", $"Port {port}", $"Bind {ProxyAddress}", "BasicAuth me s3cret-word", "MaxClients 20", "Timeout 600",
            $"LogFile \"{folder["log"]}\"",
        ];
        File.WriteAllLines(folder["tinyproxy.conf"], settings);
        return ["tinyproxy", "-d", "-c", folder["tinyproxy.conf"]];
    }).StartAsync();
}
