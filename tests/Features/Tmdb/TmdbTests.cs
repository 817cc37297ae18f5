using System.Text.Json;
using SkiaSharp;

namespace Lada.Tests.Features.Tmdb;

public sealed class TmdbTests
{
    private const string Movies = "video/movies";
    private const string Series = "video/series";

    [Fact]
    public async Task It_fills_the_gaps_says_when_it_fails_and_what_it_has_fetched_stays_offline()
    {
        await using var site = new TmdbSite();
        await using var lada = new TestLada { Settings = { ["LADA_TMDB_URL"] = $"{site.Address}/3" } };
        await FillAsync(lada.Archive, site);
        var files = await lada.Archive.ListingAsync();
        await lada.StartAsync();
        await lada.Admin.ScanAsync();
        Assert.Empty(site.Hits());

        await lada.StopAsync();
        lada.Settings["LADA_TMDB_KEY"] = TmdbSite.Key;
        site.RefusesKeys = true;
        await lada.StartAsync();
        await lada.Admin.ScanAsync();
        var failed = await SettleAsync(lada);
        Assert.Equal("failed", failed.Text("state"));
        Assert.Contains("TMDB refuses the key in LADA_TMDB_KEY", failed.Text("error"));
        Assert.DoesNotContain(TmdbSite.Key, await lada.Admin.GetStringAsync($"/api/downloads/{failed.Text("id")}"));

        site.RefusesKeys = false;
        site.First("/3/movie/2", LoopbackSite.Status(429, ("Retry-After", "1")));
        await lada.Admin.ScanAsync();
        await SettleAsync(lada);
        Assert.Equal(["done"], (await lada.Admin.JsonAsync("/api/downloads")).Each("state").Distinct());
        await AssertMoviesAsync(lada);
        await AssertSeriesAsync(lada);
        Assert.Equal(files, await lada.Archive.ListingAsync());
        Assert.DoesNotContain(site.Hits(), hit => hit.Target.Contains("Birthday", StringComparison.Ordinal));
        Assert.Empty(site.Hits("/t/p/w500/poster3."));

        await FollowsChangesAsync(lada, site);

        // Neither the key nor the site nor a cached picture is needed any longer.
        await lada.StopAsync();
        lada.Settings.Remove("LADA_TMDB_KEY");
        Directory.Delete(lada.Folder["data/cache"], recursive: true);
        site.ForgetHits();
        await lada.StartAsync();
        await lada.Admin.ScanAsync();
        await AssertMoviesAsync(lada);
        Assert.Empty(site.Hits());
    }

    [Fact]
    public async Task A_read_access_token_is_sent_in_a_header_and_a_large_library_takes_several_rounds()
    {
        await using var site = new TmdbSite();
        await using var lada = new TestLada
        {
            Settings = { ["LADA_TMDB_URL"] = site.Address, ["LADA_TMDB_KEY"] = TmdbSite.Token, ["LADA_TMDB_LANGUAGE"] = "de_de" },
        };
        foreach (var id in Enumerable.Range(1, 105))
        {
            site.AddMovie(id, $"Film {id}", "2000-01-01");

            // A box that players pass over makes each film differ, and leaves it well formed, so that ffprobe need not read it.
            byte[] padding = [0, 0, 0, (byte)(8 + id), .. "free"u8, .. new byte[id]];
            lada.Archive.Write($"{Movies}/Reel {id} [tmdbid-{id}].mp4", [.. await TestArchive.MediaAsync(".mp4"), .. padding]);
        }

        await lada.StartAsync();
        await Wait.UntilAsync(async () => await lada.Admin.TotalAsync("/api/movies?genre=Drama") == 105, "all movies are described");
        Assert.Equal(["12"], (await lada.Admin.JsonAsync("/api/movies")).Each("certificate").Distinct());
        Assert.Equal(105, site.Hits("/3/movie/").Count);
        Assert.All(site.Hits("/3/"), hit => Assert.EndsWith("language=de-DE", hit.Target));
        Assert.All(site.Hits("/t/"), hit => Assert.Null(hit["Authorization"]));
    }

    private static async Task FillAsync(TestArchive archive, TmdbSite site)
    {
        site.AddMovie(1, "Dust", "1952-03-01");
        site.AddMovie(2, "Dust", "1998-12-24");
        site.AddMovie(3, "Frost", "1960-01-01", imdb: "tt0000003");
        site.AddMovie(4, "Hail and More", "1970-01-01");
        site.AddMovie(5, "Birthday", "2005-01-01");
        site.AddSeries(10, "Moor", "2010-01-01");
        site.AddSeason(10, 1, "Peat", "Heather", "Bog");
        site.AddSeries(11, "The Kiln", "2012-01-01", tvdb: 511);
        site.AddSeason(11, 1, "Clay", "Fire", "Glaze");
        await archive.AddDistinctAsync(
            $"{Movies}/dust.1999.mp4", $"{Movies}/Frost/Frost.mp4", $"{Movies}/Hail (1970).mp4", $"{Movies}/Birthday.mp4",
            $"{Series}/Moor/S01E01.mp4", $"{Series}/Moor/S01E02 - Own title.mp4", $"{Series}/Oven {{tvdb-511}}/S01E01.mp4");
        archive.Write(
            $"{Movies}/Frost/movie.nfo", """<movie><title>Rime</title><plot>Ours.</plot><uniqueid type="imdb">tt0000003</uniqueid></movie>""");
        archive.Write($"{Movies}/Frost/poster.jpg", TestArchive.Picture(60, 90, SKColors.Lime, SKEncodedImageFormat.Jpeg));
    }

    private static async Task AssertMoviesAsync(TestLada lada)
    {
        var dust = await MovieAsync(lada, "dust");
        Assert.Equal(("Dust", "The plot of 2.", "PG"), (dust.Text("title"), dust.Text("plot"), dust.Text("certificate")));
        Assert.Equal(("""["Maker"]""", "Weather Collection"), (dust.GetProperty("directors").ToString(), dust.Text("collection")));
        Assert.Equal(["The keeper"], dust.Each("role", "cast"));
        Assert.True((await PixelAsync(lada, dust.Text("poster"))).Red > 200);
        Assert.True((await PixelAsync(lada, dust.Text("backdrop"))).Blue > 200);

        var frost = await MovieAsync(lada, "rime");
        Assert.Equal(("Rime", "Ours.", "1960"), (frost.Text("title"), frost.Text("plot"), frost.Text("year")));
        Assert.True((await PixelAsync(lada, frost.Text("poster"))).Green > 200);
        Assert.Null((await MovieAsync(lada, "birthday")).Text("plot"));
    }

    private static async Task AssertSeriesAsync(TestLada lada)
    {
        var moor = await lada.Admin.JsonAsync("/api/series/moor");
        Assert.Equal(("The plot of 10.", "2010", "TV-14"), (moor.Text("plot"), moor.Text("year"), moor.Text("certificate")));
        Assert.Equal(["Peat", "Own title"], moor.Each("title", "episodes"));
        Assert.Equal(["About Peat.", "About Heather."], moor.Each("plot", "episodes"));
        Assert.Equal(["The season 1 of 10."], moor.Each("plot", "seasons"));
        Assert.True((await PixelAsync(lada, moor.Each("poster", "seasons")[0])).Red > 200);
        Assert.Equal("Peat", (await lada.Admin.JsonAsync($"/api/items/{moor.Each("item", "episodes")[0]}")).Text("title"));
        Assert.Contains("/videos/episode/", await lada.Admin.GetStringAsync("/search?q=peat"));
        Assert.Equal(["Moor", "The Kiln"], (await lada.Admin.JsonAsync("/api/series?genre=Crime")).Each("title").Order());
    }

    private static async Task FollowsChangesAsync(TestLada lada, TmdbSite site)
    {
        site.ForgetHits();
        await lada.Admin.ScanAsync();
        await SettleAsync(lada);
        Assert.Empty(site.Hits());

        await lada.Archive.AddDistinctAsync($"{Series}/Moor/S01E03.mp4");
        await lada.Admin.ScanAsync();
        await SettleAsync(lada);
        Assert.Equal(["/3/configuration", "/3/tv/10/season/1"], site.Hits().Select(hit => hit.Target.Split('?')[0]));
        Assert.Equal("Bog", (await lada.Admin.JsonAsync("/api/series/moor")).Each("title", "episodes")[2]);

        // A like title is no match, so the admin names it.
        var hail = await MovieAsync(lada, "hail");
        Assert.Null(hail.Text("plot"));
        await lada.Admin.CallAsync("PATCH", $"/api/items/{hail.Text("item")}", new { tmdbId = 4 });
        await lada.Admin.CallAsync("PATCH", "/api/series/moor", new { tmdbId = 11, title = "Moor" });
        await SettleAsync(lada);
        Assert.Equal("Hail and More", (await MovieAsync(lada, "hail")).Text("title"));
        Assert.Equal(["Clay", "Own title", "Glaze"], (await lada.Admin.JsonAsync("/api/series/moor")).Each("title", "episodes"));

        await lada.Admin.CallAsync("PATCH", "/api/series/moor", new { tmdbId = 0 });
        await SettleAsync(lada);
        var moor = await lada.Admin.JsonAsync("/api/series/moor");
        Assert.Equal((null, "Episode 1"), (moor.Text("plot"), moor.Each("title", "episodes")[0]));
        var unused = "SELECT count(*) FROM stored_pictures WHERE NOT EXISTS (SELECT FROM fetched_facts WHERE id IN (poster, backdrop))";
        Assert.Equal(0L, await SharedPostgres.ExecuteAsync(lada.Database, unused));
    }

    /// <summary>Waits until no lookup is left, and gives the latest.</summary>
    private static async Task<JsonElement> SettleAsync(TestLada lada)
    {
        List<JsonElement> lookups = [];
        await Wait.UntilAsync(
            async () =>
            {
                lookups = [.. (await lada.Admin.JsonAsync("/api/downloads")).GetProperty("items").EnumerateArray()];
                return lookups.Count > 0 && lookups.TrueForAll(lookup => lookup.Text("endedAt") is not null);
            },
            "the lookups have ended");
        return lookups.MaxBy(lookup => lookup.GetProperty("endedAt").GetDateTimeOffset());
    }

    private static async Task<JsonElement> MovieAsync(TestLada lada, string words) =>
        (await lada.Admin.JsonAsync($"/api/movies?q={words}")).GetProperty("items").EnumerateArray().Single();

    private static async Task<SKColor> PixelAsync(TestLada lada, string? address)
    {
        using var picture = SKBitmap.Decode(await lada.Viewer.GetByteArrayAsync(address));
        return picture.GetPixel(picture.Width / 2, picture.Height / 2);
    }
}
