using SkiaSharp;

namespace Lada.Grains.Features.Maps.Drawing;

/// <summary>Douglas and Peucker's method, in pixels. Skia's time goes with a shape's edges, and most of them cannot be seen.</summary>
internal static class Thinning
{
    public const double Tolerance = 0.25;

    public static SKPoint[] Thin(ReadOnlySpan<(double X, double Y)> line)
    {
        Span<bool> isKept = line.Length <= 1024 ? stackalloc bool[line.Length] : new bool[line.Length];
        isKept[0] = isKept[^1] = true;
        for (var first = 0; first < line.Length - 1;)
        {
            var last = first + 1 + isKept[(first + 1)..].IndexOf(true);
            if (FarthestFromChord(line[first..(last + 1)]) is > 0 and var farthest)
            {
                isKept[first + farthest] = true;
            }
            else
            {
                first = last;
            }
        }

        var (pixels, count) = (new SKPoint[isKept.Count(true)], 0);
        for (var i = 0; i < line.Length; i++)
        {
            if (isKept[i])
            {
                pixels[count++] = new SKPoint((float)line[i].X, (float)line[i].Y);
            }
        }

        return pixels;
    }

    /// <returns>0 if all are within the tolerance.</returns>
    private static int FarthestFromChord(ReadOnlySpan<(double X, double Y)> line)
    {
        var (across, down) = (line[^1].X - line[0].X, line[^1].Y - line[0].Y);
        var (scale, worst, found) = (1 / Math.Max((across * across) + (down * down), 1e-12), Tolerance * Tolerance, 0);
        for (var i = 1; i < line.Length - 1; i++)
        {
            var (x, y) = (line[i].X - line[0].X, line[i].Y - line[0].Y);
            var share = double.ClampNative(((x * across) + (y * down)) * scale, 0, 1);
            (x, y) = (x - (share * across), y - (share * down));
            if ((x * x) + (y * y) > worst)
            {
                (worst, found) = ((x * x) + (y * y), i);
            }
        }

        return found;
    }
}
