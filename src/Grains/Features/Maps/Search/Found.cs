using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>A place as Nominatim would describe it. Positions are in degrees.</summary>
/// <param name="OsmType">Null for a postcode or coordinates, which are no object of OpenStreetMap.</param>
/// <param name="Address">From the smallest part to the country, under Nominatim's names.</param>
/// <param name="Box">South, north, west and east.</param>
/// <param name="Outline">As GeoJSON, if it was asked for.</param>
[GenerateSerializer, Immutable, Alias("found-place")]
internal sealed record Found(
    string? OsmType,
    long OsmId,
    double Latitude,
    double Longitude,
    string Class,
    string Type,
    int Rank,
    double Importance,
    string? Name,
    List<KeyValuePair<string, string>> Address,
    double[] Box,
    string? Outline)
{
    public const string CoordinatesType = "coordinates";

    private const string PostcodeType = "postcode";

    public string DisplayName => string.Join(", ", Address.Where(part => part.Key != "country_code").Select(part => part.Value).Distinct());

    public static async Task<List<Found>> DescribeAsync(Sql sql, List<Place> places, bool withOutline)
    {
        if (places is [])
        {
            return [];
        }

        var outlines = await Outlines.ReadAsync(sql, places, withOutline);
        return
        [
            .. from place in places
               where outlines.ContainsKey(place.OutlineId)
               let outline = outlines[place.OutlineId]
               select Of(place, outline.Bounds) with { Outline = outline.GeoJson },
        ];
    }

    /// <param name="house">One in the middle of the postcode's area.</param>
    public static Found OfPostcode(Place house, Bounds area)
    {
        var postcode = house with
        {
            Class = "place",
            Type = PostcodeType,
            Rank = Ranks.Postcode,
            Name = house.Postcode,
            Number = null,
            Road = null,
        };
        return Of(postcode, area) with { OsmType = null };
    }

    /// <param name="nearest">Null where the map has no address.</param>
    public static Found OfCoordinates(Coordinates position, Place? nearest, Bounds view)
    {
        var name = position.ToString();
        var address = nearest is null ? [] : Addresses.Of(nearest);
        address.Insert(0, new(CoordinatesType, name));
        return new Found(
            OsmType: null,
            OsmId: 0,
            position.Latitude,
            position.Longitude,
            Class: "place",
            CoordinatesType,
            Ranks.House,
            Importance: 1,
            name,
            address,
            BoxOf(view),
            Outline: null);
    }

    private static Found Of(Place place, Bounds bounds) => new(
        OsmIds.TypeOf(place.Id),
        OsmIds.NumberOf(place.Id),
        Mercator.Latitude(place.Y),
        Mercator.Longitude(place.X),
        place.Class,
        place.Type,
        place.Rank,
        Math.Round(Math.Min(1, place.Weight), 3),
        place.Name,
        Addresses.Of(place),
        BoxOf(bounds),
        Outline: null);

    private static double[] BoxOf(Bounds bounds) =>
    [
        Mercator.Latitude(bounds.South),
        Mercator.Latitude(bounds.North),
        Math.Max(-180, Mercator.Longitude(bounds.West)),
        Math.Min(180, Mercator.Longitude(bounds.East)),
    ];
}
