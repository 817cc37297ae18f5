using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;

namespace Lada.Grains.Features.Maps.Sea;

/// <summary>Closes coastlines, which have the land on their left, against the edge of a cell.</summary>
internal static class SeaFaces
{
    /// <param name="lines">Those that cross the cell; if there are none, the nearest ones.</param>
    public static MultiPolygon In(Bounds cell, List<LineString> lines)
    {
        var box = (Polygon)GeometryFactory.Default.ToGeometry(new Envelope(cell.West, cell.East, cell.South, cell.North));
        var noded = OverlayNGRobust.Overlay(
            new MultiLineString([.. lines]), box.ExteriorRing, NetTopologySuite.Operation.Overlay.SpatialFunction.Union);
        var polygonizer = new Polygonizer();
        polygonizer.Add(noded);

        var all = lines.SelectMany(line => line.Coordinates.Zip(line.Coordinates.Skip(1), (from, to) => new LineSegment(from, to)))
            .Where(segment => segment.Length > 0)
            .ToList();
        var inside = all.FindAll(segment => box.EnvelopeInternal.Intersects(segment.P0, segment.P1));
        return new MultiPolygon(
        [
            .. polygonizer.GetPolygons().Cast<Polygon>().Where(face =>
                face.InteriorPoint.Coordinate is var point && box.EnvelopeInternal.Contains(point)
                    && IsSea(point, inside is [] ? all : inside)),
        ]);
    }

    // Where the nearest point is a corner, its two segments can disagree. The one that the point faces more squarely is right.
    private static bool IsSea(Coordinate point, List<LineSegment> coast)
    {
        var (nearest, side) = (double.MaxValue, 0.0);
        foreach (var segment in coast)
        {
            var distance = segment.Distance(point);
            if (distance < nearest + 1e-6)
            {
                var left = segment.OrientationIndex(point) * segment.DistancePerpendicular(point);
                side = distance < nearest - 1e-6 || Math.Abs(left) > Math.Abs(side) ? left : side;
                nearest = Math.Min(nearest, distance);
            }
        }

        return side < 0;
    }
}
