using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Features.Maps.Styles;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>Places names, road numbers and arrows on lines. They can slide along, so none ever crosses the metatile's edge.</summary>
internal sealed class LineLabels(Shaper shaper, Occupancy occupancy)
{
    private const int NameSpacing = 340;
    private const int ShieldSpacing = 520;
    private const int ArrowSpacing = 130;
    private const int Slide = 14;
    private const float SharpestBend = 0.42f;
    private const float WidestTurn = 1.5f;

    public void Place(IEnumerable<Shape> shapes, LabelRule rule, float size)
    {
        var ordered = shapes.OrderBy(shape => (shape.Id, shape.Parts[0].Points[0].X, shape.Parts[0].Points[0].Y)).ToList();
        if (rule.Placing == Placing.Arrow)
        {
            var oneWays = ordered.Where(shape => shape.Flags.HasFlag(ShapeFlags.OneWay) && !shape.Flags.HasFlag(ShapeFlags.Tunnel));
            foreach (var route in oneWays.SelectMany(shape => shape.Parts).Select(part => new Route(part.Points)))
            {
                Spread(route, 3 * size, ArrowSpacing, at => occupancy.TryAdd(Arrow(route, at, rule, size), 0));
            }

            return;
        }

        var streets = ordered
            .GroupBy(shape => rule.Placing == Placing.Shield
                ? (shape.Ref?.Split(';')[0] is { Length: <= 8 } number ? new Name(number) : null)
                : shape.Name)
            .Select(street => (Text: shaper.Writable(street.Key, rule.Face), Shapes: street))
            .Where(street => street.Text is not null)
            .SelectMany(street => Route.Join([.. street.Shapes.SelectMany(shape => shape.Parts).Select(part => part.Points)])
                .Select(route => (Text: street.Text!, Route: route)));
        foreach (var (text, route) in streets.OrderByDescending(street => street.Route.Length))
        {
            var shaped = shaper.Shape(text, rule.Face)!;
            var spacing = rule.Placing == Placing.Shield ? ShieldSpacing : NameSpacing + (int)(shaped.Width * size);
            Spread(route, (shaped.Width * size) + 6, spacing, at =>
                !occupancy.HasNearby(text, route.At(at), spacing / 2)
                && (rule.Placing == Placing.Shield ? Shield(
                    route.At(at), text, shaped, rule, size) : Along(route, at, text, shaped, rule, size)) is { } label
                && occupancy.TryAdd(label, 0));
        }
    }

    // One label in each stretch: in its middle, or as near to that as there is room.
    private static void Spread(Route route, float length, int spacing, Func<float, bool> tryAt)
    {
        var count = Math.Max(1, (int)MathF.Round(route.Length / spacing));
        var stretch = route.Length / count;
        for (var index = 0; index < count && stretch >= length; index++)
        {
            var middle = (index + 0.5f) * stretch;
            for (var shift = 0; shift <= (stretch - length) / 2; shift += Slide)
            {
                if (tryAt(middle + shift) || (shift > 0 && tryAt(middle - shift)))
                {
                    break;
                }
            }
        }
    }

    private static Label? Along(Route route, float middle, string text, ShapedText shaped, LabelRule rule, float size)
    {
        var half = shaped.Width * size / 2;
        var direction = MathF.Cos(route.Heading(middle - half, middle + half)) >= 0 ? 1 : -1;
        var (glyphs, boxes) = (new List<PlacedGlyph>(shaped.Glyphs.Count), new List<SKRectI>(shaped.Glyphs.Count));
        var turned = 0f;
        foreach (var glyph in shaped.Glyphs)
        {
            var advance = glyph.Advance * size;
            var distance = middle + (direction * ((glyph.X * size) + (advance / 2) - half));
            var (before, centre, after) =
                (route.At(distance - (direction * size * 0.8f)), route.At(distance), route.At(distance + (direction * size * 0.8f)));
            var angle = MathF.Atan2(after.Y - before.Y, after.X - before.X);
            var bend = glyphs.Count == 0 ? 0 : MathF.Abs(MathF.IEEERemainder(angle - glyphs[^1].Angle, MathF.Tau));
            if (bend > SharpestBend || (turned += bend) > WidestTurn)
            {
                return null;
            }

            // Small kinks are smoothed out, or the letters would dance.
            centre = new SKPoint((centre.X / 2) + ((before.X + after.X) / 4), (centre.Y / 2) + ((before.Y + after.Y) / 4));
            var ((sin, cos), drop) = (MathF.SinCos(angle), size * (0.34f + glyph.Y));
            var start = new SKPoint(centre.X - (cos * advance / 2) - (sin * drop), centre.Y - (sin * advance / 2) + (cos * drop));
            glyphs.Add(new PlacedGlyph(glyph.Font, glyph.Id, start, angle));
            boxes.Add(BoxAround(centre, size * 0.62f, size * 0.62f));
        }

        return new Label(rule, size, text, glyphs, boxes);
    }

    private static Label Shield(SKPoint centre, string text, ShapedText shaped, LabelRule rule, float size)
    {
        var box = BoxAround(centre, (shaped.Width * size / 2) + 4, (size / 2) + 3);
        return new Label(rule, size, text, PointLabels.Lay([shaped], SKRectI.Inflate(box, 0, -2), size), [box]);
    }

    private static Label Arrow(Route route, float distance, LabelRule rule, float size) =>
        new(rule, size, null, [], [BoxAround(route.At(distance), size / 2, size / 2)])
        {
            Icon = (Icons.Arrow, route.At(distance), route.Heading(distance - size, distance + size)),
        };

    private static SKRectI BoxAround(SKPoint centre, float across, float down) =>
        SKRectI.Round(new SKRect(centre.X - across, centre.Y - down, centre.X + across, centre.Y + down));
}
