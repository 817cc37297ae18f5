using Lada.Grains.Files;
using SkiaSharp;

namespace Lada.Grains.Pictures;

/// <summary>Makes JPEGs from any picture. The format is read from the bytes, never from the name.</summary>
internal static class Thumbnails
{
    public static readonly SKSizeI Wide = new(640, 360);
    public static readonly SKSizeI Tall = new(400, 600);
    public static readonly SKSizeI Square = new(600, 600);

    private const int Quality = 82;
    private const long MostPixels = 40_000_000;

    private static readonly SKSamplingOptions Smooth = new(SKFilterMode.Linear, SKMipmapMode.Linear);

    /// <summary>Null if the file is no whole picture, or too large to decode.</summary>
    public static byte[]? FromFile(string path, SKSizeI size, bool alwaysCrop = false)
    {
        using var file = new FileStream(Disk.OpenRead(path), FileAccess.Read);
        return From(file, size, alwaysCrop);
    }

    public static byte[]? From(Stream picture, SKSizeI size, bool alwaysCrop = false)
    {
        using var codec = SKCodec.Create(picture);
        var scale = codec is null ? 0 : Math.Max((float)size.Width / codec.Info.Width, (float)size.Height / codec.Info.Height);
        using var image = codec is null ? null : Decode(codec, scale * 1.5f, mayBeCut: false);
        if (image is null)
        {
            return null;
        }

        var origin = codec!.EncodedOrigin;
        var upright =
            origin >= SKEncodedOrigin.LeftTop ? new SKSize(image.Height, image.Width) : new SKSize(image.Width, image.Height);
        var (across, down) = (size.Width / upright.Width, size.Height / upright.Height);
        var (cover, fit) = (Math.Max(across, down), Math.Min(across, down));
        return Paint(size, canvas =>
        {
            // Cropping 4:3 to 16:9 removes the black bars of YouTube's old thumbnails. Cropping more would cut off heads.
            if (alwaysCrop || cover / fit < 1.36f)
            {
                Draw(canvas, image, origin, size, cover, null);
                return;
            }

            using var blur = SKImageFilter.CreateBlur(24, 24, SKShaderTileMode.Clamp);
            using var backdrop = new SKPaint { ImageFilter = blur, Color = SKColors.Black.WithAlpha(150) };
            Draw(canvas, image, origin, size, cover * 1.2f, backdrop);
            Draw(canvas, image, origin, size, fit, null);
        });
    }

    /// <summary>
    /// The whole picture, upright and in sRGB, with no side longer than given. Of a JPEG that is cut short, what there is.
    /// </summary>
    /// <param name="isUpright">Its EXIF orientation has been applied already.</param>
    public static byte[]? Within(Stream picture, int longest, bool isUpright = false)
    {
        using var codec = SKCodec.Create(picture);
        var scale = codec is null ? 0 : Math.Min(1, (float)longest / Math.Max(codec.Info.Width, codec.Info.Height));

        // JPEG's sizes come in eighths.
        using var image = codec is null ? null : Decode(codec, MathF.Ceiling(scale * 8) / 8, mayBeCut: true);
        if (image is null)
        {
            return null;
        }

        var origin = isUpright ? SKEncodedOrigin.TopLeft : codec!.EncodedOrigin;
        var (width, height) = (Side(codec!.Info.Width), Side(codec.Info.Height));
        var size = origin >= SKEncodedOrigin.LeftTop ? new SKSizeI(height, width) : new SKSizeI(width, height);
        return Paint(
            size, canvas => Draw(canvas, image, origin, size, Math.Max((float)width / image.Width, (float)height / image.Height), null));

        int Side(int pixels) => Math.Max(1, (int)Math.Round(pixels * scale));
    }

    public static byte[] Paint(SKSizeI size, Action<SKCanvas> draw, SKEncodedImageFormat format = SKEncodedImageFormat.Jpeg)
    {
        using var surface = SKSurface.Create(new SKImageInfo(size.Width, size.Height));
        surface.Canvas.Clear(SKColors.Black);
        draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var encoded = image.Encode(format, Quality);
        return encoded.ToArray();
    }

    // JPEG and WebP can be decoded straight to a smaller size, which saves most of the time and memory.
    private static SKImage? Decode(SKCodec codec, float scale, bool mayBeCut)
    {
        var size = codec.GetScaledDimensions(Math.Min(1, scale));
        if ((long)size.Width * size.Height > MostPixels)
        {
            return null;
        }

        using var bitmap = new SKBitmap(new SKImageInfo(size.Width, size.Height).WithColorSpace(SKColorSpace.CreateSrgb()));
        var result = codec.GetPixels(bitmap.Info, bitmap.GetPixels());
        if (result != SKCodecResult.Success && !(mayBeCut && result == SKCodecResult.IncompleteInput))
        {
            return null;
        }

        bitmap.SetImmutable();
        return SKImage.FromBitmap(bitmap);
    }

    private static void Draw(SKCanvas canvas, SKImage image, SKEncodedOrigin origin, SKSizeI size, float scale, SKPaint? paint)
    {
        var (degrees, mirrored) = origin switch
        {
            SKEncodedOrigin.TopRight => (0, true),
            SKEncodedOrigin.BottomRight => (180, false),
            SKEncodedOrigin.BottomLeft => (180, true),
            SKEncodedOrigin.LeftTop => (90, true),
            SKEncodedOrigin.RightTop => (90, false),
            SKEncodedOrigin.RightBottom => (270, true),
            SKEncodedOrigin.LeftBottom => (270, false),
            _ => (0, false),
        };
        canvas.Save();
        canvas.Translate(size.Width / 2f, size.Height / 2f);
        canvas.Scale(mirrored ? -1 : 1, 1);
        canvas.RotateDegrees(degrees);
        var (width, height) = (image.Width * scale, image.Height * scale);
        canvas.DrawImage(image, SKRect.Create(-width / 2, -height / 2, width, height), Smooth, paint);
        canvas.Restore();
    }
}
