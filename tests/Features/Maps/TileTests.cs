using System.Collections.Concurrent;
using System.Net;
using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Features.Maps.Tiles;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using SkiaSharp;
using static Lada.Tests.Features.Maps.Mapping;

namespace Lada.Tests.Features.Maps;

public sealed class EmptyWorld : LadaFixture
{
    internal override TestLada Lada { get; } = new()
    {
        Settings = { ["LADA_TILE_KEEP_ZOOM"] = "4", ["LADA_TILE_CACHE"] = "30 kB" },
        Extend = services => services.AddSingleton(new RenderQueue(places: 2, longest: 1)),
    };
}

public class TileTests(EmptyWorld world) : IClassFixture<EmptyWorld>
{
    private TestLada Lada => world.Lada;

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(20)]
    public async Task Before_any_import_there_is_sea_and_land_at_every_zoom(int zoom)
    {
        foreach (var (lat, lon, colour) in new[] { (21.0, 25.3, "land"), (-45, -100, "water"), (-84.5, 179, "land"), (67, -179.5, "land") })
        {
            var (found, expected) = (await Lada.Viewer.ColourAtAsync(zoom, lat, lon), Layer.Named("osm")[colour]!.Value);
            Assert.True(Math.Abs(found.Red - expected.Red) < (zoom < 7 ? 38 : 1), $"{lat}, {lon} is {found}.");
        }

        Assert.Empty(await Lada.Viewer.FindAsync("Vaduz"));
    }

    [Fact]
    public async Task Before_any_import_nominatims_status_is_a_fault()
    {
        Assert.Equal(HttpStatusCode.NotFound, await Lada.Viewer.StatusAsync("/nominatim/status"));
        Assert.Equal("705", (await Lada.Viewer.JsonAsync("/nominatim/status?format=json")).Text("status"));
    }

    [Theory]
    [InlineData("/maps/osm/21/0/0.png")]
    [InlineData("/maps/osm/3/8/0.png")]
    [InlineData("/maps/osm/3/0/-1.png")]
    [InlineData("/maps/osm/3/99999999999/0.png")]
    [InlineData("/maps/other/0/0/0.png")]
    [InlineData("/satellite/1/2/0.jpg")]
    public async Task What_is_no_tile_is_not_found(string url) => Assert.Equal(HttpStatusCode.NotFound, await Lada.Viewer.StatusAsync(url));

    [Fact]
    public async Task Overload_is_answered_with_503_and_when_to_come_back()
    {
        List<Task<HttpResponseMessage>> asking;
        await using (var holder = await HoldRendersAsync(Lada.Database))
        {
            asking = [.. Enumerable.Range(0, 4).Select(i => Lada.Viewer.GetAsync($"/maps/dark/9/{8 * i}/256.png"))];
            var refusal = await await Task.WhenAny(asking);
            Assert.Equal((HttpStatusCode.ServiceUnavailable, 5), (refusal.StatusCode, refusal.Headers.RetryAfter?.Delta?.TotalSeconds));
        }

        Assert.Equal(3, (await Task.WhenAll(asking)).Count(answer => answer.IsSuccessStatusCode));
    }

    [Fact]
    public async Task Low_zooms_are_rendered_ahead_and_kept_and_the_others_stay_under_their_cap()
    {
        await Lada.Viewer.SignInAsync();
        await Lada.Viewer.SubmitAsync("/admin", "/admin/maps/prerender", ("layer", "overlay"), ("zoom", "1"));
        await Lada.Admin.WaitForTaskAsync((await Lada.IdsAsync("/api/tasks"))[0]);
        var task = await Lada.Admin.WaitForTaskAsync(
            await Lada.Admin.StartAsync("/api/maps/prerender", new { layer = "overlay", zoom = 2 }));
        Assert.Equal("Rendered 1 metatile; 2 were fresh", task.Text("summary"));
        Assert.Contains("from 0 to 4", (await Lada.Admin.TryAsync("POST", "/api/maps/prerender", new { zoom = 5 })).Body.Text("detail"));

        foreach (var step in Enumerable.Range(0, 6))
        {
            await Lada.Viewer.TileAsync($"/maps/osm/12/{8 * step}/2048.png");
        }

        var cache = Lada.Services.GetRequiredService<TileCache>();
        await Wait.UntilAsync(
            () => cache.List(5).Sum(entry => entry.File.Exists ? entry.File.Length : 0) <= 30_000, "the cache is trimmed");
        Assert.Equal(3, cache.List().Count(entry => entry.Metatile.Layer == "overlay"));
    }

    [Fact]
    public async Task A_damaged_metatile_is_rendered_again()
    {
        var (tile, path) = (await Lada.Viewer.TileAsync("/maps/dark/1/1/0.png"), Lada.Folder["data/cache/tiles/dark/1/0/0/0/0/0.meta"]);
        await File.WriteAllBytesAsync(path, (await File.ReadAllBytesAsync(path))[..3_000]);
        Assert.Equal(tile.Png, (await Lada.Viewer.TileAsync("/maps/dark/1/1/0.png")).Png);
    }

    [Fact]
    public async Task A_cache_of_renderd_is_served_as_it_is()
    {
        var meta = await File.ReadAllBytesAsync(Sample("renderd-16-34496-23008.meta"));
        Lada.Archive.Write("maps/tiles/carto/16/0/133/105/206/0.meta", meta);
        Lada.Archive.Write("maps/tiles/osm/16/0/133/105/206/0.meta", meta);
        var entry = 20 + (8 * ((3 * 8) + 5));
        var expected = meta.AsSpan(BitConverter.ToInt32(meta, entry), BitConverter.ToInt32(meta, entry + 4)).ToArray();
        Assert.Equal(expected, (await Lada.Viewer.TileAsync("/maps/carto/16/34499/23013.png")).Png);
        Assert.Equal(expected, (await Lada.Viewer.TileAsync("/maps/osm/16/34499/23013.png")).Png);
        Assert.Contains("zoom&quot;:16", await Lada.Viewer.GetStringAsync("/leaflet.html?mlat=47.14&mlon=9.52"));
        Assert.Contains("carto", await Lada.Viewer.GetStringAsync("/leaflet.html"));

        // The same tiles make the same file, up to the stamp.
        var metatile = new Metatile("carto", 16, 34496, 23008);
        byte[][] tiles =
            [.. Enumerable.Range(0, 64).Select(index => MetaFile.Read(Sample("renderd-16-34496-23008.meta"), metatile, index)!.Value.Png)];
        Assert.Equal(meta, MetaFile.Compose(metatile, tiles, default)[..^Stamp.Length]);
    }

    [Fact]
    public async Task A_missing_satellite_tile_is_ocean_or_its_part_of_the_nearest_ancestor()
    {
        using var picture = new SKBitmap(256, 256);
        picture.Erase(SKColors.Red);
        picture.Erase(SKColors.Lime, SKRectI.Create(128, 0, 128, 128));
        var jpeg = picture.Encode(SKEncodedImageFormat.Jpeg, 95).ToArray();
        Lada.Archive.Write("maps/satellite/2/1/1.jpg", jpeg);
        Lada.Archive.Write("maps/satellite/3/3/2.jpg", "damaged");
        Assert.Equal(jpeg, await Lada.Viewer.GetByteArrayAsync("/satellite/2/1/1.jpg"));
        Assert.Equal(SatellitePictures.Ocean, await Lada.Viewer.GetByteArrayAsync("/satellite/4/6/5.jpg"));
        Assert.Equal(SatellitePictures.Ocean, await Lada.Viewer.GetByteArrayAsync("/satellite-fallback/4/0/0.jpg"));
        foreach (var (tile, isGreen) in new[] { ("4/7/4", true), ("4/4/7", false), ("20/500000/270000", true) })
        {
            using var part = SKBitmap.Decode(await Lada.Viewer.GetByteArrayAsync($"/satellite-fallback/{tile}.jpg"));
            Assert.Equal((tile, isGreen), (tile, part.GetPixel(128, 128) is { Green: > 200, Red: < 50 }));
        }

        Lada.Archive.Write("maps/satellite/ocean.jpg", jpeg);
        Assert.Equal(jpeg, await Lada.Viewer.GetByteArrayAsync("/satellite/4/6/5.jpg"));
    }

    [Fact]
    public async Task Without_postgis_the_map_says_what_to_install_and_a_real_nominatim_can_answer()
    {
        await using var site = new LoopbackSite();
        await using var lada = new TestLada { Settings = { ["LADA_NOMINATIM_URL"] = $"{site.Address}/geo" } };

        // The shared server has PostGIS, so this database gets a list of extensions of its own.
        var database = lada.Settings["LADA_DATABASE"] = await SharedPostgres.CreateDatabaseAsync();
        await SharedPostgres.ExecuteAsync(
            database,
            $"""
            CREATE VIEW public.pg_available_extensions AS SELECT 'plpgsql' AS name;
            ALTER DATABASE {new NpgsqlConnectionStringBuilder(database).Database} SET search_path = public, pg_catalog
            """);
        await lada.StartAsync();
        lada.Archive.Write("village.osm", Village(""));
        Assert.Matches(@"apt install postgresql-\d+-postgis-3", await lada.Viewer.GetStringAsync("/leaflet.html"));
        Assert.Contains("needs PostGIS", (await lada.Admin.ImportAsync("osm", lada.Archive["village.osm"])).Text("error"));
        await lada.Viewer.TileAsync("/maps/osm/10/0/0.png");

        site.Serve("/geo/search?q=Z%C3%BCrich&format=xml", LoopbackSite.File("<found/>"u8.ToArray(), type: "text/xml"));
        Assert.Equal("<found/>", await lada.Admin.GetStringAsync("/nominatim/search?q=Z%C3%BCrich&format=xml"));
        Assert.Null(site.Hits().Single()["Authorization"]);
        site.Serve("/geo/reverse", LoopbackSite.Half(LoopbackSite.Noise(1000), Task.CompletedTask));
        Assert.Equal(HttpStatusCode.BadGateway, await lada.Viewer.StatusAsync("/nominatim/reverse?lat=1&lon=1"));
    }

    [Fact]
    public async Task Sixty_four_requests_over_two_silos_cause_one_render_on_the_silo_that_renders()
    {
        await using var web = await new TestLada { Settings = { ["LADA_ROLES"] = "web" } }.StartAsync();
        using var refusal = await web.Viewer.GetAsync("/maps/osm/3/0/0.png");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refusal.StatusCode);
        Assert.Contains("No silo has the render role", await refusal.Content.ReadAsStringAsync());

        await using var renderer = await new TestLada { Settings = { ["LADA_DATABASE"] = web.Database } }.StartAsync();
        await Wait.UntilAsync(() => web.Services.GetRequiredService<SiloRoles>().AnyHas(Role.Render), "the silos know each other");
        Task<(byte[] Png, bool IsFresh)[]> asking;
        await using (var holder = await HoldRendersAsync(web.Database))
        {
            asking = Task.WhenAll(
                Enumerable.Range(0, 64).Select(i => (i % 2 == 0 ? web : renderer).Viewer.TileAsync($"/maps/osm/3/{i / 8}/{i % 8}.png")));
            await holder.UntilWaitingAsync(1);
        }

        Assert.True((await asking).DistinctBy(tile => Digest.Of(tile.Png)).Count() > 40);
        Assert.Equal(1, await web.Admin.RendersAsync());
        Assert.Equal((0, 1), (Cached(web), Cached(renderer)));

        static int Cached(TestLada silo) => silo.Services.GetRequiredService<TileCache>().List().Count();
    }

    [Fact]
    public async Task Those_who_wait_come_first_and_background_work_leaves_them_a_place()
    {
        var (queue, order, cue) = (new RenderQueue(places: 2, longest: 3), new ConcurrentQueue<string>(), new TaskCompletionSource());
        var jobs = new[] { ("first", Urgency.Bulk), ("bulk", Urgency.Bulk), ("renewal", Urgency.Renewal), ("hurried", Urgency.Bulk) }
            .Select(job => queue.TryAdd(job.Item2, () => job.Item1 == "first" ? cue.Task : Note(job.Item1))!).ToList();
        await queue.TryAdd(Urgency.Waiting, () => Note("waiting"))!.Outcome.Task;
        queue.Hurry(jobs[3], Urgency.Waiting);
        await jobs[3].Outcome.Task;
        cue.SetResult();
        await Task.WhenAll(jobs.Select(job => job.Outcome.Task));
        Assert.Equal(["waiting", "hurried", "renewal", "bulk"], order);

        Task Note(string name) => Task.Run(() => order.Enqueue(name));
    }
}
