using SkiaSharp;

namespace Lada.Grains.Library.Artwork;

/// <summary>Draws pictures at the sizes that pages show, as JPEGs.</summary>
internal static class Thumbnails
{
    public static readonly SKSizeI Wide = new(640, 360);
    public static readonly SKSizeI Tall = new(400, 600);
    public static readonly SKSizeI Square = new(600, 600);

    private const int Quality = 82;

    private static readonly SKSamplingOptions Smooth = new(SKFilterMode.Linear, SKMipmapMode.Linear);

    /// <summary>The part of a picture's size that <see cref="Fill"/> needs, with a margin for sharpness.</summary>
    public static float ScaleToFill(SKSizeI picture, SKSizeI size) =>
        1.5f * Math.Max((float)size.Width / picture.Width, (float)size.Height / picture.Height);

    /// <summary>The same for <see cref="Within"/>.</summary>
    public static float ScaleWithin(SKSizeI picture, int longest) =>
        Math.Min(1, (float)longest / Math.Max(picture.Width, picture.Height));

    /// <summary>The picture at exactly this size: cropped, or else over a blurred copy of itself.</summary>
    public static byte[] Fill(DecodedPicture picture, SKSizeI size, bool alwaysCrop)
    {
        var image = picture.Image;
        var origin = picture.Origin;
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

    /// <summary>The whole picture, upright, with no side longer than given.</summary>
    /// <param name="knownOrigin">How it is turned, where its own fields do not tell the truth about that.</param>
    public static byte[] Within(DecodedPicture picture, int longest, SKEncodedOrigin? knownOrigin)
    {
        var image = picture.Image;
        var scale = ScaleWithin(picture.FullSize, longest);
        var origin = knownOrigin ?? picture.Origin;
        var width = Side(picture.FullSize.Width);
        var height = Side(picture.FullSize.Height);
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
