using Lada.Grains.Platform.Text;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.IO;

namespace Lada.Grains.Features.Photos;

/// <summary>What a camera has written into a picture.</summary>
internal static class Exif
{
    private const int OffsetTimeOriginal = 0x9011;
    private const int SearchedInHeif = 1 << 20;

    /// <summary>Damaged fields are as good as none, since the picture may still be whole.</summary>
    public static Photo AddTo(Photo photo, Stream file, bool isHeif)
    {
        var parts = Read(file, isHeif);
        var taken = new[] { ExifDirectoryBase.TagDateTimeOriginal, ExifDirectoryBase.TagDateTimeDigitized, ExifDirectoryBase.TagDateTime }
            .Select(tag => PhotoDates.FromTag(Text(tag)))
            .FirstOrDefault(date => date is not null);
        var place = parts.OfType<GpsDirectory>().Select(gps => gps.GetGeoLocation()).FirstOrDefault();
        var orientation = Number(ExifDirectoryBase.TagOrientation) is >= 1 and <= 8 and var stated ? stated : 1;
        var (width, height) = (Number(ExifDirectoryBase.TagExifImageWidth), Number(ExifDirectoryBase.TagExifImageHeight));
        return photo.At(place?.Latitude, place?.Longitude) with
        {
            Taken = taken ?? photo.Taken,
            IsDated = taken is not null,
            UtcOffset = PhotoDates.OffsetOf(Text(OffsetTimeOriginal)),
            Model = Prose.Line(Text(ExifDirectoryBase.TagModel), 100),
            Orientation = orientation,
            Width = orientation < 5 ? width : height,
            Height = orientation < 5 ? height : width,
        };

        // The embedded thumbnail has fields of the same numbers.
        MetadataExtractor.Directory? Holding(int tag) =>
            parts.FirstOrDefault(part => part is ExifIfd0Directory or ExifSubIfdDirectory && part.ContainsTag(tag));

        string? Text(int tag) => Holding(tag)?.GetString(tag);

        int Number(int tag) => Holding(tag) is { } part && part.TryGetInt32(tag, out var number) ? Math.Max(0, number) : 0;
    }

    private static IReadOnlyList<MetadataExtractor.Directory> Read(Stream file, bool isHeif)
    {
        try
        {
            var start = new byte[isHeif ? SearchedInHeif : 2];
            file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            file.Position = 0;
            return isHeif ? ReadInHeif(start)
                : start is [0xFF, 0xD8] ? JpegMetadataReader.ReadMetadata(file, [new ExifReader()])
                : ImageMetadataReader.ReadMetadata(file);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return [];
        }
    }

    // The library does not follow this format's boxes to the block, which phones put before the picture.
    private static IReadOnlyList<MetadataExtractor.Directory> ReadInHeif(byte[] start) =>
        Math.Max(start.AsSpan().IndexOf("Exif\0\0MM\0*"u8), start.AsSpan().IndexOf("Exif\0\0II*\0"u8)) is >= 0 and var place
            ? new ExifReader().Extract(new ByteArrayReader(start, place + "Exif\0\0".Length))
            : [];
}
