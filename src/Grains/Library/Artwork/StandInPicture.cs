using SkiaSharp;

namespace Lada.Grains.Library.Artwork;

/// <summary>A waveform on a gradient, for a file that has no picture of any kind.</summary>
internal static class StandInPicture
{
    public static byte[] Paint(SKSizeI size, int seed) => Thumbnails.Paint(size, canvas =>
    {
        var random = new Random(seed);
        var hue = random.Next(360);
        using var gradient = SKShader.CreateLinearGradient(
            SKPoint.Empty, new SKPoint(size.Width, size.Height),
            [SKColor.FromHsl(hue, 55, 38), SKColor.FromHsl((hue + 50) % 360, 60, 16)], SKShaderTileMode.Clamp);
        using var background = new SKPaint { Shader = gradient };
        canvas.DrawPaint(background);

        const int Bars = 31;
        var step = size.Width * 0.7f / Bars;
        using var bar = new SKPaint
        {
            Color = SKColors.White.WithAlpha(215),
            StrokeWidth = step / 2,
            StrokeCap = SKStrokeCap.Round,
            IsAntialias = true,
        };
        for (var i = 0; i < Bars; i++)
        {
            var x = (size.Width * 0.15f) + ((i + 0.5f) * step);
            var reach = size.Height * 0.28f * MathF.Sin((i + 0.5f) / Bars * MathF.PI) * (0.25f + (0.75f * random.NextSingle()));
            canvas.DrawLine(x, (size.Height / 2f) - reach, x, (size.Height / 2f) + reach, bar);
        }
    });
}
