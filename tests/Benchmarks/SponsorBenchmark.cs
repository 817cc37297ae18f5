using System.Globalization;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Lada's import of sponsorTimes.csv against psql's, into the same PostgreSQL.</summary>
internal static class SponsorBenchmark
{
    private const long Bytes = 1_000_000_000;
    private const int Rounds = 3;

    private const string Columns =
        "videoID text, startTime real, endTime real, votes integer, locked integer, incorrectVotes integer, UUID text, userID text, "
        + "timeSubmitted bigint, views integer, category text, actionType text, service text, videoDuration real, hidden integer, "
        + "reputation real, shadowHidden integer, hashedVideoID text, userAgent text, description text";

    private static readonly string[] Categories = ["sponsor", "sponsor", "sponsor", "intro", "outro", "selfpromo", "interaction", "filler"];

    public static async Task RunAsync(Report report)
    {
        await using var work = new TempFolder();
        var (csv, archive) = (work["sponsorTimes.csv"], Directory.CreateDirectory(work["archive"]).FullName);
        var rows = Write(csv);
        await Shell.RunAsync("sync", "-f", csv);
        await using var lada = await Subject.StartAsync(work["data"], archive);
        await lada.Admin.ScanAsync();
        var (ladaBefore, postgresBefore) = (lada.Megabytes, lada.PostgresMegabytes);

        List<double> psql = [], import = [], postgres = [];
        for (var round = 0; round < Rounds; round++)
        {
            var importing = Report.SecondsAsync(() => ImportAsync(lada, csv));
            while (round == 0 && await Task.WhenAny(importing, Task.Delay(250)) != importing)
            {
                postgres.Add(lada.PostgresMegabytes);
            }

            import.Add(await importing);
            psql.Add(await Report.SecondsAsync(() => lada.PsqlAsync(
                $"CREATE UNLOGGED TABLE yardstick ({Columns})", $"\\copy yardstick FROM '{csv}' CSV HEADER",
                "CREATE INDEX ON yardstick (videoID COLLATE \"C\")")));
            await lada.PsqlAsync("DROP TABLE yardstick");
        }

        var (ratio, more) = (Report.Median(import) / Report.Median(psql), lada.PeakMegabytes - ladaBefore);
        report.Add(
            $"Import of a 1 GB sponsorTimes.csv, {rows / 1e6:0.0} million rows",
            $"{ratio:0.0}x the time of `\\copy` and an index ({Report.Median(import):0.0} s against {Report.Median(psql):0.0} s)",
            "1.5x",
            ratio <= 1.5);
        report.Add("Lada's memory (RSS) during it", $"{more:0} MB more", "200 MB", more < 200);
        Report.Note("PostgreSQL's memory (PSS) during it, its cache of pages included", $"{postgres.Max() - postgresBefore:0} MB more");
    }

    private static async Task ImportAsync(Subject lada, string csv)
    {
        var task = await lada.Admin.ImportAsync("sponsorblock", csv);
        if (task.GetProperty("summary").GetString()?.Contains("skipped 0 bad rows", StringComparison.Ordinal) != true)
        {
            throw new InvalidOperationException($"The import failed: {task}");
        }
    }

    // Rows shaped like the real ones. One in twenty is hidden or voted down; one in a hundred has a description over two lines.
    private static int Write(string path)
    {
        using var file = new StreamWriter(path);
        file.WriteLine(string.Join(',', Columns.Split(", ").Select(column => column.Split(' ')[0])));
        var (random, rows) = (new Random(1), 0);
        for (; rows % 1_000 != 0 || file.BaseStream.Position < Bytes; rows++)
        {
            var id = Convert.ToBase64String(BitConverter.GetBytes(random.Next(1_500_000) * 0x5851F42D4C957F2D))[..11].Replace('+', '-')
                .Replace('/', '_');
            var start = random.NextDouble() * 900;
            file.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"{id},{start:0.###},{start + 1 + (random.NextDouble() * 90):0.###},{(random.Next(40) == 0 ? -2 : random.Next(5))},{random.Next(30) / 29},1,"
                + $"{random.GetHexString(65, true)},{random.GetHexString(64, true)},{1_600_000_000_000 + random.Next()},{random.Next(5_000)},"
                + $"{Categories[random.Next(Categories.Length)]},skip,YouTube,{1_000 + random.NextDouble():0.###},{random.Next(40) / 39},{random.Next(28)},0,"
                + $"{random.GetHexString(64, true)},extension/v5.3.1,\"{(random.Next(100) == 0 ? "One, \"\"two\"\"\nthree" : "")}\""));
        }

        return rows;
    }
}
