using System.Text.Json;
using Lada.Grains.Features.Stats;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Features.Stats;

public class SeriesTests
{
    [Fact]
    public async Task A_gap_counts_for_the_month_but_makes_no_spike_and_old_samples_go()
    {
        await using var lada = new TestLada();
        lada.Archive.Write("wikis/a.bin", new byte[300]);
        lada.Archive.Write("video/series/b.bin", new byte[700]);
        await lada.StartAsync();
        var (store, start) = (lada.Services.GetRequiredService<SampleStore>(), Interval.SlotOf(DateTimeOffset.UtcNow).AddHours(-5));
        const int NineDays = 9 * 86_400;
        (int Second, long Bytes)[] readings =
            [(-NineDays, 0), (30 - NineDays, 0), (0, 0), (30, 3_000), (30, 3_000), (7_200, 9_003_000), (7_230, 9_009_000)];
        foreach (var (second, bytes) in readings)
        {
            await store.AddAsync("other", CounterTests.At(NineDays + second, ("eth0", bytes)) with { At = start.AddSeconds(second) });
        }

        Assert.Equal([100, 200], await ValuesAsync(lada.Viewer, "bandwidth", "?host=other"));
        Assert.Equal(9_009_000, (await ValuesAsync(lada.Viewer, "monthly", "?host=other")).Sum());
        Assert.Equal([5, 5], await ValuesAsync(lada.Viewer, "ram", "?host=other"));
        Assert.Equal(2L, await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(*) FROM stats_samples WHERE host = 'other'"));
        await Wait.UntilAsync(
            async () => (await lada.Viewer.JsonAsync("/api/stats/archive")).Each("name") is ["video/series", "wikis"], "it is measured");
        Assert.Equal([700], await ValuesAsync(lada.Viewer, "archive"));
        Assert.Equal(System.Net.HttpStatusCode.NotFound, await lada.Viewer.StatusAsync("/stats/alert(1).latest.js"));
    }

    [Fact]
    public async Task Traffic_of_a_known_size_on_loopback_shows_within_five_percent()
    {
        // In a network of its own, since the other tests use the machine's loopback.
        await using var folder = new TempFolder();
        const int Size = 200_000_000;
        Directory.CreateDirectory(folder["archive"]);
        await Shell.RunAsync("truncate", "--size", $"{Size}", folder["archive/large.bin"]);
        var settings = LadaProcess.OwnPorts();
        (settings["LADA_STATS_INTERFACES"], settings["LADA_DATABASE"]) = ("lo", await SharedPostgres.CopyPreparedDatabaseAsync());
        await using var lada = await new LadaProcess(
            ["unshare", "--net", "sh", "-c", "ip link set lo up && exec \"$@\"", "sh", LadaProcess.Program, "serve", "--data",
                folder["data"], "--archive", folder["archive"]],
            settings).WaitUntilServingAsync();

        await Wait.UntilAsync(async () => await CountedAsync() > 0, "it counts");
        var before = await CountedAsync();
        await CurlAsync("/data/large.bin", "--output", "/dev/null");
        await Wait.UntilAsync(async () => await CountedAsync() - before >= Size * 0.95, "the download is counted");
        Assert.InRange(await CountedAsync() - before, Size * 0.95, Size * 1.05);

        Task<string> CurlAsync(string path, params string[] more) =>
            Shell.RunAsync(
                ["nsenter", "--net", "--target", $"{lada.Id}", "curl", "--silent", "--noproxy", "*", .. more, lada.Address + path]);

        async Task<long> CountedAsync() => Values("monthly", await CurlAsync("/stats/monthly.latest.js")).Sum();
    }

    private static async Task<List<long>> ValuesAsync(LadaClient client, string name, string query = "") =>
        Values(name, await client.GetStringAsync($"/stats/{name}.latest.js{query}"));

    private static List<long> Values(string name, string script)
    {
        Assert.StartsWith($"{name}=", script);
        var values = JsonElement.Parse(script[(name.Length + 1)..])[0].GetProperty("y").EnumerateArray();
        return [.. values.Where(value => value.ValueKind != JsonValueKind.Null).Select(value => value.GetInt64())];
    }
}
