using System.Text;
using SkiaSharp;

namespace Lada.Tests.Features.Photos;

/// <summary>
/// Tiny files with the fields of a camera. Each picture is 40 by 20 pixels, and dark in its left half.
/// </summary>
internal static class CameraFiles
{
    private const int Width = 40;
    private const int Height = 20;

    public static byte[] Tiff(int orientation, string taken = "2020:01:02 03:04:05", string offset = "+09:00")
    {
        const int Texts = 8 + 2 + (11 * 12) + 4;
        const int Pixels = Texts + 20 + 7;

        // Each field is its number, its type, its count and its value or the place of that.
        (int Tag, int Type, int Count, int Value)[] fields =
        [
            (0x100, 4, 1, Width), (0x101, 4, 1, Height), (0x102, 3, 1, 8), (0x103, 3, 1, 1),
            (0x106, 3, 1, 1), (0x111, 4, 1, Pixels),
            (0x112, 3, 1, orientation), (0x116, 4, 1, Height), (0x117, 4, 1, Width * Height), (0x132, 2, 20, Texts),
            (0x9011, 2, 7, Texts + 20),
        ];
        return
        [
            .. "II*\0"u8, 8, 0, 0, 0, (byte)fields.Length, 0,
            .. fields.SelectMany(field =>
                new[] { field.Tag | (field.Type << 16), field.Count, field.Value }).SelectMany(BitConverter.GetBytes),
            0, 0, 0, 0, .. Encoding.ASCII.GetBytes($"{taken}\0{offset}\0"),
            .. Enumerable.Range(0, Width * Height).Select(i => i % Width < Width / 2 ? (byte)0 : (byte)255),
        ];
    }

    /// <summary>A TIFF, a small preview, the header of a large lossless JPEG, and the real preview.</summary>
    public static byte[] Raw(int orientation) =>
    [
        .. Tiff(orientation), .. TestArchive.Picture(8, 8, SKColors.Red, SKEncodedImageFormat.Jpeg),
        0xFF, 0xD8, 0xFF, 0xC3, 0, 11, 8, 20, 0, 20, 0, 1, 1, 0x11, 0, 0xFF,
        0xDA, 0, 2, .. new byte[70_000], .. Preview(),
    ];

    public static byte[] Jpeg(string taken = "2020:01:02 03:04:05", string offset = "+09:00")
    {
        byte[] exif = [.. "Exif\0\0"u8, .. Tiff(orientation: 1, taken, offset)];
        return [0xFF, 0xD8, 0xFF, 0xE1, (byte)((exif.Length + 2) >> 8), (byte)(exif.Length + 2), .. exif,
            .. Preview()[2..]];
    }

    private static byte[] Preview() => Grains.Library.Artwork.Thumbnails.Paint(new SKSizeI(Width, Height), canvas =>
    {
        canvas.ClipRect(SKRect.Create(Width / 2, 0, Width, Height));
        canvas.Clear(SKColors.White);
    });
}
