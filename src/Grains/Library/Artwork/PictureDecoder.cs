using Lada.Grains.Platform.Processes;
using SkiaSharp;

namespace Lada.Grains.Library.Artwork;

/// <summary>
/// A picture's pixels, in sRGB and opaque. They hold their share of the memory budget until they are disposed.
/// </summary>
/// <param name="FullSize">That of the file, which the image may be smaller than.</param>
internal sealed record DecodedPicture(
    SKImage Image, SKSizeI FullSize, SKEncodedOrigin Origin, IDisposable Memory) : IDisposable
{
    public void Dispose()
    {
        Image.Dispose();
        Memory.Dispose();
    }
}

/// <summary>
/// Decodes pictures within the memory budget. The format is read from the bytes, never from the name.
/// </summary>
internal sealed class PictureDecoder(MemoryBudget budget)
{
    private const long MostPixels = 40_000_000;
    private const int BytesPerPixel = 4;
    private const int InterlaceInPng = 28;

    /// <summary>Null if the stream is no picture, or has too many pixels.</summary>
    /// <param name="scaleFor">Gives the part of a picture's size that is needed, from 0 to 1.</param>
    /// <param name="mayBeCut">Of a picture that is cut short, take what there is.</param>
    /// <exception cref="NotEnoughMemoryException">It cannot be decoded in the memory that there is.</exception>
    public async Task<DecodedPicture?> DecodeAsync(
        Stream picture, Func<SKSizeI, float> scaleFor, bool mayBeCut, CancellationToken cancel)
    {
        var scannedFrame = FrameOfSeveralScans(picture);
        var isInterlacedPng = IsInterlacedPng(picture);
        using var codec = OpenCodec(picture);
        if (codec is null)
        {
            return null;
        }

        // JPEG and WebP can be decoded straight to a smaller size, which saves most of the time and memory.
        var scale = Math.Min(1, scaleFor(codec.Info.Size));
        var size = codec.GetScaledDimensions(
            codec.EncodedFormat == SKEncodedImageFormat.Jpeg ? MathF.Ceiling(scale * 8) / 8 : scale);
        var working = scannedFrame?.CoefficientBytes ?? WorkingBytes(codec, picture.Length, isInterlacedPng);
        var cost = BitmapBytes(size) + working;
        if (scannedFrame is { IsProgressive: true } && PrefersPreview(cost, scale))
        {
            var previewCost = 2 * BitmapBytes(JpegPreview.SizeOf(scannedFrame));
            var position = picture.Position;
            var preview = await RunAsync(
                codec, previewCost, () => new JpegPreview(picture, scannedFrame).Read(codec.Info.ColorSpace), cancel);
            if (preview is not null)
            {
                return preview;
            }

            picture.Position = position;
        }

        return (long)size.Width * size.Height > MostPixels
            ? null
            : await RunAsync(codec, cost, () => Decode(codec, size, mayBeCut), cancel);
    }

    // Skia would close the stream with the codec, and may have to seek in it.
    private static SKCodec? OpenCodec(Stream picture)
    {
        picture.Position = 0;
        return SKCodec.Create(new SKManagedStream(picture, disposeManagedStream: false));
    }

    // Drawing it smaller adds a third, for its mipmaps.
    private static long BitmapBytes(SKSizeI size) => (long)size.Width * size.Height * BytesPerPixel * 4 / 3;

    // What a decoder holds besides the bitmap, outside the heap. The others work row by row.
    private static long WorkingBytes(SKCodec codec, long fileSize, bool isInterlacedPng)
    {
        var wholePicture = (long)codec.Info.Width * codec.Info.Height * BytesPerPixel;
        return codec.EncodedFormat switch
        {
            SKEncodedImageFormat.Webp or SKEncodedImageFormat.Gif => wholePicture + fileSize,
            SKEncodedImageFormat.Png when isInterlacedPng => wholePicture,
            _ => 0,
        };
    }

    private static bool IsInterlacedPng(Stream picture)
    {
        Span<byte> start = stackalloc byte[InterlaceInPng + 1];
        picture.Position = 0;
        picture.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start[1..].StartsWith("PNG"u8) && start[InterlaceInPng] != 0;
    }

    // Null unless it is a JPEG that is progressive, or has its components one after the other.
    private static JpegFrame? FrameOfSeveralScans(Stream picture)
    {
        picture.Position = 0;
        if (picture.ReadByte() != 0xFF || picture.ReadByte() != 0xD8)
        {
            return null;
        }

        JpegFrame? frame = null;
        while (JpegSegment.ReadNext(picture) is { } segment)
        {
            if (segment.IsFrame)
            {
                frame = JpegFrame.Parse(segment);
            }
            else if (segment is { Marker: JpegSegment.Scan, Content: [var components, ..] })
            {
                return frame is not null && (frame.IsProgressive || components < frame.Components.Count) ? frame : null;
            }
        }

        return null;
    }

    private static SKBitmap? Decode(SKCodec codec, SKSizeI size, bool mayBeCut)
    {
        var bitmap = new SKBitmap(new SKImageInfo(size.Width, size.Height).WithColorSpace(SKColorSpace.CreateSrgb()));
        var result = codec.GetPixels(bitmap.Info, bitmap.GetPixels());
        if (result != SKCodecResult.Success && !(mayBeCut && result == SKCodecResult.IncompleteInput))
        {
            bitmap.Dispose();
            return null;
        }

        // JPEG has no transparency. Drawings and logos are mostly dark, and made for white paper.
        if (codec.Info.AlphaType != SKAlphaType.Opaque)
        {
            using var canvas = new SKCanvas(bitmap);
            canvas.DrawColor(SKColors.White, SKBlendMode.DstOver);
        }

        return bitmap;
    }

    // A preview has an eighth of the size.
    // A little less than was asked for does not show, and any size is better than none.
    private bool PrefersPreview(long cost, float scale) =>
        !budget.CanEverHold(cost) || (cost > MemoryBudget.Huge && scale <= 1 / 6f);

    private async Task<DecodedPicture?> RunAsync(
        SKCodec codec, long cost, Func<SKBitmap?> decode, CancellationToken cancel)
    {
        var memory = await budget.ReserveAsync(cost, cancel);
        DecodedPicture? picture = null;
        try
        {
            using var bitmap = decode();
            if (bitmap is not null)
            {
                bitmap.SetImmutable();
                picture = new DecodedPicture(SKImage.FromBitmap(bitmap), codec.Info.Size, codec.EncodedOrigin, memory);
            }

            return picture;
        }
        finally
        {
            if (picture is null)
            {
                memory.Dispose();
            }
        }
    }
}
