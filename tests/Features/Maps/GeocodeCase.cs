using System.Globalization;
using System.Text.Json;

namespace Lada.Tests.Features.Maps;

/// <summary>A row of geocode.tsv: a search, and how near to a point its first result must be.</summary>
internal sealed record GeocodeCase(string Query, double Latitude, double Longitude, double Metres)
{
    public string Url => $"/nominatim/search?format=json&addressdetails=1&q={Uri.EscapeDataString(Query)}";

    public static List<GeocodeCase> ReadAll(string folder) => Support.Tsv.Read(Path.Join(folder, "geocode.tsv"))
        .ConvertAll(row => new GeocodeCase(row["query"], Number(row["lat"]), Number(row["lon"]), Number(row["tolerance_m"])));

    public bool IsMetBy(JsonElement results) => results.EnumerateArray().Take(1).Any(first => Metres >= 111_200 * double.Hypot(
        Number(first.GetProperty("lat").GetString()!) - Latitude,
        (Number(first.GetProperty("lon").GetString()!) - Longitude) * Math.Cos(double.DegreesToRadians(Latitude))));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
