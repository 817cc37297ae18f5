using System.Globalization;
using System.Text.RegularExpressions;
using Dapper;
using Npgsql;

namespace Lada.Grains.Features.Photos;

/// <summary>
/// Finds the local time of a video or photo of which only the moment in UTC is known. The best witness is a photo from
/// about then in the same folder, the next its position, and the last the server's own time zone.
/// </summary>
internal static partial class PhotoZones
{
    private const string ZoneTable = "/usr/share/zoneinfo/zone.tab";

    private const string Borrow =
        """
        UPDATE photos SET utc_offset = borrowed.utc_offset, taken = moment + borrowed.utc_offset::interval
        FROM (
            SELECT lacking.id, nearest.utc_offset FROM photos lacking, LATERAL (
                SELECT utc_offset FROM (
                    (SELECT utc_offset, lacking.moment - moment AS gap FROM photos
                        WHERE folder = lacking.folder AND moment <= lacking.moment AND NOT lacks_zone
                        ORDER BY moment DESC LIMIT 1)
                    UNION ALL
                    (SELECT utc_offset, moment - lacking.moment FROM photos
                        WHERE folder = lacking.folder AND moment > lacking.moment AND NOT lacks_zone
                        ORDER BY moment LIMIT 1)
                ) AS neighbours WHERE gap <= interval '24 hours' ORDER BY gap LIMIT 1
            ) AS nearest WHERE lacking.lacks_zone
        ) AS borrowed
        WHERE photos.id = borrowed.id AND photos.utc_offset IS DISTINCT FROM borrowed.utc_offset
        """;

    private static readonly Lazy<List<City>> Cities = new(ReadCities);

    /// <summary>Runs once a scan has stored all photos.</summary>
    public static Task BorrowFromNeighboursAsync(NpgsqlConnection database) => database.ExecuteAsync(Borrow);

    /// <summary>The local time by the position and the server's zone alone.</summary>
    public static DateTime Guess(DateTime utc, double? latitude, double? longitude, TimeZoneInfo server)
    {
        utc = DateTime.SpecifyKind(utc, DateTimeKind.Utc);
        var offset = server.GetUtcOffset(utc);
        if (ZoneNear(latitude, longitude)?.GetUtcOffset(utc) is { } there)
        {
            // The nearest city can lie across a border, so near home the server knows better. One in UTC knows nothing.
            var isNearHome = (there - offset).Duration() <= TimeSpan.FromHours(1)
                && !server.HasSameRules(TimeZoneInfo.Utc);
            offset = isNearHome ? offset : there;
        }

        return DateTime.SpecifyKind(utc + offset, DateTimeKind.Unspecified);
    }

    private static TimeZoneInfo? ZoneNear(double? latitude, double? longitude)
    {
        if (latitude is not { } north || longitude is not { } east)
        {
            return null;
        }

        var nearest = Cities.Value.MinBy(city => city.DistanceSquared(north, east));
        return nearest is not null && TimeZoneInfo.TryFindSystemTimeZoneById(nearest.Zone, out var zone) ? zone : null;
    }

    // The system's time zones come with the position of each one's main city.
    private static List<City> ReadCities()
    {
        var lines = File.Exists(ZoneTable) ? File.ReadAllLines(ZoneTable) : [];
        var rows = lines.Select(line => CityRow().Match(line)).Where(row => row.Success);
        return [.. rows.Select(row => new City(row.Groups[5].Value, Degrees(row, 1), Degrees(row, 3)))];

        static double Degrees(Match row, int group)
        {
            var whole = double.Parse(row.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
            var minutes = double.Parse(row.Groups[group + 1].ValueSpan, CultureInfo.InvariantCulture);
            return whole + Math.CopySign(minutes / 60, whole);
        }
    }

    [GeneratedRegex(@"^[A-Z]{2}\t([+-][0-9]{2})([0-9]{2})[0-9]*([+-][0-9]{3})([0-9]{2})[0-9]*\t(\S+)")]
    private static partial Regex CityRow();

    private sealed record City(string Zone, double Latitude, double Longitude)
    {
        public double DistanceSquared(double latitude, double longitude)
        {
            var across = Math.IEEERemainder(Longitude - longitude, 360) * Math.Cos(double.DegreesToRadians(latitude));
            return (across * across) + Math.Pow(Latitude - latitude, 2);
        }
    }
}
