using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Platform.Text;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using Npgsql;
using static Lada.Tests.Features.Maps.Mapping;

namespace Lada.Tests.Features.Maps;

public class ImportTests
{
    [Fact]
    public async Task A_bad_file_is_refused_with_its_cause_and_the_map_stays_until_a_good_one_replaces_it()
    {
        await using var lada = await new TestLada().StartAsync();
        var (village, diff) = (Village(House(10, "7")), Diff($"<create>{House(11, "9")}</create>"));
        Assert.Contains("Run `lada import osm FILE` first", await FailureAsync("osm-diff", diff));
        var bare = (await lada.Viewer.TileAsync(TileUrl(18))).Png;
        await lada.MustImportAsync(village);
        var (tile, isFresh) = await lada.Viewer.TileAsync(TileUrl(18));
        Assert.True(isFresh && !tile.SequenceEqual(bare), "The empty world is not worth sending once there is data.");

        (string Kind, byte[] Content, string Cause)[] cases =
        [
            ("osm", [], "is empty"),
            ("osm", LoopbackSite.Noise(5_000), "is no OpenStreetMap file"),
            ("osm", Encoding.UTF8.GetBytes(village[..^60]), "osm2pgsql has stopped: XML parsing error"),
            ("osm", """<osm version="0.6"><node id="1" lat="1" lon="1"/></osm>"""u8.ToArray(), "holds nothing that a map shows"),
            ("osm", diff, "is a diff"),
            ("osm-diff", Encoding.UTF8.GetBytes(village), "is no diff"),
            ("osm-diff", diff[..^30], "cut short or damaged, and nothing of it was applied"),
            ("osm-water", diff, "is no shapefile"),
        ];
        foreach (var (kind, content, cause) in cases)
        {
            Assert.Contains(cause, await FailureAsync(kind, content));
        }

        Assert.Equal("7, Lindenweg, Ahorn", (await lada.Viewer.FindAsync("lindenweg 7"))[0]);
        Assert.Equal(["Lindenweg, Ahorn"], await lada.Viewer.FindAsync("lindenweg 9"));
        Assert.Equal(
            (Digest.Of(tile), true), await lada.Viewer.TileAsync(TileUrl(18)) is var now ? (Digest.Of(now.Png), now.IsFresh) : default);

        var edition = await EditionAsync();
        await lada.MustImportAsync(
            "osm", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Village("", "Eichenweg").ReplaceLineEndings("\r\n"))]);
        Assert.NotEqual(edition, await EditionAsync());
        Assert.Empty(await lada.Viewer.FindAsync("lindenweg 7"));
        Assert.NotEqual(tile, await lada.Viewer.FreshTileAsync(TileUrl(18)));
        Assert.Equal("osm", await SharedPostgres.ExecuteAsync(
            lada.Database, "SELECT string_agg(nspname, ',') FROM pg_namespace WHERE nspname ~ 'osm'"));

        // Ready-made water polygons decide within their bounds.
        Feature[] seas = [Sea(8.9, 8.95), Sea(9.05, 9.1)];
        Shapefile.WriteAllFeatures(seas, Path.Join(Directory.CreateDirectory(lada.Folder["water"]).FullName, "water_polygons.shp"));
        await ZipFile.CreateFromDirectoryAsync(lada.Folder["water"], lada.Folder["water.zip"]);
        Assert.Equal("Imported 2 water polygons", await lada.Admin.MustImportAsync("osm-water", lada.Folder["water.zip"]));
        Assert.Equal(Layer.Named("osm")["water"], await lada.Viewer.ColourAtAsync(13, 47.01, 9.07));
        Assert.Equal(Layer.Named("osm")["land"], await lada.Viewer.ColourAtAsync(13, 47.01, 9.03));

        // The page puts it into the address of each tile.
        async Task<string> EditionAsync() =>
            (await lada.Viewer.GetStringAsync("/leaflet.html")).Split("edition&quot;:&quot;")[1].Split('&')[0];

        async Task<string?> FailureAsync(string kind, byte[] content)
        {
            await File.WriteAllBytesAsync(lada.Folder["given.osm.pbf"], content);
            return (await lada.Admin.ImportAsync(kind, lada.Folder["given.osm.pbf"])).Text("error");
        }

        static Feature Sea(double west, double east) =>
            new(GeometryFactory.Default.ToGeometry(new Envelope(west, east, 46.9, 47.1)), new AttributesTable { { "x", 1 } });
    }

    [Fact]
    public async Task A_diff_makes_just_its_metatiles_and_their_neighbours_stale_and_those_are_sent_at_once()
    {
        await using var lada = await new TestLada().StartAsync();
        await lada.MustImportAsync(Village(House(10, "7")));
        string[] touched = [TileUrl(18), TileUrl(18, east: 8), TileUrl(18, east: -8), TileUrl(19, layer: "dark")];

        // A house number shows from zoom 18.
        string[] untouched = [TileUrl(18, east: 16), TileUrl(18, east: -16), TileUrl(17), TileUrl(12)];
        var before = await Task.WhenAll(touched.Concat(untouched).Select(lada.Viewer.FreshTileAsync));

        // Published diffs hold each version of an object.
        var latest = House(10, "88", version: 3, postcode: "AB1 2CD");
        var diff = Diff($"<modify>{latest}</modify><modify>{House(10, "8", version: 2)}</modify>");
        Assert.Equal("Applied 1 change; 4 cached metatiles to renew", await lada.MustImportAsync("osm-diff", diff));
        Assert.Equal("88, Lindenweg, Ahorn, AB1 2CD", (await lada.Viewer.FindAsync("Lindenweg 88"))[0]);
        Assert.Equal(["Lindenweg, Ahorn"], await lada.Viewer.FindAsync("Lindenweg 7"));

        // As the first release has imported it, the data has no index of postcodes. It gets one at the next start.
        await SharedPostgres.ExecuteAsync(lada.Database, "DROP INDEX osm.places_by_postcode");
        Assert.Equal(["AB1 2CD, Ahorn"], await lada.Viewer.FindAsync("ab12cd"));
        await lada.StartAsync();
        const string IsIndexed = "SELECT to_regclass('osm.places_by_postcode') IS NOT NULL";
        await Wait.UntilAsync(
            async () => await SharedPostgres.ExecuteAsync(lada.Database, IsIndexed) is true, "postcodes are indexed");
        await using (await HoldRendersAsync(lada.Database))
        {
            var now = await Task.WhenAll(touched.Concat(untouched).Select(lada.Viewer.TileAsync));
            Assert.Equal(before, now.Select(tile => tile.Png));
            Assert.Equal([false, false, false, false, true, true, true, true], now.Select(tile => tile.IsFresh));
        }

        await Wait.UntilAsync(async () => await lada.Admin.RendersAsync() == touched.Length, "they are renewed with nobody asking");
        Assert.NotEqual(before[0], await lada.Viewer.FreshTileAsync(touched[0]));

        // A cache that was away during a diff cannot know what that has touched.
        Directory.Move(lada.Folder["data/cache"], lada.Folder["away"]);
        await lada.MustImportAsync("osm-diff", Diff("""<delete><node id="10" version="4"/></delete>"""));
        Directory.Delete(lada.Folder["data/cache"], recursive: true);
        Directory.Move(lada.Folder["away"], lada.Folder["data/cache"]);
        await lada.StartAsync();
        await using (await HoldRendersAsync(lada.Database))
        {
            Assert.False((await lada.Viewer.TileAsync(touched[0])).IsFresh);
        }

        var renewed = await lada.Viewer.FreshTileAsync(touched[0]);
        var name = new NpgsqlConnectionStringBuilder(lada.Database).Database;
        await SharedPostgres.ExecuteAsync(
            $"{lada.Database};Database=postgres",
            $"ALTER DATABASE {name} ALLOW_CONNECTIONS false; "
            + $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'");
        Assert.Equal(renewed, await lada.Viewer.FreshTileAsync(touched[0]));
        await SharedPostgres.ExecuteAsync($"{lada.Database};Database=postgres", $"ALTER DATABASE {name} ALLOW_CONNECTIONS true");
    }

    [Fact, Fast]
    public void The_header_of_a_real_extract_and_a_real_diff_of_the_planet_are_read()
    {
        var monaco = OsmFile.Inspect(Sample("monaco-2021-04-21.osm.pbf"));
        Assert.Equal(new OsmFile("pbf", Time: new DateTime(2021, 4, 21, 20, 21, 46), Sequence: 2947), monaco);
        Assert.Equal(new OsmFile("pbf"), OsmFile.Inspect(Sample("liechtenstein-2021.osm.pbf")));

        using MemoryStream tidied = new(), scratch = new();
        var (count, _) = ChangeFile.Tidy(Sample("planet-minute-000466354.osc.gz"), tidied, scratch, CancellationToken.None);
        tidied.Position = 0;
        var objects = XElement.Load(tidied).Elements().Elements().Select(one => (one.Name.LocalName, (long)one.Attribute("id")!)).ToList();
        Assert.True(count > 1_000);
        Assert.Equal(objects.Distinct().OrderBy(one => ("nwr".IndexOf(one.LocalName[0], StringComparison.Ordinal), one.Item2)), objects);
        Assert.Equal(count, objects.Count);
    }
}
