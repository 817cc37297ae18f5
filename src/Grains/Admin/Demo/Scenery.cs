using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

internal enum Scene
{
    Mountains,
    Sea,
    Space,
    City,
    Curves,
}

/// <summary>Paints the demo's pictures on a canvas of 1280 by 720. The same seed gives the same picture.</summary>
internal sealed class Scenery(SKCanvas canvas, int seed)
{
    public const int Width = 1280;
    public const int Height = 720;

    // The top of the sky, the horizon, the sun, and the nearest land.
    private static readonly SKColor[][] Palettes =
    [
        [0xFF2B1B5A, 0xFFFF8A5C, 0xFFFFE29A, 0xFF1A1033],
        [0xFF0F4C81, 0xFF9BE3DE, 0xFFFFFBE0, 0xFF07283D],
        [0xFF7A1F5C, 0xFFFFB86B, 0xFFFFF1C9, 0xFF2A0D2E],
        [0xFF071330, 0xFF3F6FB5, 0xFFE8F1FF, 0xFF040A1C],
        [0xFF1D6A73, 0xFFF6E7A1, 0xFFFFFFFF, 0xFF0B2E2F],
        [0xFF3D2C8D, 0xFFF58FB0, 0xFFFFE8D6, 0xFF17113B],
        [0xFFC2452D, 0xFFFFD27F, 0xFFFFF8E1, 0xFF3A1419],
    ];

    private readonly Random random = new(seed);
    private readonly SKColor[] palette = Palettes[seed % Palettes.Length];

    public void Paint(Scene scene)
    {
        Action paint = scene switch
        {
            Scene.Mountains => Mountains,
            Scene.Sea => Sea,
            Scene.Space => Space,
            Scene.City => City,
            _ => Curves,
        };
        paint();
    }

    private void Mountains()
    {
        Sky(palette[0], palette[1], 470);
        Sun(Between(700, 1080), Between(190, 290), 72);
        for (var layer = 1; layer <= 5; layer++)
        {
            var ridge = Ridge(Between(-50, 50), Between(-50, 50), 150 - (layer * 16), depth: 6);
            Land(
                ridge.Select((rise, i) => new SKPoint(i * (float)Width / (ridge.Count - 1), 270 + (layer * 74) + rise)),
                Haze(layer / 5f));
        }
    }

    private void Sea()
    {
        var sun = Between(720, 1050);
        Sky(palette[0], palette[1], 400);
        Sun(sun, Between(260, 340), 84);
        for (var layer = 0; layer < 8; layer++)
        {
            var (level, swell, phase) = (400 + (layer * layer * 4.2f) + (layer * 12), 1 + (layer * 2.4f), Between(0, 6));
            var length = 24f + (layer * 13);
            var wave = Enumerable
                .Range(0, (Width / 8) + 1)
                .Select(i => new SKPoint(i * 8, level + (swell * MathF.Sin((i * 8 / length) + phase))));
            Land(wave, Haze(0.3f + (layer * 0.09f)));
        }

        var boat = sun - Between(120, 240);
        Shape([new(boat, 412), new(boat, 250), new(boat + 84, 412)], palette[3]);
        Shape([new(boat - 8, 412), new(boat - 8, 280), new(boat - 66, 412)], Haze(0.85f));
        Shape([new(boat - 80, 420), new(boat + 100, 420), new(boat + 74, 446), new(boat - 58, 446)], palette[3]);
    }

    private void Space()
    {
        Sky(0xFF05060F, Mix(palette[0], 0xFF05060F, 0.25f), Height);
        for (var i = 0; i < 260; i++)
        {
            Disc(Between(0, Width), Between(0, Height), Between(0.6f, 2.2f), SKColors.White.WithAlpha((byte)random.Next(60, 255)));
        }

        var (centre, radius) = (new SKPoint(Between(820, 980), Between(270, 360)), Between(150, 220));
        using var light = SKShader.CreateRadialGradient(
            centre - new SKPoint(radius / 2, radius / 2),
            radius * 1.7f,
            [palette[2], palette[1], palette[0], palette[3]],
            SKShaderTileMode.Clamp);
        using var planet = new SKPaint { Shader = light, IsAntialias = true };
        using var ring = Line(palette[2].WithAlpha(seed % 2 == 0 ? (byte)170 : (byte)0), radius / 9);
        var orbit = SKRect.Create(centre.X - (radius * 1.75f), centre.Y - (radius * 0.4f), radius * 3.5f, radius * 0.8f);
        canvas.Save();
        canvas.RotateDegrees(-16, centre.X, centre.Y);
        canvas.DrawArc(orbit, 180, 180, useCenter: false, ring);
        canvas.DrawCircle(centre, radius, planet);
        canvas.DrawArc(orbit, 0, 180, useCenter: false, ring);
        canvas.Restore();
        Disc(Between(300, 520), Between(110, 220), Between(14, 30), palette[2]);
    }

    private void City()
    {
        Sky(palette[0], palette[1], 620);
        Sun(Between(760, 1100), Between(150, 260), 64);
        for (var layer = 1; layer <= 3; layer++)
        {
            for (float left = -20, width; left < Width; left += width + 4)
            {
                width = Between(50, 80 + (layer * 22));
                var top = Between(190, 370) + (layer * 85);
                Shape([new(left, Height), new(left, top), new(left + width, top), new(left + width, Height)], Haze(layer / 3f));
                for (var window = 0; window < (layer - 1) * 9; window++)
                {
                    using var lit = new SKPaint { Color = palette[2].WithAlpha((byte)random.Next(70, 230)) };
                    canvas.DrawRect(
                        left + 10 + (16 * random.Next((int)(width - 12) / 16)),
                        top + 14 + (22 * random.Next(14)),
                        7,
                        11,
                        lit);
                }
            }
        }
    }

    // Each ring is the path of a pen on a wheel that rolls inside another.
    private void Curves()
    {
        Sky(palette[3], palette[0], Height);
        var petals = random.Next(5, 12);
        for (var ring = 0; ring < 16; ring++)
        {
            var (size, turn) = (70 + (ring * 15f), ring * 0.035f);
            var points = Enumerable.Range(0, 721).Select(i => i * MathF.PI / 360).Select(angle => new SKPoint(
                880 + (size * (MathF.Cos(angle + turn) + (0.3f * MathF.Cos((petals * angle) - turn)))),
                340 + (size * (MathF.Sin(angle + turn) - (0.3f * MathF.Sin((petals * angle) - turn))))));
            using var pen = Line(Mix(palette[2], palette[1], ring / 9f).WithAlpha((byte)(255 - (ring * 11))), 2.6f);
            using var path = PathThrough([.. points]);
            canvas.DrawPath(path, pen);
        }
    }

    private List<float> Ridge(float left, float right, float roughness, int depth)
    {
        if (depth == 0)
        {
            return [left, right];
        }

        var middle = ((left + right) / 2) + Between(-roughness, roughness);
        return
        [
            .. Ridge(left, middle, roughness * 0.56f, depth - 1),
            .. Ridge(middle, right, roughness * 0.56f, depth - 1).Skip(1),
        ];
    }

    private void Sky(SKColor top, SKColor horizon, float level)
    {
        using var gradient = SKShader.CreateLinearGradient(
            SKPoint.Empty,
            new SKPoint(0, level),
            [top, horizon],
            SKShaderTileMode.Clamp);
        using var paint = new SKPaint { Shader = gradient };
        canvas.DrawPaint(paint);
    }

    private void Sun(float x, float y, float radius)
    {
        using var glow = SKShader.CreateRadialGradient(
            new SKPoint(x, y),
            radius * 4.5f,
            [palette[2].WithAlpha(130), palette[2].WithAlpha(0)],
            SKShaderTileMode.Clamp);
        using var paint = new SKPaint { Shader = glow };
        canvas.DrawPaint(paint);
        Disc(x, y, radius, palette[2]);
    }

    private void Land(IEnumerable<SKPoint> outline, SKColor colour) =>
        Shape([.. outline, new(Width, Height), new(0, Height)], colour);

    private void Shape(SKPoint[] corners, SKColor colour)
    {
        using var path = PathThrough(corners);
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        canvas.DrawPath(path, paint);
    }

    private void Disc(float x, float y, float radius, SKColor colour)
    {
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        canvas.DrawCircle(x, y, radius, paint);
    }

    private SKColor Haze(float nearness) => Mix(Mix(palette[1], palette[0], 0.2f + nearness), palette[3], nearness * nearness);

    private float Between(float low, float high) => low + ((high - low) * random.NextSingle());

    private static SKPath PathThrough(SKPoint[] points)
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly(points);
        return builder.Detach();
    }

    private static SKPaint Line(SKColor colour, float width) =>
        new()
        {
            Color = colour,
            IsStroke = true,
            StrokeWidth = width,
            IsAntialias = true,
        };

    private static SKColor Mix(SKColor from, SKColor to, float share)
    {
        byte Channel(byte a, byte b) => (byte)float.Lerp(a, b, Math.Min(share, 1));
        return new SKColor(Channel(from.Red, to.Red), Channel(from.Green, to.Green), Channel(from.Blue, to.Blue));
    }
}
