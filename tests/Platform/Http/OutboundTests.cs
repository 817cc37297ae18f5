using System.Net;
using Lada.Grains.Platform.Http;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using static Lada.Tests.Support.LoopbackSite;

namespace Lada.Tests.Platform.Http;

public class OutboundTests
{
    private const string Jar = "# Netscape HTTP Cookie File\n.example.org\tTRUE\t/\tTRUE\t4102444800\tSID\ts3cret\nwww.example.org\tFALSE\t/a\tFALSE\t\tmode\tdark\n";

    [Fact]
    public async Task Content_leads_to_no_private_address_but_the_sources_own_and_those_listed()
    {
        await using VideoSite site = new();
        await using LoopbackSite listed = new(), inside = new();
        await using var lada = VideoSite.NewLada();
        lada.Settings["LADA_FETCH_ALLOW"] = listed.Host;
        var cookies = lada.Folder["cookies.txt"];
        await System.IO.File.WriteAllTextAsync(cookies, "127.0.0.1\tFALSE\t/\tFALSE\t0\tsession\tonly-for-the-site");
        await lada.StartAsync();

        var admin = lada.Admin;
        site.Serve("/in", Status(302, ("Location", inside.Serve("/secret", [1]))));
        site.Serve("/name", Status(302, ("Location", $"http://localhost:{new Uri(site.Address).Port}/own")));
        site.Serve("/disk", Status(302, ("Location", "file:///etc/hostname")));
        site.Serve("/on", Status(307, ("Location", "/onwards")));
        site.Serve("/onwards", Status(302, ("Location", listed.Serve("/fine", [2]))));
        Assert.Contains($"{inside.Host} is a private address", await admin.FailureOfAsync(await admin.FetchAsync($"{site.Address}/in")));
        Assert.Contains("LADA_FETCH_ALLOW", await admin.FailureOfAsync(await admin.FetchAsync($"{site.Address}/name")));
        Assert.Contains("neither http nor https", await admin.FailureOfAsync(await admin.FetchAsync($"{site.Address}/disk")));

        await admin.SuccessOfAsync(await admin.FetchAsync($"http://me:pass%20word@{site.Host}/on", rules: new { cookies }));
        Assert.All(site.Hits("/on"), hit =>
            Assert.Equal(("Basic bWU6cGFzcyB3b3Jk", "session=only-for-the-site"), (hit["Authorization"], hit["Cookie"])));
        Assert.Null(Assert.Single(listed.Hits())["Authorization"]);

        // yt-dlp keeps to the same rule, whether a description or a redirect names the address.
        var stream = await TestArchive.MediaAsync(".mp4");
        await site.UploadAsync(
            "pointsAway0",
            new
            {
                formats = new[]
                {
                    new
                    {
                        format_id = "18",
                        ext = "mp4",
                        url = inside.Serve("/v.mp4", stream),
                    },
                },
            });
        await site.UploadAsync("redirected0");
        site.Serve("/media/redirected0/160", Status(302, ("Location", $"{inside.Address}/v.mp4")));
        var tasks = await Task.WhenAll(
            new[] { "pointsAway0", "redirected0" }.Select(id => admin.StartAsync("/api/downloads", new { url = site.WatchUrl(id) })));
        Assert.All(await Task.WhenAll(tasks.Select(admin.FailureOfAsync)), error =>
            Assert.Contains($"{inside.Host} is a private address", error));
        Assert.Empty(inside.Hits());
    }

    [Fact, Fast]
    public async Task The_proxy_tunnels_only_to_allowed_hosts_and_meters_what_passes()
    {
        await using LoopbackSite home = new(), inside = new();
        var (content, metered) = (Noise(100_000), 0);
        var gate = new Gate(new OutboundOptions(new AllowedHosts(), Wait.Patience));
        await using var proxy = new GuardProxy(gate, new FetchContext(new Uri(home.Address)), bytes =>
        {
            metered += bytes;
            return ValueTask.CompletedTask;
        });
        await using var folder = new TempFolder();
        Task<string> GetAsync(string url) =>
            Shell.RunAsync("curl", "-sS", "--noproxy", "", "-p", "-x", proxy.Address, "-o", folder["got"], url);

        await GetAsync(home.Serve("/a", content));
        Assert.Equal(content, await System.IO.File.ReadAllBytesAsync(folder["got"]));
        Assert.InRange(metered, content.Length, content.Length + 1_000);
        await Assert.ThrowsAsync<InvalidOperationException>(() => GetAsync(inside.Serve("/a", content)));
        Assert.Equal((FailureKind.Permanent, 0), (proxy.Refusal!.Kind, inside.Hits().Count));
    }

    // Only the arithmetic: nothing connects to these.
    [Theory, Fast]
    [InlineData("127.0.0.1 10.1.2.3 172.31.0.1 192.168.1.1 169.254.169.254 100.64.0.1 0.0.0.0 224.0.0.1 255.255.255.255", true)]
    [InlineData("::1 :: fe80::1 fd00::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::7f00:1 2002:c0a8:101:: 2001::1", true)]
    [InlineData("1.1.1.1 172.32.0.1 100.128.0.1 223.1.1.1 2606:4700::1 ::ffff:8.8.8.8 64:ff9b::808:808 2002:808:808::", false)]
    public void Private_addresses_are_known_in_every_form(string addresses, bool isPrivate) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(isPrivate, PrivateAddresses.Include(IPAddress.Parse(address))));

    [Fact, Fast]
    public void The_allow_list_takes_hosts_ports_and_networks()
    {
        var allowed = new AllowedHosts();
        Assert.All(["NAS", "box:80", "https://git.lan/", "10.1.0.0/16", "fd00::5", "192.168.0.9:81"], entry =>
            Assert.True(allowed.TryAdd(entry)));
        Assert.All(["*", "a/b", "box:port", "10.0.0.0/99"], entry => Assert.False(allowed.TryAdd(entry)));
        Assert.Equal(
            [true, true, false, true, false],
            new[] { ("nas", 1), ("box", 80), ("box", 81), ("git.lan", 443), ("git.lan", 22) }.Select(to =>
                allowed.Name(to.Item1, to.Item2)));
        Assert.Equal(
            [true, false, true, true],
            new[] { "10.1.9.9", "10.2.0.1", "fd00::5", "192.168.0.9" }.Select(address => allowed.Cover(IPAddress.Parse(address), 81)));
    }

    [Theory, Fast]
    [InlineData("https://www.example.org/a/b", "SID=s3cret; mode=dark")]
    [InlineData("https://example.org/a", "SID=s3cret")]
    [InlineData("http://www.example.org/a", "mode=dark")]
    [InlineData("http://www.example.org/ab", null)]
    [InlineData("http://sub.www.example.org/a", null)]
    [InlineData("https://badexample.org/", null)]
    [InlineData("https://example.org.evil.example/", null)]
    public void A_cookie_goes_only_where_it_was_given_for(string url, string? header) =>
        Assert.Equal(header, CookieFile.Parse(Jar)!.HeaderFor(new Uri(url), DateTimeOffset.UnixEpoch));

    [Theory, Fast]
    [InlineData(
        "\r\n\r\n#HttpOnly_.example.org\tTRUE\t/\tTRUE\t4102444800\tSID\ts3cret\r\nwww.example.org\tFALSE\t/a\tFALSE\t0\tmode\tdark")]
    [InlineData(
        ".Example.org    false  /  true   4102444800.5   SID  s3cret \n# a remark\n  www.example.org false /a false 0 mode dark\n\n")]
    [InlineData(
        """
            [{"domain":".example.org","path":"/","secure":true,"expirationDate":4102444800.2,"name":"SID","value":"s3cret"},
             {"domain":"www.example.org","hostOnly":true,"path":"/a","name":"mode","value":"dark"}]
            """)]
    public void A_cookies_file_reads_the_same_however_it_was_saved(string saved) =>
        Assert.Equal(Jar, CookieFile.Parse(saved)!.ToNetscape());

    [Fact, Fast]
    public void No_text_breaks_the_cookie_reader_or_survives_as_a_secret() => Properties.AwkwardText.HoldsFor(text =>
    {
        var written = CookieFile.Parse($"a.example TRUE / FALSE 0 name {text}\n{text}")?.ToNetscape();
        Assert.Equal(written, written is null ? null : CookieFile.Parse(written)!.ToNetscape());

        var secret = Uri.EscapeDataString($"s3cret{string.Concat(text.Where(letter => !char.IsSurrogate(letter)))}");
        Assert.Equal(
            "See https://***@a.example/feed?v=1&token=*** now",
            Secrets.Hide($"See https://me:{secret}@a.example/feed?v=1&token={secret} now"));
    });
}
