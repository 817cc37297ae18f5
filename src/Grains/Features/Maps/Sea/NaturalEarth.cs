using System.Numerics;
using System.Text.Json;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Construct;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Lada.Grains.Features.Maps.Sea;

/// <summary>A line, or the rings of a polygon, in metres.</summary>
internal sealed record Outline(Vector2[][] Parts)
{
    public Bounds Bounds { get; } = new(
        Parts[0].Min(point => point.X), Parts[0].Min(point => point.Y), Parts[0].Max(point => point.X), Parts[0].Max(point => point.Y));

    /// <summary>Itself, and its copy on the other side of the world if it reaches over the edge.</summary>
    public IEnumerable<Outline> Wrapped()
    {
        var shift = new Vector2(
            (float)(Bounds.East > Mercator.Edge ? -2 * Mercator.Edge : Bounds.West < -Mercator.Edge ? 2 * Mercator.Edge : 0), 0);
        return shift.X == 0 ? [this] : [this, new Outline([.. Parts.Select(part => Array.ConvertAll(part, point => point + shift))])];
    }
}

/// <summary>The world's land, lakes and countries, good to a few kilometres. It is read when first needed.</summary>
internal sealed class NaturalEarth
{
    private static readonly Lazy<NaturalEarth> Loaded = new(() => new NaturalEarth());

    private readonly Lazy<List<Outline>> lakes = new(() => Polygons(new TopoJson(Resources.Open("world_50m.json")), "lakes"));
    private readonly Lazy<List<(string, Coordinate, double)>> countries = new(ReadCountries);

    private NaturalEarth()
    {
        var world = new TopoJson(Resources.Open("countries-10m.json"));
        Land = Polygons(world, "land");
        var arcs = world.Shapes("countries").SelectMany(country => country.Polygons.SelectMany(rings => rings.SelectMany(ring => ring)));
        Borders =
            [.. arcs.CountBy(arc => arc < 0 ? ~arc : arc).Where(use => use.Value > 1).Select(use => new Outline([world.Line(use.Key)]))];
    }

    public static NaturalEarth World => Loaded.Value;

    /// <summary>Every ring has the land on its left, as OpenStreetMap's coastline has.</summary>
    public List<Outline> Land { get; }

    public List<Outline> Borders { get; }

    public List<Outline> Lakes => lakes.Value;

    /// <summary>With the middle and the area of the largest part of each.</summary>
    public List<(string Name, Coordinate Middle, double Area)> Countries => countries.Value;

    public static Coordinate[] Coordinates(IEnumerable<Vector2> points) => [.. points.Select(point => new Coordinate(point.X, point.Y))];

    private static List<Outline> Polygons(TopoJson file, string layer) =>
    [
        .. file.Shapes(layer)
            .SelectMany(shape => shape.Polygons)
            .SelectMany(rings => new Outline([.. rings.Select((ring, index) => Turned(file.Ring(ring), isHole: index > 0))]).Wrapped()),
    ];

    // NetTopologySuite counts a clockwise ring's area as positive.
    private static Vector2[] Turned(Vector2[] ring, bool isHole) =>
        Area.OfRingSigned(Coordinates(ring)) > 0 == isHole ? ring : [.. Enumerable.Reverse(ring)];

    private static List<(string, Coordinate, double)> ReadCountries()
    {
        var world = new TopoJson(Resources.Open("countries-50m.json"));
        var newerNames = JsonSerializer.Deserialize<Dictionary<string, string>>(Resources.Text("country-names.json"))!;
        return [.. world.Shapes("countries").Select(country =>
        {
            // By area on the ground, or Canada would be named on an Arctic island.
            var largest = country.Polygons.Select(rings => new Polygon(new LinearRing(Coordinates(world.Ring(rings[0])))))
                .MaxBy(part => part.Area * Math.Pow(Mercator.ScaleAt(part.EnvelopeInternal.Centre.Y), 2))!;
            var tolerance = Math.Sqrt(largest.Area) / 30;
            var simpler = TopologyPreservingSimplifier.Simplify(largest, tolerance);
            var circle = new MaximumInscribedCircle(simpler, tolerance);
            var isRound = simpler.Contains(simpler.Centroid)
                && simpler.Boundary.Distance(simpler.Centroid) > circle.GetRadiusLine().Length * 0.6;
            var middle = (isRound ? simpler.Centroid : circle.GetCenter()).Coordinate;
            middle = new Coordinate(Math.IEEERemainder(middle.X, 2 * Mercator.Edge), Math.Max(middle.Y, Mercator.Y(-80)));
            return (newerNames.GetValueOrDefault(country.Name!, country.Name!), middle, largest.Area);
        })];
    }
}
