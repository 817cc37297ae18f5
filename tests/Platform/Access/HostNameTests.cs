using System.Net;
using Lada.Silo.Settings;
using Lada.Web.Platform.Access;

namespace Lada.Tests.Platform.Access;

public class HostNameTests
{
    private const string Stranger = "rebound.example.net";

    [Theory, Fast]
    [InlineData("", "192.168.1.20", true)]
    [InlineData("", "[fd00::1]", true)]
    [InlineData("", "nas", true)]
    [InlineData("", "Lada.LOCAL.", true)]
    [InlineData("", "lada.home.arpa", true)]
    [InlineData("", "lada.example.org", false)]
    [InlineData("", "192.168.1.20.example.org", false)]
    [InlineData("", "lada.local.example.org", false)]
    [InlineData("", "example.notlan", false)]
    [InlineData("https://Lada.Example.org:8443/, other.example", "lada.example.org", true)]
    [InlineData("lada.example.org", "www.lada.example.org", false)]
    [InlineData("*.example.org", "www.lada.example.org", true)]
    [InlineData(".example.org", "badexample.org", false)]
    [InlineData("bücher.example", "xn--bcher-kva.example", true)]
    [InlineData("*", Stranger, true)]
    public void Addresses_local_names_and_the_named_hosts_are_allowed(string setting, string host, bool isAllowed)
    {
        var environment = new Dictionary<string, string> { ["LADA_ALLOWED_HOSTS"] = setting, ["LADA_DATA"] = "/nowhere" };
        var network = new NetworkSettings(new SettingSources(new Dictionary<string, string?>(), environment), database: null);
        Assert.Equal(isAllowed, new HostNames(network.AllowedHosts, [], IsUncheckedSinceUpgrade: false).Allows(host));
    }

    [Fact]
    public async Task A_new_installation_refuses_another_name_and_an_upgraded_one_only_advises()
    {
        await using var lada = new TestLada();
        lada.Settings["LADA_PUBLIC_URL"] = "https://lada.example.org";
        lada.Settings["LADA_TRUSTED_PROXIES"] = "127.0.0.2";
        await lada.StartAsync();

        using var refused = await lada.Viewer.AskAsync("/data/", ("Host", $"{Stranger}:8080"));
        Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);
        Assert.Contains($"set LADA_ALLOWED_HOSTS={Stranger} and restart", await refused.Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.OK, (await lada.Viewer.AskAsync("/data/", ("Host", "lada.example.org"))).StatusCode);
        Assert.DoesNotContain("LADA_ALLOWED_HOSTS", await lada.Admin.GetStringAsync("/admin"));

        var throughProxy = await Shell.RunAsync(
            "curl", "--silent", "--noproxy", "*", "--interface", "127.0.0.2", "--header", $"Host: {Stranger}", $"{lada.Address}/healthz");
        Assert.Equal("Healthy", throughProxy);

        await SharedPostgres.ExecuteAsync(lada.Database, "INSERT INTO upgrade_notes VALUES ('answers-any-host')");
        await lada.StartAsync();
        Assert.Equal(HttpStatusCode.OK, (await lada.Viewer.AskAsync("/data/", ("Host", Stranger))).StatusCode);
        Assert.Contains("LADA_ALLOWED_HOSTS", await lada.Admin.GetStringAsync("/admin"));
    }
}
