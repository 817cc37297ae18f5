using System.Net;
using Lada.Grains.Features.Maps;
using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Features.Maps.Labels;
using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using SkiaSharp;

namespace Lada.Tests.Features.Maps;

public sealed class Liechtenstein : LadaFixture
{
    private Task? import;

    internal async Task<TestLada> ImportedAsync()
    {
        await (import ??= Lada.Admin.MustImportAsync("osm", Mapping.Sample("liechtenstein-2021.osm.pbf")));
        return Lada;
    }
}

public class LiechtensteinTests(Liechtenstein country) : IClassFixture<Liechtenstein>
{
    [Fact]
    public async Task The_first_result_is_right_for_95_percent_of_the_searches()
    {
        var (lada, cases, wrong) = (await country.ImportedAsync(), GeocodeCase.ReadAll(Checkout.SharedData("maps")), new List<string>());
        foreach (var sample in cases)
        {
            wrong.AddRange(sample.IsMetBy(await lada.Viewer.JsonAsync(sample.Url)) ? [] : [sample.Query]);
        }

        Assert.True(wrong.Count <= cases.Count * 0.05, string.Join("; ", wrong));
    }

    [Fact]
    public async Task Any_address_is_found_in_either_order_and_with_one_typo()
    {
        var (lada, random, wrong) = (await country.ImportedAsync(), new Random(6), new List<string>());
        var houses = await lada.Services.GetRequiredService<Sql>().ListAsync<(string Street, string Number, string City)>(
            """
            SELECT street, number, city FROM osm.places WHERE number ~ '^[0-9]+[a-z]?$' AND length(street) > 7 AND city <> '' AND id < 0
            ORDER BY md5(id::text) LIMIT 30
            """);
        Assert.Equal(30, houses.Count);
        foreach (var (street, number, city) in houses)
        {
            var typo = street.Remove(random.Next(1, street.Length - 1), 1);
            foreach (var text in new[] { $"{number} {street}, {city}", $"{city} {street.ToUpperInvariant()} {number}",
                $"{typo} {number} {city}" })
            {
                var first = (await lada.Viewer.FindAsync(text)).FirstOrDefault("nothing");
                wrong.AddRange($", {first}".Contains($", {number}, {street}, ", StringComparison.Ordinal) ? [] : [$"{text}: {first}"]);
            }
        }

        Assert.True(wrong is [], string.Join("\n", wrong));
    }

    [Theory]
    [InlineData("Landesspital", "Liechtensteinisches Landesspital, ")]
    [InlineData("kunstmus", "Kunstmuseum Liechtenstein, ")]
    [InlineData("Bödastrasse", "Bödastrasse, Triesenberg")]
    [InlineData("Bodastrasse", "Bodastrasse, Triesenberg")]
    [InlineData("Landstrasse 9999, Ruggell", "Landstrasse, Ruggell")]
    [InlineData("Vaduz, Europe", "Vaduz, ")]
    [InlineData("Liechtenstein", "Liechtenstein")]
    [InlineData("Лихтенштейн", "Liechtenstein")]
    [InlineData("Feldk. Str., Schaan", "Feldkircher Strasse, Schaan")]
    [InlineData("F. Fr. Josef Str. 101", "101, Fürst-Franz-Josef-Strasse, Vaduz")]
    [InlineData("Liecht. Landessp.", "Liechtensteinisches Landesspital, ")]
    [InlineData("9490", "9490, Vaduz, Oberland, Liechtenstein")]
    [InlineData("FL-9494", "9494, Schaan, ")]
    [InlineData("9491 Liechtenstein", "9491, Ruggell, ")]
    [InlineData("9490 Schaan", "Schaan, ")]
    [InlineData("47.131345, 9.523067", "47.131345° N 9.523067° E, 11, Austrasse, Vaduz")]
    [InlineData("geo:-33.86,151.21", "33.86° S 151.21° E")]
    [InlineData("Nowherestrasse 5, Vaduz", null)]
    [InlineData("'; DROP TABLE names; -- % \\ \u0001 😀", null)]
    public async Task A_search_is_forgiving_and_invents_nothing(string text, string? expected)
    {
        var first = (await (await country.ImportedAsync()).Viewer.FindAsync(text)).FirstOrDefault();
        Assert.Equal(expected, first?[..Math.Min(first.Length, expected?.Length ?? 99)]);
    }

    [Fact]
    public async Task Answers_have_the_form_of_nominatims()
    {
        var client = (await country.ImportedAsync()).Viewer;
        var house = Assert.Single((await client.JsonAsync(
            "/nominatim/search.php?street=Austrasse+11&city=Vaduz&format=json&addressdetails=1&limit=1")).EnumerateArray());
        Assert.Equal(
            ("way", "488334803", "47.1313"), (house.Text("osm_type"), house.Text("osm_id"), house.GetProperty("lat").GetString()![..7]));
        Assert.Equal(
            """{"house_number":"11","road":"Austrasse","town":"Vaduz","county":"Oberland","postcode":"9490","country":"Liechtenstein","""
            + "\"country_code\":\"li\"}",
            house.GetProperty("address").GetRawText());
        Assert.Equal(
            ["47.1", "47.1", "9.52", "9.52"], house.GetProperty("boundingbox").EnumerateArray().Select(edge => edge.GetString()![..4]));

        var town = (await client.JsonAsync("/nominatim/search?q=Vaduz&format=jsonv2&polygon_geojson=1"))[0];
        Assert.Equal(
            ("node", "place", "MultiPolygon"), (town.Text("osm_type"), town.Text("category"), town.GetProperty("geojson").Text("type")));
        Assert.Equal("FeatureCollection", (await client.JsonAsync("/nominatim/search?q=Vaduz&format=geojson")).Text("type"));
        Assert.All(
            await client.FindAsync("Landstrasse", "&viewbox=9.5,47.23,9.55,47.26&bounded=1"), name => Assert.Contains("Ruggell", name));

        const string Here = "/nominatim/reverse?format=json&lat=47.131345&lon=9.523067";
        Assert.Equal(house.Text("display_name"), (await client.JsonAsync(Here)).Text("display_name"));
        Assert.Equal("Austrasse", (await client.JsonAsync($"{Here}&zoom=17")).Text("name"));
        Assert.Equal("Vaduz", (await client.JsonAsync($"{Here}&zoom=10")).Text("name"));
        Assert.Equal("""{"error":"Unable to geocode"}""", await client.GetStringAsync("/nominatim/reverse?lat=0&lon=0"));
        foreach (var (query, cause) in new[]
        {
            ("search", "Nothing to search for"), ("search?q=a&limit=x", "limit"), ("search?q=a&format=pdf", "format"),
            ("search?q=a&viewbox=1,2", "viewbox"), ("reverse?lat=91&lon=0", "lat"), ("reverse?lat=1&lon=NaN", "lon"),
            ("reverse?lat=1", "lon"),
        })
        {
            var (status, body) = await client.TryAsync("GET", $"/nominatim/{query}");
            Assert.Equal(
                (query, 400, true), (query, status, body.GetProperty("error").Text("message")!.Contains(cause, StringComparison.Ordinal)));
        }

        Assert.Contains("<mark>11</mark>, <mark>Austrasse</mark>, Vaduz", await client.GetStringAsync("/search?q=Austrasse+11"));
    }

    [Fact]
    public async Task A_streets_outline_has_all_its_ways_in_its_town()
    {
        var lada = await country.ImportedAsync();
        var street = (await lada.Viewer.JsonAsync("/nominatim/search?q=Landstrasse,+Schaan&polygon_geojson=1"))[0];
        var (drawn, whole, ways) = await lada.Services.GetRequiredService<Sql>().FirstAsync<(double, double, long)>(
            """
            SELECT ST_Length(ST_Transform(ST_GeomFromGeoJSON(@outline::text), 3857)), sum(ST_Length(way.geom)), count(*)
            FROM osm.places way JOIN osm.places town ON ST_Intersects(town.geom, ST_Centroid(way.geom))
            WHERE way.name = 'Landstrasse' AND way.rank = 26 AND town.name = 'Schaan' AND town.class = 'boundary'
            """,
            new { outline = street.GetProperty("geojson").GetRawText() });
        Assert.True(ways > 3, $"The street has only {ways} ways.");
        Assert.Equal(whole, drawn, tolerance: 1.0);
    }

    [Fact]
    public async Task Lookup_gives_the_known_objects_in_the_order_of_their_ids()
    {
        var client = (await country.ImportedAsync()).Viewer;
        var found = await client.JsonAsync("/nominatim/lookup?osm_ids=W488334803,N99999999999,R1155955");
        Assert.Equal(
            ["11, Austrasse, Vaduz, Oberland, 9490, Liechtenstein", "Liechtenstein"],
            found.EnumerateArray().Select(place => place.Text("display_name")));
        Assert.Equal("Austrasse", found[0].GetProperty("address").Text("road"));
        foreach (var ids in new[] { "", "488334803", "W1,X2", "W-1", string.Join(',', Enumerable.Repeat("N1", 51)) })
        {
            var status = await client.StatusAsync($"/nominatim/lookup?osm_ids={ids}");
            Assert.Equal((ids, HttpStatusCode.BadRequest), (ids, status));
        }
    }

    [Fact]
    public async Task Status_says_ok_and_when_the_data_is_from()
    {
        var client = (await country.ImportedAsync()).Viewer;
        Assert.Equal("OK", await client.GetStringAsync("/nominatim/status"));
        Assert.Matches(
            """^{"status":0,"message":"OK","data_updated":"\d{4}-\d\d-\d\dT[\d:]{8}\+00:00"}$""",
            await client.GetStringAsync("/nominatim/status.php?format=json"));
    }

    [Theory]
    [InlineData("GET", "search?q=Vaduz", HttpStatusCode.OK)]
    [InlineData("GET", "reverse?lat=x", HttpStatusCode.BadRequest)]
    [InlineData("OPTIONS", "lookup?osm_ids=N1", HttpStatusCode.NoContent)]
    public async Task Other_sites_may_read_nominatims_answers_but_never_with_a_cookie(
        string method, string call, HttpStatusCode status)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), $"/nominatim/{call}");
        request.Headers.Add("Origin", "https://example.org");
        using var answer = await (await country.ImportedAsync()).Viewer.SendAsync(request);
        Assert.Equal(status, answer.StatusCode);
        Assert.Equal(["*"], answer.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.False(answer.Headers.Contains("Access-Control-Allow-Credentials"));
    }

    [Theory]
    [InlineData("mlat=47.1313&mlon=9.523", 16)]
    [InlineData("mlat=47.3&mlon=9.9", 8)]
    [InlineData("mlat=-33.86&mlon=151.21", 5)]
    public async Task A_marked_place_opens_at_a_zoom_that_shows_something(string query, int zoom)
    {
        var client = (await country.ImportedAsync()).Viewer;
        var page = WebUtility.HtmlDecode(await client.GetStringAsync($"/leaflet.html?{query}"));
        Assert.Contains($"\"zoom\":{zoom},", page);
        Assert.Equal(zoom < 16, page.Contains("outside the imported region", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Each_layer_shows_its_own_colours_and_a_tile_is_revalidated_by_its_content()
    {
        var client = (await country.ImportedAsync()).Viewer;
        const double Lat = 47.1400, Rhine = 9.5090, Forest = 9.5325;
        Assert.Equal(Layer.Named("osm")["water"], await client.ColourAtAsync(16, Lat, Rhine));
        Assert.Equal(Layer.Named("osm")["forest"], await client.ColourAtAsync(16, Lat, Forest));
        Assert.Equal(Layer.Named("dark")["forest"], await client.ColourAtAsync(16, Lat, Forest, "dark"));
        Assert.Equal(0, (await client.ColourAtAsync(16, Lat, Forest, "overlay")).Alpha);
        Assert.Equal(Layer.Named("osm")["forest"], await client.ColourAtAsync(20, Lat, Forest));

        using var first = await client.GetAsync(Mapping.TileUrl(16, Lat, Rhine));
        using var again = await client.AskAsync(Mapping.TileUrl(16, Lat, Rhine), ("If-None-Match", first.Headers.ETag!.Tag));
        using var other = await client.AskAsync(Mapping.TileUrl(16, Lat, Forest), ("If-None-Match", first.Headers.ETag.Tag));
        Assert.Equal((HttpStatusCode.NotModified, HttpStatusCode.OK), (again.StatusCode, other.StatusCode));
        Assert.Equal("image/png", first.Content.Headers.ContentType?.MediaType);
    }

    [Theory]
    [InlineData(16, 34496, 23008)]
    [InlineData(18, 138000, 92048)]
    public async Task Labels_do_not_collide_and_one_across_an_edge_is_in_both_metatiles(int zoom, int x, int y)
    {
        var lada = await country.ImportedAsync();
        await using var connection = await lada.Services.GetRequiredService<NpgsqlDataSource>().OpenConnectionAsync();
        var (data, placed) = (await MapData.ReadAsync(connection), new List<(SKRectI Picture, List<List<SKRectI>> Labels)>());
        foreach (var (across, down) in from across in Enumerable.Range(-1, 3) from down in Enumerable.Range(-2, 4) select (across, down))
        {
            var scene = await SceneReader.ReadAsync(connection, data, new Viewport(zoom, x + (8 * across), y + (8 * down)));
            var labels = LabelPlacer.Place(scene, MapStyle.Standard, Layer.Named("osm")).ConvertAll(label =>
                label.Boxes.ConvertAll(box => SKRectI.Create(box.Left + (2048 * across), box.Top + (2048 * down), box.Width, box.Height)));
            placed.Add((SKRectI.Create(2048 * across, 2048 * down, 2048, 2048), labels));
        }

        var crossings = 0;
        foreach (var (picture, labels) in placed)
        {
            Assert.DoesNotContain(labels, label => labels.Exists(other =>
                other != label && label.Exists(box => other.Exists(box.IntersectsWith))));
            foreach (var (label, neighbour) in labels.SelectMany(label => placed
                .Where(other => other.Picture != picture && label.Exists(other.Picture.IntersectsWith)).Select(other => (label, other))))
            {
                Assert.Contains(neighbour.Labels, other => other.SequenceEqual(label));
                crossings++;
            }
        }

        Assert.True(crossings >= 4, $"Only {crossings} labels lie across an edge.");
    }

    [Fact]
    public async Task Low_zooms_read_a_small_part_of_the_points_and_the_map_opens_on_the_country()
    {
        var lada = await country.ImportedAsync();
        var (all, low) = (await PointsAsync(20), await PointsAsync(8));
        Assert.InRange(low, 100, all / 100);
        Assert.InRange(await PointsAsync(12), low, all / 4);
        Assert.Matches(@"home&quot;:\[47\.0\d+,47\.2\d+,9\.4\d+,9\.6\d+\]", await lada.Viewer.GetStringAsync("/leaflet.html"));

        async Task<long> PointsAsync(int zoom) =>
            (long)(await SharedPostgres.ExecuteAsync(lada.Database, $"SELECT sum(ST_NPoints(geom)) FROM {SceneReader.ShapesAt(zoom)}"))!;
    }
}
