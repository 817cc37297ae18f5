using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Features.Maps.Styles;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>Lays out the labels of points: an icon, a name on up to three lines, or both.</summary>
internal sealed class PointLabels(Shaper shaper, Viewport view)
{
    /// <summary>A label that reaches into the metatile, and any that could collide with that one, has its point within this.</summary>
    public const int Margin = (3 * Widest / 2) + 20;

    private const int Widest = 170;
    private const int MostLines = 3;
    private const float LineHeight = 1.18f;
    private const float WrapWidth = 7.5f;

    /// <summary>The forms that it may take, the fullest first.</summary>
    public List<Label> Forms(Spot spot, LabelRule rule, float size)
    {
        var forms = new List<Label>(2);
        var side = (int)rule.IconSize + 2;
        var iconBox = SKRectI.Create(spot.At.X - (side / 2), spot.At.Y - (side / 2), side, side);
        var middle = new SKPoint(iconBox.Left + (side / 2f), iconBox.Top + (side / 2f));
        var icon = rule.Icons.TryGetValue(spot.Kind, out var name)
            ? new Label(rule, size, null, [], [iconBox]) { Icon = (name, middle, 0) }
            : null;
        if (view.Zoom >= rule.TextFrom && shaper.Writable(spot.Name, rule.Face) is { } text && Wrap(text, rule.Face, size) is { } lines)
        {
            var (width, height) = ((int)(lines.Max(line => line.Width) * size) + 3, (int)(lines.Count * size * LineHeight) + 1);
            var left = Math.Max(view.World.Left, Math.Min(spot.At.X - (width / 2), view.World.Right - width));
            var box = SKRectI.Create(left, icon is null ? spot.At.Y - (height / 2) : iconBox.Bottom, width, height);
            forms.Add(new Label(rule, size, text, Lay(lines, box, size), icon is null ? [box] : [iconBox, box]) { Icon = icon?.Icon });
        }

        if (icon is not null)
        {
            forms.Add(icon);
        }

        return forms;
    }

    /// <summary>Centred lines. Positions are in quarters of a pixel, which floats hold exactly wherever the box lies.</summary>
    public static List<PlacedGlyph> Lay(List<ShapedText> lines, SKRectI box, float size)
    {
        var glyphs = new List<PlacedGlyph>();
        foreach (var (index, line) in lines.Index())
        {
            var (indent, baseline) = (MathF.Round((box.Width - (line.Width * size)) / 2), (index * LineHeight * size) + (0.95f * size));
            glyphs.AddRange(line.Glyphs.Select(glyph => new PlacedGlyph(
                glyph.Font,
                glyph.Id,
                new SKPoint(
                    box.Left + (MathF.Round((indent + (glyph.X * size)) * 4) / 4), box.Top + MathF.Round(baseline + (glyph.Y * size))))));
        }

        return glyphs;
    }

    /// <returns>Null if it is too long for a label.</returns>
    private List<ShapedText>? Wrap(string text, Face face, float size)
    {
        var whole = shaper.Shape(text, face)!;
        var count = Math.Clamp((int)MathF.Ceiling((whole.Width / WrapWidth) - 0.15f), 1, MostLines);
        var lines = new List<ShapedText?>();
        for (var rest = text; rest.Length > 0; count--)
        {
            // At the space or hyphen that is nearest to an even share.
            var breaks = Enumerable.Range(3, count > 1 ? Math.Max(0, rest.Length - 5) : 0).Where(at => rest[at - 1] is ' ' or '-' or '/');
            var end = breaks.DefaultIfEmpty(rest.Length).MinBy(at => Math.Abs(at - (rest.Length / count)));
            lines.Add(shaper.Shape(rest[..end].TrimEnd(), face));
            rest = rest[end..];
        }

        return lines.TrueForAll(line => line?.Width * size < Widest - 3) ? lines.ConvertAll(line => line!) : null;
    }
}
