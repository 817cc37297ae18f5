using System.Globalization;
using System.Text.Json.Nodes;
using Lada.Grains.Features.Maps.Search;

namespace Lada.Web.Features.Maps;

/// <summary>Writes places as Nominatim does. Its json and jsonv2 have positions as strings.</summary>
internal sealed record NominatimFormat(string Name, bool HasAddress, bool HasOutline)
{
    private const string Licence = "Data © OpenStreetMap contributors, ODbL 1.0. https://osm.org/copyright";

    public JsonNode One(Found place) => Name == "geojson" ? Many([place]) : Plain(place);

    public JsonNode Many(List<Found> places) => Name == "geojson"
        ? new JsonObject
        {
            ["type"] = "FeatureCollection",
            ["licence"] = Licence,
            ["features"] = new JsonArray([.. places.Select(Feature)]),
        }
        : new JsonArray([.. places.Select(Plain)]);

    private static string Degrees(double number) => number.ToString("0.0000000", CultureInfo.InvariantCulture);

    private static JsonArray Numbers(params double[] numbers) => [.. numbers.Select(number => JsonValue.Create(Math.Round(number, 7)))];

    private static long PlaceIdOf(Found place) => place.OsmType switch
    {
        "node" => place.OsmId * 3,
        "way" => (place.OsmId * 3) + 1,
        "relation" => (place.OsmId * 3) + 2,
        _ => -place.OsmId,
    };

    private JsonObject Plain(Found place)
    {
        var json = Facts(place);
        (json["licence"], json["lat"], json["lon"]) = (Licence, Degrees(place.Latitude), Degrees(place.Longitude));
        json["boundingbox"] = new JsonArray([.. place.Box.Select(edge => JsonValue.Create(Degrees(edge)))]);
        if (place.Outline is { } outline)
        {
            json["geojson"] = JsonNode.Parse(outline);
        }

        return json;
    }

    private JsonObject Feature(Found place) => new()
    {
        ["type"] = "Feature",
        ["properties"] = Facts(place),
        ["bbox"] = Numbers(place.Box[2], place.Box[0], place.Box[3], place.Box[1]),
        ["geometry"] = place.Outline is { } outline
            ? JsonNode.Parse(outline)
            : new JsonObject { ["type"] = "Point", ["coordinates"] = Numbers(place.Longitude, place.Latitude) },
    };

    private JsonObject Facts(Found place)
    {
        var json = new JsonObject
        {
            ["place_id"] = PlaceIdOf(place),
            ["osm_type"] = place.OsmType,
            ["osm_id"] = place.OsmId,
            [Name == "json" ? "class" : "category"] = place.Class,
            ["type"] = place.Type,
            ["place_rank"] = place.Rank,
            ["importance"] = place.Importance,
            ["addresstype"] = place.Name is null ? place.Class : place.Address[0].Key,
            ["name"] = place.Name ?? "",
            ["display_name"] = place.DisplayName,
        };
        if (place.OsmType is null)
        {
            json.Remove("osm_type");
            json.Remove("osm_id");
        }

        if (HasAddress)
        {
            json["address"] = new JsonObject(place.Address.Select(part => KeyValuePair.Create(part.Key, (JsonNode?)part.Value)));
        }

        return json;
    }
}
