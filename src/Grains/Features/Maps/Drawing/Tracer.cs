using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Drawing;

/// <summary>Turns geometry in metres into parts in pixels: thinned to what can be seen, and cut to the picture and its margin.</summary>
internal sealed class Tracer(Viewport view)
{
    private const double ShortestStep = 0.6;
    private const double Low = -Viewport.ShapeMargin;

    private readonly double high = view.Size + Viewport.ShapeMargin;
    private List<(double X, double Y)> points = [];
    private List<(double X, double Y)> spare = [];

    /// <summary>From well-known binary in little-endian order.</summary>
    public List<Part> Trace(ReadOnlySpan<byte> geometry)
    {
        var parts = new List<Part>(1);
        Read(ref geometry, parts);
        return parts;
    }

    public List<Part> Trace(Vector2[][] lines, bool areRings)
    {
        var parts = new List<Part>(1);
        foreach (var line in lines)
        {
            points.Clear();
            for (var i = 0; i < line.Length; i++)
            {
                Add(line[i].X, line[i].Y, isLast: i == line.Length - 1, areRings);
            }

            Finish(parts, areRings);
        }

        return parts;
    }

    private static int ReadCount(ref ReadOnlySpan<byte> bytes)
    {
        var count = BinaryPrimitives.ReadInt32LittleEndian(bytes);
        bytes = bytes[sizeof(int)..];
        return count;
    }

    private void Read(ref ReadOnlySpan<byte> bytes, List<Part> parts)
    {
        const int Line = 2, Polygon = 3;
        bytes = bytes[1..];
        var type = ReadCount(ref bytes);
        for (var members = type == Line ? 1 : ReadCount(ref bytes); members > 0; members--)
        {
            if (type is not (Line or Polygon))
            {
                Read(ref bytes, parts);
                continue;
            }

            var length = ReadCount(ref bytes) * 2 * sizeof(double);
            var numbers = MemoryMarshal.Cast<byte, double>(bytes[..length]);
            bytes = bytes[length..];
            points.Clear();
            for (var i = 0; i < numbers.Length; i += 2)
            {
                Add(numbers[i], numbers[i + 1], isLast: i == numbers.Length - 2, type == Polygon);
            }

            Finish(parts, type == Polygon);
        }
    }

    private void Add(double east, double north, bool isLast, bool isRing)
    {
        var point = (X: view.X(east), Y: view.Y(north));
        if (isRing && points.Count >= 2 && SidesOf(point) is not 0 and var sides
            && (sides & SidesOf(points[^1]) & SidesOf(points[^2])) != 0)
        {
            // Most of a continent's ring lies beyond one side, where its course makes no difference.
            points[^1] = point;
        }
        else if (points.Count == 0 || isLast || Math.Abs(point.X - points[^1].X) + Math.Abs(point.Y - points[^1].Y) >= ShortestStep)
        {
            points.Add(point);
        }
    }

    /// <summary>A bit for each side of the margin that it lies beyond.</summary>
    private int SidesOf((double X, double Y) point) =>
        (point.X < Low ? 1 : point.X > high ? 2 : 0) | (point.Y < Low ? 4 : point.Y > high ? 8 : 0);

    private void Finish(List<Part> parts, bool isRing)
    {
        if (points.Exists(point => SidesOf(point) != 0))
        {
            if (!isRing)
            {
                CutLine(parts);
                return;
            }

            CutRing(isVertical: true, Low, 1);
            CutRing(isVertical: true, high, -1);
            CutRing(isVertical: false, Low, 1);
            CutRing(isVertical: false, high, -1);
        }

        if (points.Count >= (isRing ? 3 : 2))
        {
            parts.Add(new Part(Pixels(points)));
        }
    }

    // Sutherland and Hodgman's method, for one side.
    private void CutRing(bool isVertical, double edge, int inward)
    {
        spare.Clear();
        for (var i = 0; i < points.Count; i++)
        {
            var (from, to) = (points[i == 0 ? points.Count - 1 : i - 1], points[i]);
            var (before, after) = (((isVertical ? from.X : from.Y) - edge) * inward, ((isVertical ? to.X : to.Y) - edge) * inward);
            if ((before >= 0) != (after >= 0))
            {
                spare.Add(Between(from, to, before / (before - after)));
            }

            if (after >= 0)
            {
                spare.Add(to);
            }
        }

        (points, spare) = (spare, points);
    }

    // Liang and Barsky's method, for each segment.
    private void CutLine(List<Part> parts)
    {
        var (travelled, offset) = (0.0, 0.0);
        spare.Clear();
        for (var i = 1; i < points.Count; i++)
        {
            var (from, to) = (points[i - 1], points[i]);
            var (enter, leave) = (0.0, 1.0);
            Narrow(from.X, to.X, ref enter, ref leave);
            Narrow(from.Y, to.Y, ref enter, ref leave);
            var length = double.Hypot(to.X - from.X, to.Y - from.Y);
            if (enter < leave)
            {
                if (spare.Count == 0)
                {
                    offset = travelled + (enter * length);
                    spare.Add(Between(from, to, enter));
                }

                spare.Add(leave < 1 ? Between(from, to, leave) : to);
            }

            if (spare.Count > 0 && (leave < 1 || i == points.Count - 1))
            {
                parts.Add(new Part(Pixels(spare), offset));
                spare.Clear();
            }

            travelled += length;
        }
    }

    private void Narrow(double from, double to, ref double enter, ref double leave)
    {
        if (from == to)
        {
            leave = from < Low || from > high ? -1 : leave;
            return;
        }

        var (first, second) = ((Low - from) / (to - from), (high - from) / (to - from));
        (enter, leave) = (Math.Max(enter, Math.Min(first, second)), Math.Min(leave, Math.Max(first, second)));
    }

    private static (double X, double Y) Between((double X, double Y) from, (double X, double Y) to, double share) =>
        (from.X + ((to.X - from.X) * share), from.Y + ((to.Y - from.Y) * share));

    private static SKPoint[] Pixels(List<(double X, double Y)> line) => Thinning.Thin(CollectionsMarshal.AsSpan(line));
}
