using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Maps;

/// <summary>Chooses the zoom for a point, so that a place outside the imported region is not a blank sheet.</summary>
internal static class Coverage
{
    public const int StreetZoom = 16;

    /// <summary>A point that needs a lower zoom is outside the data, and not merely far from a road.</summary>
    public const int TownZoom = 12;

    /// <summary>Even a phone's screen then shows the outlines and names of countries.</summary>
    public const int WorldZoom = 5;

    // Half the width of a small screen, in pixels.
    private const double PixelsInSight = 160;

    // Borders and ferry routes run on far beyond the extract that they are in.
    private const string DistanceToData =
        """
        SELECT geom <-> ST_SetSRID(ST_Point(@x, @y), 3857) FROM osm.shapes
        WHERE kind NOT IN ('country_border', 'state_border', 'town_border', 'ferry')
        ORDER BY 1 LIMIT 1
        """;

    /// <summary>The closest zoom at which some of the imported data is in sight.</summary>
    public static async Task<int> ZoomAtAsync(Sql sql, double x, double y)
    {
        var distance = await sql.FirstAsync<double?>(DistanceToData, new { x, y }) ?? double.PositiveInfinity;
        var zoom = StreetZoom;
        while (zoom > WorldZoom && distance > ReachAt(zoom))
        {
            zoom--;
        }

        // The zooms between show neither towns nor the world's borders, lakes and names.
        return zoom < TownZoom ? Math.Min(zoom, SceneReader.LastWorldZoom) : zoom;
    }

    /// <summary>How far a small screen shows around its middle, in metres.</summary>
    public static double ReachAt(int zoom) => PixelsInSight * Mercator.PixelWidth(zoom);
}
