using SkiaSharp;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>A line that can be walked by distance.</summary>
internal sealed class Route
{
    private readonly SKPoint[] points;
    private readonly float[] distances;

    public Route(SKPoint[] points)
    {
        (this.points, distances) = (points, new float[points.Length]);
        for (var i = 1; i < points.Length; i++)
        {
            distances[i] = distances[i - 1] + SKPoint.Distance(points[i - 1], points[i]);
        }
    }

    public float Length => distances[^1];

    /// <summary>A street is many short ways, and few of them alone have room for its name. The longest comes first.</summary>
    public static List<Route> Join(List<SKPoint[]> pieces)
    {
        var atEnd = pieces.Index()
            .SelectMany(piece => new[] { (End: piece.Item[0], piece.Index), (End: piece.Item[^1], piece.Index) })
            .ToLookup(tip => tip.End, tip => tip.Index);
        var (isUsed, routes) = (new bool[pieces.Count], new List<Route>());
        for (var first = 0; first < pieces.Count; first++)
        {
            if (!isUsed[first])
            {
                isUsed[first] = true;
                var chain = pieces[first].ToList();
                Extend(chain);
                chain.Reverse();
                Extend(chain);
                routes.Add(new Route([.. chain]));
            }
        }

        return [.. routes.OrderByDescending(route => route.Length)];

        // At a fork it goes on where the way is straightest, and it never turns back along the other carriageway.
        void Extend(List<SKPoint> chain)
        {
            while (atEnd[chain[^1]].Where(index => !isUsed[index]).Select(index => Onward(chain, index))
                .OrderByDescending(way => way.Straightness)
                .FirstOrDefault() is { Straightness: > 0.2f } next)
            {
                isUsed[next.Index] = true;
                chain.AddRange(next.Points.Skip(1));
            }
        }

        (int Index, SKPoint[] Points, float Straightness) Onward(List<SKPoint> chain, int index)
        {
            var points = pieces[index][0] == chain[^1] ? pieces[index] : [.. Enumerable.Reverse(pieces[index])];
            var (before, after) = (SKPoint.Normalize(chain[^1] - chain[^2]), SKPoint.Normalize(points[1] - points[0]));
            return (index, points, (before.X * after.X) + (before.Y * after.Y));
        }
    }

    public SKPoint At(float distance)
    {
        var index = Array.BinarySearch(distances, distance);
        index = Math.Clamp(index < 0 ? ~index : index, 1, points.Length - 1);
        var share = Math.Clamp((distance - distances[index - 1]) / Math.Max(distances[index] - distances[index - 1], 1e-6f), 0, 1);
        var (from, to) = (points[index - 1], points[index]);
        return new SKPoint(from.X + ((to.X - from.X) * share), from.Y + ((to.Y - from.Y) * share));
    }

    /// <summary>The direction from one distance to another, in radians.</summary>
    public float Heading(float from, float to) => At(to) - At(from) is var step ? MathF.Atan2(step.Y, step.X) : 0;
}
