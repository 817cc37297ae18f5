using System.Text.RegularExpressions;
using Lada.Silo.Settings;
using Lada.Tests.Platform.Cluster.Drill;

namespace Lada.Tests.Hosting;

/// <summary>What can be checked of deploy/ with no container. The fault drill runs the same settings.</summary>
public sealed partial class DeploymentTests : IAsyncDisposable
{
    private static readonly string[] Required =
        ["LADA_ARCHIVE=/srv/a", "LADA_DB_PASSWORD=b", "LADA_ADMIN_PASSWORD=c", "LADA_ADMIN_TOKEN=d"];

    private readonly TempFolder folder = new();

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Fact]
    public async Task Only_the_balancer_has_a_port_and_only_fetch_reaches_the_internet_or_writes_the_archive()
    {
        var compose = await Compose.ResolveAsync(folder, Required);
        var services = compose.File.GetProperty("services").EnumerateObject().Select(service => service.Name).ToList();
        Assert.Equal(["balancer"], services.Where(name => compose[name].TryGetProperty("ports", out _)));
        Assert.Equal(["balancer", "fetch"], services.Where(compose.ReachesTheInternet));
        Assert.Equal(["fetch"], services.Where(compose.WritesTheArchive));
        Assert.Equal(["balancer", "db", "fetch", "render", "web"], services.Where(name => compose.NetworksOf(name).Contains("inside")));
        Assert.All(["web", "render", "fetch"], name => Assert.Empty(SettingsOf(compose, name).Unknown));
        Assert.Empty(SettingsOf(compose, "web").Proxies.Applications);
    }

    [Fact]
    public async Task A_profile_puts_its_application_behind_the_proxy()
    {
        var compose = await Compose.ResolveAsync(folder, [.. Required, "COMPOSE_PROFILES=navidrome,piwigo"]);
        var applications = SettingsOf(compose, "web").Proxies.Applications;
        Assert.Equal(["music", "piwigo"], applications.Select(application => application.Name));
        Assert.All(applications, application => Assert.Equal(["applications"], compose.NetworksOf(application.Upstream.Host)));
    }

    [Fact]
    public async Task No_password_has_a_default()
    {
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => Compose.ResolveAsync(folder, Required[0]));
        Assert.Contains("is needed in .env", refusal.Message);
        Assert.DoesNotMatch(@"(PASSWORD|TOKEN)\w*:?-[^}]", Compose.Read("compose.yaml"));
        Assert.DoesNotMatch(@"(PASSWORD|TOKEN)=.", Compose.Read("env.example"));
    }

    [Fact]
    public void The_image_publishes_as_the_tests_do_from_all_that_the_build_reads()
    {
        Assert.Equal(Publishing().Match(Compose.Read("build.sh")).Groups[1].Value, Publishing().Match(Compose.Dockerfile).Groups[1].Value);
        Assert.Matches(Publishing(), Compose.Dockerfile);
        var copied = Compose.Dockerfile.Split('\n')
            .Where(line => line.StartsWith("COPY ", StringComparison.Ordinal) && !line.Contains("--from"))
            .SelectMany(line => line.Split(' ')[1..^1]).ToList();
        Assert.Equal(
            copied, Compose.Read("Dockerfile.dockerignore").Split('\n').Where(line => line.StartsWith('!')).Select(line => line[1..]));
        Assert.All(copied, name => Assert.True(Path.Exists(Path.Join(Checkout.Root, name))));
        Assert.Empty(Directory.GetFiles(Checkout.Root, "Directory.*").Select(Path.GetFileName).Except(copied));
    }

    [Theory, Fast]
    [InlineData("Candidate: 1.17.6-1", true)]
    [InlineData("Candidate: (none)", false)]
    [InlineData("", false)]
    public async Task A_wanted_package_is_installed_only_where_the_distribution_has_it(string policy, bool isInstalled)
    {
        const string Script =
            """
            source "$0"
            policy=$1
            apt-cache() { echo "$policy"; }
            wanted_packages=(libheif-plugin-libde265)
            find_wanted
            echo "${missing_packages[@]}"
            """;
        var missing = await Shell.RunAsync(
            "bash", "-euc", Script, Path.Join(Checkout.Root, "deploy/packages.sh"), policy);
        Assert.Equal(isInstalled, missing.Contains("libheif-plugin-libde265", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Systemd_finds_nothing_wrong_with_the_unit()
    {
        await File.WriteAllTextAsync(folder["lada.service"], Compose.Read("lada.service").Replace("/opt/lada/lada", LadaProcess.Program));
        Assert.DoesNotContain("lada.service", await Shell.RunAsync("systemd-analyze", "verify", folder["lada.service"]));
    }

    private LadaSettings SettingsOf(Compose compose, string service) =>
        new(new SettingSources(new Dictionary<string, string?> { ["data"] = folder.Path }, compose.EnvironmentOf(service)));

    [GeneratedRegex(@"(dotnet publish .*) -o \S+ --disable-build-servers")]
    private static partial Regex Publishing();
}
