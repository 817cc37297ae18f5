using NetTopologySuite.Geometries;

namespace Lada.Grains.Features.Maps.Sea;

/// <summary>
/// An extract's coastline stops at its border. Each open end is led on: to an open start close by, or else to Natural Earth's
/// coast and along it, until it has left the cells that the coastline decides. The sea then has no seam where the two meet.
/// </summary>
internal static class CoastLinks
{
    private const double WidestGap = 2_000;
    private const double FarthestJoint = 30_000;

    /// <param name="isNearCoastline">Whether a point is in a cell that the coastline decides.</param>
    public static List<LineString> Find(List<Coordinate> ends, List<Coordinate> starts, Func<Coordinate, bool> isNearCoastline)
    {
        var links = new List<Coordinate[]>();
        var (loose, unreached) = (new List<Coordinate>(), starts.ToList());
        foreach (var end in ends)
        {
            if (unreached.MinBy(end.Distance) is { } start && start.Distance(end) < WidestGap)
            {
                links.Add([end, start]);
                unreached.Remove(start);
            }
            else
            {
                loose.Add(end);
            }
        }

        var arrivals = unreached.Select(start => (Start: start, Joint: Nearest(start))).ToList();
        foreach (var end in loose)
        {
            if (Nearest(end) is not { } joint)
            {
                continue;
            }

            List<Coordinate> link = [end];
            foreach (var segment in joint.Walk(1))
            {
                if (arrivals.FindIndex(other => other.Joint == segment && segment != joint) is >= 0 and var met)
                {
                    link.Add(arrivals[met].Start);
                    arrivals.RemoveAt(met);
                    break;
                }

                link.Add(segment.To);
                if (!isNearCoastline(segment.To))
                {
                    break;
                }
            }

            links.Add([.. link]);
        }

        foreach (var (start, joint) in arrivals.Where(arrival => arrival.Joint is not null))
        {
            var before = joint!.Walk(-1).Select(segment => segment.From);
            links.Add([.. before.Take(before.TakeWhile(isNearCoastline).Count() + 1).Reverse(), start]);
        }

        return [.. links.Select(link => new LineString(link))];
    }

    private static Segment? Nearest(Coordinate point)
    {
        var reach = new Bounds(point.X, point.Y, point.X, point.Y).Grow(FarthestJoint);
        return NaturalEarth.World.Land
            .Where(land => land.Bounds.Meets(reach))
            .SelectMany(land => land.Parts)
            .SelectMany(ring => Enumerable.Range(0, ring.Length - 1)
                .Where(index => Math.Abs(ring[index].X - point.X) + Math.Abs(ring[index].Y - point.Y) < 10 * FarthestJoint)
                .Select(index => new Segment(ring, index)))
            .Where(segment => segment.DistanceTo(point) < FarthestJoint)
            .MinBy(segment => segment.DistanceTo(point));
    }

    private sealed record Segment(System.Numerics.Vector2[] Ring, int Index)
    {
        public Coordinate From => new(Ring[Index].X, Ring[Index].Y);

        public Coordinate To => new(Ring[Index + 1].X, Ring[Index + 1].Y);

        public double DistanceTo(Coordinate point) => new LineSegment(From, To).Distance(point);

        /// <summary>Once around the ring, beginning with this one.</summary>
        public IEnumerable<Segment> Walk(int direction) => Enumerable.Range(0, Ring.Length - 1)
            .Select(step => this with { Index = (Index + (step * direction) + Ring.Length - 1) % (Ring.Length - 1) });
    }
}
