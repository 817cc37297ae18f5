using Dapper;
using Lada.Grains;
using Lada.Tests.Support;
using Npgsql;

namespace Lada.Benchmarks;

/// <summary>The upgrade of a database of the first release, with 100,000 videos that all have a tick.</summary>
internal static class UpgradeBenchmark
{
    private const int ReleasedMigrations = 22;

    private const string Rows =
        """
        CREATE TEMPORARY TABLE made AS
        SELECT n, left(md5(n::text), 11) AS id, 'UC' || left(md5((n % 500)::text), 22) AS channel FROM generate_series(1, 100000) AS n;
        INSERT INTO channels (id, title, title_key, words, video_count) SELECT channel, channel, channel, '', count(*) FROM made GROUP BY 1;
        INSERT INTO videos
        SELECT id, n, 'youtube', true, channel, repeat(id, 5), repeat(id, 5), now(), now(), now(), 600, n, hashtextextended(id, 0), false,
            format('youtube/%s/%s.mkv', channel, id), 1920, 1080, false, md5(id)
        FROM made;
        INSERT INTO video_files
        SELECT 'youtube/' || channel, id, format('youtube/%s/%s.mkv', channel, id), id, 1000000, 1920, 1080, false, 0, false,
            format('youtube/%s/%s.webp', channel, id), md5(id)
        FROM made;
        INSERT INTO watched_videos SELECT 'default', id FROM made;
        ANALYZE
        """;

    public static async Task RunAsync(Report report)
    {
        // This Lada only lends its PostgreSQL.
        await using var work = new TempFolder();
        await using var host = await Subject.StartAsync(work["host"], Directory.CreateDirectory(work["archive"]).FullName);
        await host.PsqlAsync("CREATE DATABASE released");
        var database = new NpgsqlConnectionStringBuilder(host.Database) { Database = "released" }.ConnectionString;
        await FillAsync(database);

        var settings = LadaProcess.OwnPorts();
        settings["LADA_DATABASE"] = database;
        LadaProcess? lada = null;
        var seconds = await Report.SecondsAsync(async () =>
            lada = await LadaProcess.ServeAsync(work["data"], settings, "--archive", work["archive"]));
        await using (lada)
        {
            using var viewer = new LadaClient(lada!.Address);
            var videos = (await viewer.JsonAsync("/api/videos?offset=99000&limit=1000")).GetProperty("items").EnumerateArray();
            var areTicked = videos.Count(video => video.GetProperty("watched").GetBoolean()) == 1_000;
            var steps = lada.Output.Split("Upgrading the database, step").Length - 1;
            report.Add(
                "The first start after an upgrade, with 100,000 ticked videos",
                $"{seconds:0} s, in {steps} steps that it names",
                "60 s",
                seconds < 60 && areTicked && steps > 0);
        }
    }

    private static async Task FillAsync(string database)
    {
        await using var connection = new NpgsqlConnection(database);
        await connection.OpenAsync();
        await connection.ExecuteAsync("CREATE TABLE migrations (schemaversionsid serial, scriptname text, applied timestamp)");
        var assembly = typeof(GrainServices).Assembly;
        var names = assembly.GetManifestResourceNames().Where(name => char.IsAsciiDigit(name[0])).Order(StringComparer.Ordinal);
        foreach (var name in names.Take(ReleasedMigrations))
        {
            using var script = new StreamReader(assembly.GetManifestResourceStream(name)!);
            await connection.ExecuteAsync($"{await script.ReadToEndAsync()}; INSERT INTO migrations (scriptname) VALUES ('{name}')");
        }

        await connection.ExecuteAsync(Rows);
    }
}
