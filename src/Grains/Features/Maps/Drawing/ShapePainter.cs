using Lada.Grains.Features.Maps.Styles;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Drawing;

/// <summary>Draws a scene's areas and lines. Their order never depends on the database's, so the same data gives the same pixels.</summary>
internal sealed class ShapePainter(SKCanvas canvas, Layer layer, int zoom) : IDisposable
{
    private const int FirstBridgeZoom = 14;

    // On narrower lines, a round join looks like a cut one and has three times the edges.
    private const float NarrowestRound = 7;

    private readonly SKPathBuilder builder = new();
    private readonly SKPaint fill = new() { IsAntialias = true };
    private readonly SKPaint pen = new() { IsAntialias = true, Style = SKPaintStyle.Stroke };

    public void Paint(MapStyle style, Scene scene)
    {
        canvas.Clear(layer[scene.IsInland ? "land" : "water"] ?? SKColors.Transparent);
        var byKind = scene.Shapes.ToLookup(shape => shape.Kind);
        foreach (var group in style.Groups)
        {
            var items = group.Rules
                .SelectMany((rule, index) => Resolve(rule) is var look && rule.Kinds is var kinds
                    ? kinds.SelectMany(kind => byKind[kind])
                        .Select(shape => new Item(shape, look, group.Stacking == Stacking.Size ? 0 : index))
                    : [])
                .ToList();
            items.Sort(Compare);
            foreach (var level in items.GroupBy(item => group.Stacking == Stacking.Level ? item.Shape.Level : 0)
                .OrderBy(level => level.Key))
            {
                foreach (var item in level)
                {
                    PaintCasing(item.Shape, item.Look, group.Stacking == Stacking.Level);
                }

                foreach (var item in level)
                {
                    PaintBody(item.Shape, item.Look);
                }
            }
        }
    }

    public void Dispose()
    {
        builder.Dispose();
        fill.Dispose();
        pen.Dispose();
    }

    private static int Compare(Item first, Item second)
    {
        if (first.Rank != second.Rank)
        {
            return first.Rank < second.Rank ? -1 : 1;
        }

        if (first.Shape.Id != second.Shape.Id)
        {
            return first.Shape.Id < second.Shape.Id ? -1 : 1;
        }

        var (one, other) = (first.Shape.Parts[0].Points, second.Shape.Parts[0].Points);
        return (one[0].X, one[0].Y, one[^1].X, one[^1].Y).CompareTo((other[0].X, other[0].Y, other[^1].X, other[^1].Y));
    }

    private Look Resolve(ShapeRule rule)
    {
        var casing = Resolve(rule.Casing, isThin: false);
        var line = Resolve(rule.Line, isThin: casing is null);
        return new Look(layer[rule.Fill], line is null ? null : casing, line, Resolve(rule.Over, isThin: false));
    }

    private Ink? Resolve(Stroke? stroke, bool isThin) =>
        stroke?.From <= zoom && layer[isThin ? stroke.Thin ?? stroke.Colour : stroke.Colour] is { } colour
        ? new Ink(colour, stroke.Width.At(zoom), stroke.Dash)
        : null;

    private void PaintCasing(Shape shape, Look look, bool hasBridges)
    {
        if (look.Line is not { } line)
        {
            return;
        }

        if (hasBridges && shape.Flags.HasFlag(ShapeFlags.Bridge) && zoom >= FirstBridgeZoom && layer["bridge"] is { } edge)
        {
            // A path has no casing, and gets a deck to lie on.
            var deck = look.Casing is null ? line.Width + 2 : line.Width;
            Draw(shape, new Ink(edge, deck + (2 * Math.Max(0.8f, (look.Casing?.Width ?? 0) * 1.4f))), SKStrokeCap.Butt);
            Draw(shape, look.Casing is null && layer["land"] is { } land ? new Ink(land, deck) : null, SKStrokeCap.Butt);
        }
        else if (look.Casing is { } casing)
        {
            var width = line.Width + (2 * casing.Width);
            var dash = shape.Flags.HasFlag(ShapeFlags.Tunnel) ? new[] { 4 / width, 3 / width } : null;
            Draw(shape, new Ink(casing.Colour, width, dash), SKStrokeCap.Round);
        }
    }

    private void PaintBody(Shape shape, Look look)
    {
        if (look.Fill is { } colour)
        {
            using var path = PathOf(shape.Parts, isClosed: true);
            fill.Color = colour;
            canvas.DrawPath(path, fill);
        }

        var isTunnel = shape.Flags.HasFlag(ShapeFlags.Tunnel);
        Draw(shape, isTunnel && look.Line is { } line ? line with { Colour = Faded(line.Colour) } : look.Line, SKStrokeCap.Round);
        Draw(shape, look.Over, SKStrokeCap.Butt);
    }

    private SKColor Faded(SKColor colour) => layer["tunnel"] is { Alpha: > 0 } ground
        ? new SKColor(
            (byte)((colour.Red + ground.Red) / 2), (byte)((colour.Green + ground.Green) / 2), (byte)((colour.Blue + ground.Blue) / 2))
        : colour.WithAlpha(90);

    private void Draw(Shape shape, Ink? ink, SKStrokeCap cap)
    {
        if (ink is null)
        {
            return;
        }

        var isRound = ink.Width >= NarrowestRound;
        (pen.Color, pen.StrokeWidth, pen.StrokeJoin) = (ink.Colour, ink.Width, isRound ? SKStrokeJoin.Round : SKStrokeJoin.Bevel);
        pen.StrokeCap = ink.Dash is null && ink.Width > 2 ? cap : SKStrokeCap.Butt;
        foreach (var part in shape.Parts)
        {
            using var path = PathOf([part], isClosed: shape.Size > 0);
            using var dashes = ink.Dash is [var dash, var gap]
                ? SKPathEffect.CreateDash([dash * ink.Width, gap * ink.Width], (float)(part.Offset % ((dash + gap) * ink.Width)))
                : null;
            pen.PathEffect = dashes;
            canvas.DrawPath(path, pen);
        }
    }

    private SKPath PathOf(List<Part> parts, bool isClosed)
    {
        builder.FillType = SKPathFillType.EvenOdd;
        foreach (var part in parts)
        {
            builder.AddPoly(part.Points, isClosed);
        }

        return builder.Detach();
    }

    private sealed record Ink(SKColor Colour, float Width, float[]? Dash = null);

    private sealed record Look(SKColor? Fill, Ink? Casing, Ink? Line, Ink? Over);

    private readonly record struct Item(Shape Shape, Look Look, int Order)
    {
        // By order, then the larger first. The bits of positive floats sort as the floats do.
        public long Rank { get; } = ((long)Order << 32) - BitConverter.SingleToInt32Bits(Shape.Size);
    }
}
