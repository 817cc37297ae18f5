using Lada.Grains.Features.Maps.Styles;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>Draws placed labels, each over its halo.</summary>
internal sealed class LabelPainter(SKCanvas canvas, Layer layer) : IDisposable
{
    private const float HaloWidth = 2.6f;

    private readonly SKPaint ink = new() { IsAntialias = true };
    private readonly SKPaint halo = new() { IsAntialias = true, Style = SKPaintStyle.Stroke, StrokeJoin = SKStrokeJoin.Round };
    private readonly SKFont font = new() { Subpixel = true, Hinting = SKFontHinting.None, Edging = SKFontEdging.Antialias };
    private readonly SKTextBlobBuilder builder = new();

    public void Paint(Label label)
    {
        ink.Color = layer[label.Rule.Colour]!.Value;
        var glow = label.Rule.Placing == Placing.Arrow ? null : layer[label.Rule.Halo];
        if (label.Rule.Placing == Placing.Shield && glow is { } plate)
        {
            PaintPlate(label.Boxes[0], plate);
            glow = null;
        }

        halo.Color = glow ?? SKColors.Transparent;
        if (label.Icon is var (name, centre, angle))
        {
            var scale = (label.Rule.Placing == Placing.Arrow ? label.Size : label.Rule.IconSize) / Icons.Units;
            canvas.Translate(centre);
            canvas.RotateRadians(angle);
            canvas.Scale(scale);
            canvas.Translate(-Icons.Units / 2, -Icons.Units / 2);
            halo.StrokeWidth = HaloWidth / scale;
            canvas.DrawPath(Icons.Named(name), halo);
            canvas.DrawPath(Icons.Named(name), ink);
            canvas.ResetMatrix();
        }

        font.Size = label.Size;
        foreach (var run in label.Glyphs.GroupBy(glyph => glyph.Font))
        {
            font.Typeface = run.Key.Outlines;
            ushort[] ids = [.. run.Select(glyph => glyph.Id)];
            if (label.Rule.Placing == Placing.Along)
            {
                builder.AddRotationScaleRun(
                    ids, font, [.. run.Select(glyph => SKRotationScaleMatrix.Create(1, glyph.Angle, glyph.At.X, glyph.At.Y, 0, 0))]);
            }
            else
            {
                builder.AddPositionedRun(ids, font, [.. run.Select(glyph => glyph.At)]);
            }
        }

        using var text = builder.Build();
        if (text is not null)
        {
            halo.StrokeWidth = HaloWidth;
            canvas.DrawText(text, 0, 0, halo);
            canvas.DrawText(text, 0, 0, ink);
        }
    }

    public void Dispose()
    {
        ink.Dispose();
        halo.Dispose();
        font.Dispose();
        builder.Dispose();
    }

    private void PaintPlate(SKRectI box, SKColor colour)
    {
        using var plate = new SKPaint { IsAntialias = true, Color = ink.Color.WithAlpha(150) };
        canvas.DrawRoundRect(box, 4, 4, plate);
        plate.Color = colour;
        canvas.DrawRoundRect(SKRectI.Inflate(box, -1, -1), 3, 3, plate);
    }
}
