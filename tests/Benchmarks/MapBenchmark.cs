using System.Diagnostics;
using Lada.Grains.Features.Maps.Tiles;
using Lada.Tests.Features.Maps;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Lada's tiles against Mapnik's, from one database, and its search for addresses.</summary>
internal static class MapBenchmark
{
    private const int WarmUps = 10;
    private const int Rounds = 5;
    private const int RendersPerRound = 4;

    private static readonly string Checkout = Path.GetFullPath(Path.Join(AppContext.BaseDirectory, "../../../.."));
    private static readonly string Samples = Path.GetFullPath(Path.Join(Checkout, "../shared/data/maps"));

    private static readonly Metatile[] Metatiles =
        [new("osm", 12, 2152, 1432), new("osm", 14, 8624, 5752), new("osm", 16, 34496, 23008), new("osm", 18, 138000, 92048)];

    public static async Task RunAsync(Report report)
    {
        if (!Directory.Exists(Samples))
        {
            Report.Note("Maps", "not measured: ../shared/data/maps is absent");
            return;
        }

        await using var work = new TempFolder();
        await using var lada = await Subject.StartAsync(work["data"], Directory.CreateDirectory(work["archive"]).FullName);
        var empty = lada.DatabaseMegabytes;
        var seconds = await Report.SecondsAsync(() => ImportAsync(lada));
        Report.Note("Import of Liechtenstein, 3 MB", $"{seconds:0.0} s; the database grows by {lada.DatabaseMegabytes - empty:0} MB");
        await CompareAsync(report, lada, work["data"]);
        await SearchAsync(report, lada);
    }

    /// <returns>False if the sample is absent.</returns>
    public static async Task<bool> ImportAsync(Subject lada) => Directory.Exists(Samples)
        && (await lada.Admin.ImportAsync("osm", Path.Join(Samples, "liechtenstein-2021.osm.pbf"))).GetProperty("state").ValueEquals("done");

    private static async Task CompareAsync(Report report, Subject lada, string data)
    {
        string[] arguments = [Path.Join(Checkout, "tests/Benchmarks/mapnik_yardstick.py"), Checkout, Path.Join(data, "postgres")];
        using var mapnik = Process.Start(
            new ProcessStartInfo("/usr/bin/python3", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        foreach (var metatile in Enumerable.Repeat(Metatiles, WarmUps).SelectMany(all => all))
        {
            await WithLadaAsync(metatile);
        }

        foreach (var metatile in Metatiles)
        {
            var (ownBytes, otherBytes) = (await WithLadaAsync(metatile), await WithMapnikAsync(metatile));
            List<double> own = [], other = [];
            for (var round = 0; round < Rounds; round++)
            {
                own.Add(await CpuAsync(lada.Id, () => WithLadaAsync(metatile)));
                other.Add(await CpuAsync(mapnik.Id, () => WithMapnikAsync(metatile)));
            }

            var (cpu, size) = (Report.Median(own) / Report.Median(other), (double)ownBytes / otherBytes);
            report.Add(
                $"A metatile at zoom {metatile.Zoom}",
                $"{cpu:0.00}x Mapnik's CPU ({Report.Median(own) * 1000:0} against {Report.Median(other) * 1000:0} ms), "
                + $"{size:0.00}x its size ({ownBytes / 64:N0} bytes a tile)",
                "0.5x, 1.1x",
                cpu <= 0.5 && size <= 1.1);
        }

        mapnik.StandardInput.Close();
        await mapnik.WaitForExitAsync();

        async Task<double> CpuAsync(int renderer, Func<Task> render)
        {
            var before = Subject.CpuSeconds(renderer) + lada.PostgresCpuSeconds;
            for (var i = 0; i < RendersPerRound; i++)
            {
                await render();
            }

            return (Subject.CpuSeconds(renderer) + lada.PostgresCpuSeconds - before) / RendersPerRound;
        }

        async Task<long> WithLadaAsync(Metatile metatile)
        {
            var file = new FileInfo(Path.Join(data, "cache/tiles", metatile.Path));
            file.Directory!.Create();
            file.Delete();
            await lada.Admin.GetByteArrayAsync($"/maps/{metatile.Key}.png");
            return file.Length;
        }

        async Task<long> WithMapnikAsync(Metatile metatile)
        {
            await mapnik.StandardInput.WriteLineAsync($"{metatile.Zoom} {metatile.X} {metatile.Y}");
            return long.Parse(
                await mapnik.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("Mapnik has stopped."), null);
        }
    }

    private static async Task SearchAsync(Report report, Subject lada)
    {
        var (cases, times, right) = (GeocodeCase.ReadAll(Samples), new List<double>(), 0);
        foreach (var sample in cases)
        {
            right += sample.IsMetBy(await lada.Admin.JsonAsync(sample.Url)) ? 1 : 0;
        }

        foreach (var sample in Enumerable.Repeat(cases, 10).SelectMany(all => all))
        {
            times.Add(1000 * await Report.SecondsAsync(() => lada.Admin.GetByteArrayAsync(sample.Url)));
        }

        var slow = Report.P95(times);
        report.Add(
            "Search for an address or a place",
            $"{right} of {cases.Count} right; p95 {slow:0} ms, median {Report.Median(times):0} ms",
            "95%, 30 ms",
            right >= 0.95 * cases.Count && slow < 30);
    }
}
