using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Features.Maps;

public class MonacoTests
{
    private const double Lat = 43.7355, Lon = 7.4215;

    [Fact]
    public async Task The_old_extract_plus_its_diff_gives_the_pixels_and_the_search_of_the_new_one_and_the_coast_is_right()
    {
        var (old, diff) = (Mapping.Sample("monaco-2021-04-21.osm.pbf"), Mapping.Sample("monaco-2021-to-2022.osc.gz"));
        await using var lada = await new TestLada().StartAsync();
        await lada.Admin.MustImportAsync("osm", old);
        var before = await LookAsync();
        Assert.Matches(@"^Applied [\d,]+ changes; \d+ cached metatiles to renew", await lada.Admin.MustImportAsync("osm-diff", diff));
        var updated = await LookAsync();
        await lada.Admin.MustImportAsync("osm", Mapping.Sample("monaco-2022-07-19.osm.pbf"));
        var fresh = await LookAsync();

        Assert.Empty(updated.Except(fresh));
        Assert.True(before.Except(fresh).Count() > 100, "The diff changes too little to show anything.");

        var water = Layer.Named("osm")["water"];
        foreach (var zoom in new[] { 12, 15, 19 })
        {
            Assert.Equal((zoom, water), (zoom, await lada.Viewer.ColourAtAsync(zoom, 43.728, 7.44)));
            Assert.Equal((zoom, Layer.Named("osm")["land"]), (zoom, await lada.Viewer.ColourAtAsync(zoom, 43.752, 7.40)));
        }

        Assert.Equal(water, await lada.Viewer.ColourAtAsync(17, 43.7347, 7.4262));
        Assert.InRange((long)(await SharedPostgres.ExecuteAsync(
            lada.Database,
            "SELECT count(*) FROM osm.shapes s JOIN osm.coast c ON ST_Contains(c.geom, s.geom) WHERE kind = 'building'"))!, 0, 5);

        async Task<List<(string What, string? Digest)>> LookAsync()
        {
            var seen = new List<(string, string?)>();
            foreach (var zoom in new[] { 8, 10, 12, 14, 16, 17, 18 })
            {
                var (x, y) = Mapping.TileAt(zoom, Lat, Lon);
                foreach (var url in Enumerable.Range(0, 64).Select(i => $"/maps/osm/{zoom}/{(x & -8) + (i / 8)}/{(y & -8) + (i % 8)}.png"))
                {
                    seen.Add((url, Digest.Of(await lada.Viewer.FreshTileAsync(url))));
                }
            }

            foreach (var table in new[] { "names", "overview", "area_pieces", "coast" })
            {
                var sum = await SharedPostgres.ExecuteAsync(
                    lada.Database, $"SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM osm.{table} t");
                seen.Add((table, (string?)sum));
            }

            return seen;
        }
    }
}
