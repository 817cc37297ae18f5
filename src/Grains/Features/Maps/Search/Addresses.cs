namespace Lada.Grains.Features.Maps.Search;

/// <summary>Puts an address together from a place's own tags and what lies around it.</summary>
internal static class Addresses
{
    /// <summary>Its own tag, else the boundary that it lies in, else the nearest settlement.</summary>
    public static string? TownOf(Place place) => place.Rank <= Ranks.Town
        ? null
        : place.City ?? place.Around.Where(area => area.Rank == Ranks.Town).MinBy(area => area.Distance)?.Name;

    public static List<KeyValuePair<string, string>> Of(Place place)
    {
        var parts = new List<KeyValuePair<string, string>>();
        Add(place.Rank == Ranks.Street ? "road" : place.Class is "place" or "boundary" ? PartFor(
            place.Rank, place.Type) : place.Class, place.Name);
        Add("house_number", place.Number);
        Add("road", place.Road);

        var areas = place.Around.FindAll(area => area.IsArea && area.Rank <= place.Rank && area.Name != place.Name);
        areas.FindAll(area => area.Rank > Ranks.Town).ForEach(area => Add(PartFor(area.Rank, area.Type), area.Name));
        var town = TownOf(place);
        Add(place.Around.Find(near => near.Name == town && near.Type is "city" or "village")?.Type ?? "town", town);
        foreach (var area in areas.Where(area => area.Rank is <= Ranks.Town and > Ranks.Country && (area.Name != town || area.Rank < 14)))
        {
            Add(area.Rank == Ranks.Town ? "municipality" : PartFor(area.Rank, area.Type), area.Name);
        }

        var country = place.Around.Find(area => area.IsArea && area.Rank == Ranks.Country);
        Add("postcode", place.Postcode);
        Add("country", country?.Name);
        Add("country_code", place.CountryCode ?? country?.CountryCode);
        return parts;

        void Add(string part, string? text)
        {
            if (text is not null && !parts.Exists(other => other.Key == part))
            {
                parts.Add(new(part, text));
            }
        }
    }

    private static string PartFor(int rank, string type) => type != "administrative" ? type : rank switch
    {
        <= Ranks.Country => "country",
        <= 8 => "state",
        10 => "state_district",
        12 => "county",
        14 => "municipality",
        Ranks.Town => "town",
        18 => "city_district",
        20 => "suburb",
        _ => "neighbourhood",
    };
}
