using Dapper;
using Lada.Grains.Features.Maps.Replication;
using Lada.Grains.Features.Maps.Sea;
using Lada.Grains.Features.Maps.Search;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Data;

/// <summary>Builds the map's tables in a schema of their own, which takes the place of the old one only when it is whole.</summary>
internal sealed class OsmImporter(DatabaseAddress database, Osm2pgsql osm2pgsql, Atlas atlas, IGrainFactory grains) : IImporter
{
    public const int Format = 1;

    // Where the map opens: around most of the labels. An extract can hold stray things from the other side of the world.
    private const string Describe =
        """
        WITH sample AS (
            SELECT ST_X(geom) AS x, ST_Y(geom) AS y FROM labels TABLESAMPLE SYSTEM (least(100, 5e6 / (SELECT count(*) + 1 FROM labels)))
            UNION ALL (SELECT ST_XMin(geom), ST_YMin(geom) FROM shapes WHERE NOT EXISTS (TABLE labels) LIMIT 10000)
        ), densest AS (
            SELECT avg(x) AS x, avg(y) AS y FROM sample GROUP BY floor(x / 1e6), floor(y / 1e6) ORDER BY count(*) DESC LIMIT 1
        ), spread AS (
            SELECT percentile_cont(ARRAY[0.01, 0.99]) WITHIN GROUP (ORDER BY s.x) AS x,
                percentile_cont(ARRAY[0.01, 0.99]) WITHIN GROUP (ORDER BY s.y) AS y
            FROM sample s, densest d WHERE abs(s.x - d.x) < 3e6 AND abs(s.y - d.y) < 3e6
        )
        INSERT INTO about
        SELECT @Format, @edition, 0, 0, @files, now(), @Time::timestamptz, @Sequence::bigint, false,
            CASE WHEN x IS NOT NULL THEN ARRAY[x[1], y[1], x[2], y[2]] END, @replacesFollowed
        FROM spread
        """;

    public string Kind => "osm";

    public Lane Lane => Lane.Cpu;

    public string Resource => MapSession.LockName;

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt)
    {
        var oldest = Inspect(paths);
        await using var session = await MapSession.OpenAsync(database, MapSession.Next, attempt.Cancel);
        attempt.Report(0, "Preparing the database");
        await PostGis.EnsureAsync(session.Connection);
        await Osm2pgsql.RequireAsync();
        try
        {
            await session.ExecuteAsync($"DROP SCHEMA IF EXISTS {MapSession.Next} CASCADE; CREATE SCHEMA {MapSession.Next}");
            var bytes = paths.Sum(path => Disk.Stat(path)?.Size ?? 0);
            await osm2pgsql.CreateAsync(
                oldest.Format, paths, counts => ReportReading(counts, bytes, oldest.Format, attempt.Report), attempt.Cancel);
            var replaced = (await MapData.ReadAsync(session.Connection)).Import;
            var replacesFollowed = replaced is { HasFollowed: true } or { ReplacesFollowed: true };
            var summary = await DeriveAsync(session, paths, oldest, replacesFollowed, attempt.Report);
            attempt.Report(0.99, "Putting it in place");
            await session.PutInPlaceAsync(MapSession.Next, MapSession.Live, atlas);
            await MarkSourcesOutdatedAsync();
            return summary;
        }
        catch when (session.Connection.State == System.Data.ConnectionState.Open)
        {
            await session.Connection.ExecuteAsync($"ROLLBACK; DROP SCHEMA IF EXISTS {MapSession.Next} CASCADE");
            throw;
        }
    }

    private async Task MarkSourcesOutdatedAsync()
    {
        foreach (var view in await grains.Get<ISourceListGrain>().ListKindAsync(OsmSource.Kind))
        {
            await grains.Get<ISourceGrain>(view.Source.Id).MarkOutdatedAsync("The map has been imported anew since the last sync.");
        }
    }

    private static OsmFile Inspect(IReadOnlyList<string> paths)
    {
        var files = paths.Select(OsmFile.Inspect).ToList();
        return files.FindIndex(file => file.IsChange) is >= 0 and var diff
                ? throw new InvalidDataException($"{paths[diff]} is a diff. Apply it with `lada import osm-diff`.")
            : files.DistinctBy(file => file.Format).Count() > 1
                ? throw new InvalidDataException("Files that are imported together must be of one format.")
            : files.OrderBy(file => file.Time).First();
    }

    private static async Task<string> DeriveAsync(
        MapSession session, IReadOnlyList<string> paths, OsmFile oldest, bool replacesFollowed, Action<double, string> report)
    {
        var (shapes, places, others) = await session.OneAsync<(long, long, long)>(
            """
            SELECT (SELECT count(*) FROM shapes), (SELECT count(*) FROM places),
                (SELECT count(*) FROM labels) + (SELECT count(*) FROM coastlines)
            """);
        if (shapes + places + others == 0)
        {
            throw new InvalidDataException($"{paths[0]} holds nothing that a map shows, so the map stays as it is.");
        }

        report(0.72, "Generalising for low zooms");
        await session.ExecuteAsync(Resources.Text("osm-tables.sql"));
        await Overview.BuildAsync(session);
        report(0.8, "Closing the coastline");
        await Coast.BuildAsync(session);
        await SearchIndex.BuildAsync(session, done => report(0.84 + (0.14 * done / places), "Indexing names and addresses"));

        var files = string.Join(", ", paths.Select(Path.GetFileName));
        await session.ExecuteAsync(
            Describe, new { Format, edition = Atlas.NewEdition(), files, oldest.Time, oldest.Sequence, replacesFollowed });
        await session.ExecuteAsync("ANALYZE about, overview, coast, names, spellings, area_pieces");
        return $"Imported {Prose.Count(shapes, "shape")} and {Prose.Count(places, "place")}";
    }

    // A file does not say how much it holds. These are the usual bytes for each node, and nodes for each way and relation.
    private static void ReportReading(long[] counts, long bytes, string format, Action<double, string> report)
    {
        if (counts is not [var nodes, var ways, var relations])
        {
            report(0.62, "Building indexes");
            return;
        }

        var fraction = relations > 0 ? 0.5 + (0.1 * Share(relations, nodes / 700))
            : ways > 0 ? 0.15 + (0.35 * Share(ways, nodes / 8))
            : 0.15 * Share(nodes, bytes / (format == "osm" ? 200 : format == "pbf" ? 9 : 18));
        report(fraction,
            $"Read {Formats.Roughly(nodes, "node")}, {Formats.Roughly(ways, "way")}, {Formats.Roughly(relations, "relation")}");

        static double Share(long done, long expected) => Math.Min(1, done / (expected + 1.0));
    }
}
