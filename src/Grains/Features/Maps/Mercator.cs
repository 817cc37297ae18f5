namespace Lada.Grains.Features.Maps;

/// <summary>Web Mercator: metres east and north of the point where the equator meets Greenwich's meridian.</summary>
internal static class Mercator
{
    public const double Edge = Math.PI * Radius;
    public const double HighestLatitude = 85.0511287798;

    private const double Radius = 6_378_137;

    public static double X(double longitude) => longitude / 180 * Edge;

    public static double Y(double latitude) =>
        Radius * Math.Asinh(Math.Tan(double.DegreesToRadians(Math.Clamp(latitude, -HighestLatitude, HighestLatitude))));

    public static double Longitude(double x) => x / Edge * 180;

    public static double Latitude(double y) => double.RadiansToDegrees(Math.Atan(Math.Sinh(y / Radius)));

    /// <summary>Metres on the ground for each metre of the projection.</summary>
    public static double ScaleAt(double y) => 1 / Math.Cosh(y / Radius);

    public static double TileWidth(int zoom) => 2 * Edge / (1L << zoom);

    public static double PixelWidth(int zoom) => TileWidth(zoom) / 256;
}

/// <summary>In metres of <see cref="Mercator"/>.</summary>
internal readonly record struct Bounds(double West, double South, double East, double North)
{
    public static Bounds OfTiles(int zoom, int x, int y, int count = 1)
    {
        var width = Mercator.TileWidth(zoom);
        var (west, north) = ((x * width) - Mercator.Edge, Mercator.Edge - (y * width));
        return new Bounds(west, Mercator.Edge - ((y + count) * width), ((x + count) * width) - Mercator.Edge, north);
    }

    public Bounds Grow(double metres) => new(West - metres, South - metres, East + metres, North + metres);

    public bool Meets(Bounds other) => West <= other.East && other.West <= East && South <= other.North && other.South <= North;
}
