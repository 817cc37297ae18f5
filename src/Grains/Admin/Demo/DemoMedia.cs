using System.Globalization;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Makes the demo's pictures, videos and sound.</summary>
internal static class DemoMedia
{
    private const int LoopSeconds = 8;

    private static readonly Lazy<SKTypeface> Bold = new(() =>
        SKTypeface.FromStream(typeof(DemoMedia).Assembly.GetManifestResourceStream("Inter-Bold.ttf")));

    /// <summary>The format follows the file's extension.</summary>
    public static void WritePicture(string path, Scene scene, int seed, SKSizeI size, string? caption = null)
    {
        var format = Path.GetExtension(path) switch
        {
            ".webp" => SKEncodedImageFormat.Webp,
            ".png" => SKEncodedImageFormat.Png,
            _ => SKEncodedImageFormat.Jpeg,
        };
        WholeFile.Write(path, Thumbnails.Paint(size, Draw, format));

        void Draw(SKCanvas canvas)
        {
            // Scenes have their subject right of the middle, which is what a narrow picture keeps.
            var scale = Math.Max((float)size.Width / Scenery.Width, (float)size.Height / Scenery.Height);
            var (width, height) = (Scenery.Width * scale, Scenery.Height * scale);
            var left = Math.Clamp((size.Width / 2f) - (width * 0.69f), Math.Min(size.Width - width, 0), 0);
            canvas.Save();
            canvas.Translate(left, (size.Height - height) / 2);
            canvas.Scale(scale);
            new Scenery(canvas, seed).Paint(scene);
            canvas.Restore();
            if (caption is not null)
            {
                DrawCaption(canvas, size, caption);
            }
        }
    }

    /// <summary>A slow pan over the scene, with a chord. A few seconds are encoded and repeated, so any length is quick.</summary>
    /// <param name="languages">The sound is repeated as one track for each.</param>
    public static async Task WriteVideoAsync(
        string path, Scene scene, int seed, SKSizeI size, int seconds, CancellationToken cancel, params string[] languages)
    {
        var (still, loop) = (path + ".still.jpg", path + ".loop.mkv");
        WritePicture(still, scene, seed, new SKSizeI(size.Width * 11 / 10, size.Height * 11 / 10));

        // Large videos hold still: encoding their motion would take most of the demo's time.
        var rate = size.Height > 720 ? 1 : 15;
        var pan = size.Height > 720 ? "0" : $"(iw-ow)*(1-cos(2*PI*t/{LoopSeconds}))/2";
        await Ffmpeg.RunAsync(
            [
                "-framerate", $"{rate}", "-i", still, "-f", "lavfi", "-i", Chord(seed), "-t", $"{LoopSeconds}",
                "-vf", $"format=yuv420p,loop=-1:1,crop={size.Width}:{size.Height}:x='{pan}':exact=1",
                "-c:v", "libx264", "-preset", "superfast", "-bf", "0", "-crf", "31",
                "-c:a", "libopus", "-b:a", "16k", "-compression_level", "0", loop,
            ],
            cancel);
        var tracks = languages.SelectMany((language, i) => new[] { "-map", "0:a", $"-metadata:s:a:{i}", $"language={language}" });
        string[] streams = languages is [] ? [] : ["-map", "0:v", .. tracks];
        await Ffmpeg.RunAsync(["-stream_loop", "-1", "-i", loop, .. streams, "-t", $"{seconds}", "-c", "copy", path], cancel);
        File.Delete(still);
        File.Delete(loop);
    }

    public static Task WriteSoundAsync(string path, int seed, int seconds, CancellationToken cancel) =>
        Ffmpeg.RunAsync(["-f", "lavfi", "-i", Chord(seed), "-t", $"{seconds}", "-b:a", "24k", path], cancel);

    // Whole numbers of hertz, so that the loop has no click.
    private static string Chord(int seed)
    {
        var root = 4 * (40 + (seed % 7 * 4));
        return string.Create(
            CultureInfo.InvariantCulture,
            $"aevalsrc=0.03*(1-cos(2*PI*t/{LoopSeconds}))"
            + $"*(sin(2*PI*{root}*t)+sin(2*PI*{root * 5 / 4}*t)+sin(2*PI*{root * 3 / 2}*t)):s=8000");
    }

    private static void DrawCaption(SKCanvas canvas, SKSizeI size, string caption)
    {
        using var font = new SKFont(Bold.Value, Math.Min(size.Width * 0.135f, size.Height * 0.145f));
        using var shadow = SKImageFilter.CreateDropShadow(0, 4, 14, 14, SKColors.Black.WithAlpha(170));
        using var paint = new SKPaint { Color = SKColors.White, IsAntialias = true, ImageFilter = shadow };
        var lines = caption.Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            var baseline = size.Height - (font.Size * (0.77f + ((lines.Length - 1 - i) * 1.06f)));
            canvas.DrawText(lines[i], font.Size * 0.62f, baseline, SKTextAlign.Left, font, paint);
        }
    }
}
