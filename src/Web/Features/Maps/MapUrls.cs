using System.Globalization;
using Lada.Grains.Features.Maps.Search;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Maps;

internal static class MapUrls
{
    public const string Home = "/leaflet.html";

    /// <summary>The map with one result of a search chosen. map-search.js names a result in the same way.</summary>
    public static string Of(Found place, string search)
    {
        if (place.Type == Found.CoordinatesType)
        {
            return string.Create(
                CultureInfo.InvariantCulture, $"{Home}?mlat={place.Latitude:0.######}&mlon={place.Longitude:0.######}");
        }

        var key = place.OsmType is null ? place.Type : $"{place.OsmType}/{place.OsmId}";
        return Home + Query.QueryOf(("place", search), ("osm", key));
    }
}
