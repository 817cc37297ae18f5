using System.Numerics;
using System.Text.Json;

namespace Lada.Grains.Features.Maps.Sea;

/// <summary>Reads the polygons of a quantised TopoJSON file, in which neighbours share the arcs between them.</summary>
internal sealed class TopoJson
{
    private readonly Document document;

    public TopoJson(Stream json)
    {
        using (json)
        {
            document = JsonSerializer.Deserialize<Document>(json, JsonSerializerOptions.Web)!;
        }
    }

    /// <summary>Each polygon is its outer ring and then its holes, each ring the numbers of its arcs; ~n is arc n backwards.</summary>
    public IEnumerable<(string? Name, int[][][] Polygons)> Shapes(string layer) => document.Objects[layer].Geometries
        .Where(shape => shape.Type is "Polygon" or "MultiPolygon")
        .Select(shape => (
            shape.Properties?.Name,
            shape.Type == "Polygon" ? [shape.Arcs.Deserialize<int[][]>()!] : shape.Arcs.Deserialize<int[][][]>()!));

    /// <summary>In metres. A line that crosses the antimeridian carries on beyond the world's edge.</summary>
    public Vector2[] Line(params int[] arcs)
    {
        var (points, last) = (new List<Vector2>(), (double?)null);
        foreach (var arc in arcs)
        {
            var degrees = Decode(arc < 0 ? ~arc : arc);
            foreach (var (longitude, latitude) in (arc < 0 ? degrees.Reverse() : degrees).Skip(points.Count == 0 ? 0 : 1))
            {
                last = longitude + (360 * Math.Round(((last ?? longitude) - longitude) / 360));
                points.Add(new Vector2((float)Mercator.X(last.Value), (float)Mercator.Y(latitude)));
            }
        }

        return [.. points];
    }

    /// <summary>A ring that goes around the world, as Antarctica's does, is closed over the pole.</summary>
    public Vector2[] Ring(int[] arcs)
    {
        var (points, pole) = (Line(arcs), (float)(-1.1 * Mercator.Edge));
        return Math.Abs(points[0].X - points[^1].X) < Mercator.Edge
            ? points
            : [.. points, points[^1] with { Y = pole }, points[0] with { Y = pole }, points[0]];
    }

    private IEnumerable<(double Longitude, double Latitude)> Decode(int arc)
    {
        var (x, y, (scale, translate)) = (0, 0, document.Transform);
        foreach (var step in document.Arcs[arc])
        {
            (x, y) = (x + step[0], y + step[1]);
            yield return ((x * scale[0]) + translate[0], (y * scale[1]) + translate[1]);
        }
    }

    private sealed record Document(Quantisation Transform, int[][][] Arcs, Dictionary<string, Layer> Objects);

    private sealed record Quantisation(double[] Scale, double[] Translate);

    private sealed record Layer(Shape[] Geometries);

    private sealed record Shape(string? Type, JsonElement Arcs, Properties? Properties);

    private sealed record Properties(string? Name);
}
