using Lada.Tests.Features.Podcasts;

namespace Lada.Tests.Hosting;

[Collection(nameof(SharedLada))]
public class MetricsTests(SharedLada shared)
{
    [Fact]
    public async Task Metrics_are_prometheus_text_that_names_routes_and_no_addresses()
    {
        await shared.Lada.Viewer.StatusAsync("/youtube/video/a-private-matter");
        var text = "";
        await Wait.UntilAsync(
            async () => (text = await shared.Lada.Viewer.GetStringAsync("/metrics")).Contains("http_route=\"/youtube/video/{id}\""),
            "the request is counted");
        Assert.DoesNotContain("a-private-matter", text);
        Assert.DoesNotContain("Host=", text);
        Assert.All(
            [
                "lada_database_up", "lada_silos", "lada_downloads", "lada_archive_free_bytes", "http_server_request_duration_seconds",
                "dotnet_process_memory_working_set_bytes", "db_client_connection_count", "orleans_catalog_activations",
            ],
            name => Assert.Contains($"# TYPE {name} ", text));
        Assert.All(
            text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#'),
            line => Assert.Matches(@"^[a-z_]+(\{.*\})? [-+.\dEe]+( \d+)?$", line));
    }
}
