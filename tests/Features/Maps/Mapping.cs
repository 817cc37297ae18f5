using System.IO.Compression;
using System.Net;
using System.Text;
using Dapper;
using Lada.Grains.Features.Maps;
using Npgsql;
using SkiaSharp;

namespace Lada.Tests.Features.Maps;

/// <summary>What the map's tests share. Small maps are written here, around 47° N, 9° E, where Natural Earth has only land.</summary>
internal static class Mapping
{
    private const string RenderLock = "hashtextextended('renders', 0)";

    public static string Sample(string name) => Path.Join(Checkout.SharedData("maps"), name);

    public static string House(int id, string number, double lon = 9.001, int version = 1, string? postcode = null) =>
        FormattableString.Invariant(
        $"""
        <node id="{id}" version="{version}" timestamp="2024-01-0{version}T00:00:00Z" lat="47.0002" lon="{lon}">
          <tag k="addr:street" v="Lindenweg"/><tag k="addr:housenumber" v="{number}"/>
          {(postcode is null ? "" : $"<tag k='addr:postcode' v='{postcode}'/>")}
        </node>
        """);

    public static string Village(string houses, string street = "Lindenweg") =>
        $"""
        <osm version="0.6">
          <node id="1" lat="47" lon="9"/><node id="2" lat="47" lon="9.002"/>
          <node id="3" lat="47.001" lon="9.001"><tag k="place" v="village"/><tag k="name" v="Ahorn"/></node>
          {houses}
          <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="name" v="{street}"/></way>
        </osm>
        """;

    public static byte[] Diff(string actions)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes($"<?xml version=\"1.0\"?>\n<osmChange version=\"0.6\">{actions}</osmChange>"));
        }

        return packed.ToArray();
    }

    public static (int X, int Y) TileAt(int zoom, double lat, double lon) =>
        ((int)((Mercator.X(lon) + Mercator.Edge) / Mercator.TileWidth(
            zoom)), (int)((Mercator.Edge - Mercator.Y(lat)) / Mercator.TileWidth(zoom)));

    public static string TileUrl(int zoom, double lat = 47.0002, double lon = 9.001, int east = 0, string layer = "osm") =>
        TileAt(zoom, lat, lon) is var (x, y) ? $"/maps/{layer}/{zoom}/{x + east}/{y}.png" : "";

    public static async Task<string> MustImportAsync(this LadaClient admin, string kind, params string[] paths) =>
        await admin.SummaryOfAsync(await admin.StartImportAsync(kind, paths));

    public static Task<string> MustImportAsync(this TestLada lada, string kind, byte[] content)
    {
        File.WriteAllBytes(lada.Folder["import"], content);
        return lada.Admin.MustImportAsync(kind, lada.Folder["import"]);
    }

    public static Task<string> MustImportAsync(this TestLada lada, string xml) => lada.MustImportAsync("osm", Encoding.UTF8.GetBytes(xml));

    public static async Task<(byte[] Png, bool IsFresh)> TileAsync(this HttpClient client, string url)
    {
        using var answer = await client.GetAsync(url);
        Assert.Equal((url, HttpStatusCode.OK), (url, answer.StatusCode));
        return (await answer.Content.ReadAsByteArrayAsync(), answer.Headers.CacheControl is { NoCache: false, MaxAge: not null });
    }

    public static async Task<byte[]> FreshTileAsync(this HttpClient client, string url)
    {
        (byte[] Png, bool IsFresh) tile = default;
        await Wait.UntilAsync(async () => (tile = await client.TileAsync(url)).IsFresh, $"{url} is fresh");
        return tile.Png!;
    }

    public static async Task<SKColor> ColourAtAsync(this HttpClient client, int zoom, double lat, double lon, string layer = "osm")
    {
        using var picture = SKBitmap.Decode((await client.TileAsync(TileUrl(zoom, lat, lon, layer: layer))).Png);
        var (x, y) = TileAt(zoom + 8, lat, lon);
        return picture.GetPixel(x % 256, y % 256);
    }

    public static async Task<string[]> FindAsync(this LadaClient client, string text, string options = "") =>
    [
        .. (await client.JsonAsync($"/nominatim/search?q={Uri.EscapeDataString(text)}{options}")).EnumerateArray()
            .Select(place => place.Text("display_name")!),
    ];

    public static async Task<long> RendersAsync(this LadaClient admin) =>
        (await admin.JsonAsync("/api/maps")).GetProperty("renders").GetInt64();

    /// <summary>Until it is closed, no render begins. With asRender, it is one that does not end, which a diff waits for.</summary>
    public static async Task<NpgsqlConnection> HoldRendersAsync(string database, bool asRender = false)
    {
        var connection = new NpgsqlConnection(database + ";Pooling=false");
        await connection.OpenAsync();
        await connection.ExecuteAsync($"SELECT pg_advisory_lock{(asRender ? "_shared" : "")}({RenderLock})");
        return connection;
    }

    // It reads pg_locks, because pg_stat_activity shows no new sessions while the holder is in a transaction.
    public static Task UntilWaitingAsync(this NpgsqlConnection holder, int sessions) => Wait.UntilAsync(
        async () => sessions <= await holder.ExecuteScalarAsync<int>(
            "SELECT count(DISTINCT pid) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))"),
        "they wait for the lock");
}
