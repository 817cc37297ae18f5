using System.Net;
using System.Security.Cryptography.X509Certificates;
using Lada.Silo;
using Lada.Tests.Platform.Cluster.Drill;

namespace Lada.Tests.Hosting;

public class BehindAProxyTests
{
    private const string List = "/youtube/video/one.m3u";

    private static readonly (string, string)[] Forged = [("X-Forwarded-Proto", "https"), ("X-Forwarded-Host", "elsewhere.example")];

    [Fact]
    public async Task Behind_nginx_links_cookies_and_the_limit_on_guesses_follow_the_visitor_and_nobody_else_is_believed()
    {
        await using var lada = new TestLada { Settings = { ["LADA_TRUSTED_PROXIES"] = "127.0.0.2, 10.0.0.0/8" } };
        await lada.Archive.AddVideoAsync("one");
        await lada.StartAsync();
        using var certificate = Certificates.Write(lada.Folder["web"], "lada.example");
        var documented = File.ReadAllText(Path.Join(Checkout.Root, "docs/deployment.md")).Split("```nginx")[1].Split("```")[0];
        await using var nginx = await new Daemon(port =>
        {
            File.WriteAllText(lada.Folder["nginx.conf"], $$"""
                daemon off; master_process off; pid nginx.pid; events {}
                http {
                    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
                    server {
                        listen 127.0.0.1:{{port}} ssl; ssl_certificate web.pem; ssl_certificate_key web.key; proxy_bind 127.0.0.2;
                        {{documented.Replace("http://127.0.0.1:8080", lada.Address, StringComparison.Ordinal)}}
                    }
                }
                """);
            return ["/usr/sbin/nginx", "-p", lada.Folder.Path, "-c", "nginx.conf", "-e", "stderr"];
        }).StartAsync();

        var origin = $"https://127.0.0.1:{nginx.Port}";
        using var visitor = Trusting(origin, certificate);
        Assert.Contains($"\n{origin}/data/", await (await visitor.AskAsync(List, Forged)).Content.ReadAsStringAsync());
        Assert.Contains($"\n{lada.Address}/data/", await (await lada.Viewer.AskAsync(List, Forged)).Content.ReadAsStringAsync());
        Assert.Contains("secure", (await visitor.SignInAsync()).Headers.GetValues("Set-Cookie").Single());

        // Both come from 127.0.0.1, so what is guessed through the proxy counts against a direct sign-in too.
        using var guesser = Trusting(origin, certificate);
        for (var guess = 0; guess < 5; guess++)
        {
            guesser.DefaultRequestHeaders.Add("X-Forwarded-For", $"10.0.0.{guess}");
            await guesser.SignInAsync("wrong");
        }

        Assert.Equal(HttpStatusCode.TooManyRequests, (await lada.Viewer.SignInAsync()).StatusCode);
    }

    [Fact]
    public async Task It_serves_https_itself_and_takes_up_a_renewed_certificate()
    {
        await using var lada = new TestLada();
        await lada.Archive.AddVideoAsync("one");
        var (origin, stem) = ($"https://127.0.0.1:{FreePorts.Next()}", lada.Folder["web"]);
        lada.Settings["LADA_URLS"] += $";{origin}";
        Assert.Contains("needs LADA_TLS_CERTIFICATE", (await Assert.ThrowsAsync<OperatorException>(lada.StartAsync)).Message);
        using var first = Certificates.Write(stem, "first.example");
        lada.Settings["LADA_TLS_CERTIFICATE"] = $"{stem}.pem";
        Assert.Contains("private key", (await Assert.ThrowsAsync<OperatorException>(lada.StartAsync)).Message);

        lada.Settings["LADA_TLS_KEY"] = $"{stem}.key";
        await lada.StartAsync();
        Assert.Contains($"\n{origin}/data/", await Trusting(origin, first).GetStringAsync(List));
        await File.WriteAllTextAsync($"{stem}.pem", "half a renewal");
        Assert.Equal(HttpStatusCode.OK, await Trusting(origin, first).StatusAsync("/healthz"));
        using var second = Certificates.Write(stem, "second.example");
        Assert.Equal(HttpStatusCode.OK, await Trusting(origin, second).StatusAsync("/healthz"));
        Assert.Equal(0, (await LadaProcess.RunAsync(lada.Settings, "tasks", "--urls", origin)).ExitCode);
    }

    [Fact]
    public async Task A_silo_talks_only_to_one_whose_certificate_has_its_authority()
    {
        await using var lada = new TestLada();
        using var authority = Certificates.Write(lada.Folder["authority"], "authority");
        Array.ForEach(["silo", "peer"], name => Certificates.Write(lada.Folder[name], name, authority).Dispose());
        Certificates.Write(lada.Folder["stranger"], "stranger").Dispose();
        lada.Settings["LADA_SILO_TLS_AUTHORITY"] = lada.Folder["authority.pem"];
        Use("stranger");
        Assert.Contains("other silos would refuse", (await Assert.ThrowsAsync<OperatorException>(lada.StartAsync)).Message);
        Use("silo");
        await lada.StartAsync();

        Assert.Equal((true, false, false), (await IsLetInAsync("peer"), await IsLetInAsync("stranger"), await IsLetInAsync(null)));

        void Use(string name) => (lada.Settings["LADA_SILO_TLS_CERTIFICATE"], lada.Settings["LADA_SILO_TLS_KEY"]) =
            (lada.Folder[$"{name}.pem"], lada.Folder[$"{name}.key"]);

        // A silo greets whoever it has let in.
        async Task<bool> IsLetInAsync(string? name)
        {
            using var socket = new System.Net.Sockets.TcpClient("127.0.0.1", int.Parse(lada.Settings["LADA_SILO_PORT"], null));
            var own = name is null ? null : X509Certificate2.CreateFromPemFile(lada.Folder[$"{name}.pem"], lada.Folder[$"{name}.key"]);
            await using var tls = new System.Net.Security.SslStream(
                socket.GetStream(), false, (_, shown, _, _) => shown?.Subject == "CN=silo", (_, _, _, _, _) => own!);
            try
            {
                await tls.AuthenticateAsClientAsync("lada");
                return await tls.ReadAsync(new byte[1]) > 0;
            }
            catch (Exception refusal) when (refusal is IOException or System.Security.Authentication.AuthenticationException)
            {
                return false;
            }
        }
    }

    [Theory]
    [InlineData("0.0.0.0", "127.0.0.1 - -")]
    [InlineData("192.0.2.0/24 127.0.0.1", "10.0.0.2 https elsewhere.example")]
    public async Task The_balancer_passes_on_only_what_a_front_proxy_has_said(string frontProxy, string seen)
    {
        await using var folder = new TempFolder();
        await using var silo = new LoopbackSite();
        silo.Serve("/healthz", []);
        await using var balancer = await new Daemon(port =>
        {
            File.WriteAllText(folder["haproxy.cfg"], Compose.Read("haproxy.cfg")
                .Replace("bind :8080", $"bind 127.0.0.1:{port}", StringComparison.Ordinal)
                .Replace(" resolvers docker init-addr none", "", StringComparison.Ordinal)
                .Replace("server-template web 16 web:8080", $"server web {silo.Host}", StringComparison.Ordinal));
            return ["env", $"LADA_FRONT_PROXY={frontProxy}", "/usr/sbin/haproxy", "-db", "-q", "-f", folder["haproxy.cfg"]];
        }).StartAsync();

        using var visitor = new LadaClient($"http://127.0.0.1:{balancer.Port}");
        await Wait.UntilAsync(
            async () => (await visitor.AskAsync(
                "/page", [.. Forged, ("X-Forwarded-For", "10.0.0.1, 10.0.0.2")])).StatusCode == HttpStatusCode.NotFound,
            "it is passed on");
        var hit = silo.Hits("/page")[0];
        Assert.Equal(seen, $"{hit["x-forwarded-for"]} {hit["x-forwarded-proto"] ?? "-"} {hit["x-forwarded-host"] ?? "-"}");
    }

    private static LadaClient Trusting(string origin, X509Certificate2 certificate) => new(origin, handler: new SocketsHttpHandler
    {
        UseProxy = false,
        AllowAutoRedirect = false,
        SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => shown?.GetCertHashString() == certificate.Thumbprint },
    });
}
