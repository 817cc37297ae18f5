using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.IO;
using Directory = MetadataExtractor.Directory;

namespace Lada.Grains.Features.Photos;

/// <summary>
/// What a camera has written into a picture. Damaged fields are as good as none, since the picture may be whole.
/// </summary>
internal sealed class Exif(IReadOnlyList<Directory> parts)
{
    private const int OffsetTimeOriginal = 0x9011;
    private const int SearchedInBoxes = 1 << 20;

    public static Exif Read(Stream file, bool isHeif) => new(Try(() =>
    {
        var start = StartOf(file, isHeif ? SearchedInBoxes : 2);
        return isHeif ? ReadInHeif(start)
            : start is [0xFF, 0xD8] ? JpegMetadataReader.ReadMetadata(file, [new ExifReader()])
            : ImageMetadataReader.ReadMetadata(file);
    }));

    /// <summary>Most makers have the fields where a TIFF has them, and some only in the preview.</summary>
    public static Exif ReadRaw(Stream file, RawPreview preview)
    {
        var isCr3 = StartOf(file, 12).AsSpan(4).SequenceEqual("ftypcrx "u8);
        var own = Try(() => isCr3 ? ReadInCr3(StartOf(file, SearchedInBoxes)) : ImageMetadataReader.ReadMetadata(file));
        file.Position = preview.Offset;
        return new Exif([.. own, .. Try(() => JpegMetadataReader.ReadMetadata(file, [new ExifReader()]))]);
    }

    public Photo AddTo(Photo photo)
    {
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
    }

    /// <summary>That of its first page, as it is stored.</summary>
    /// <exception cref="InvalidDataException">ffmpeg could not decode it.</exception>
    public (int Width, int Height) SizeOfTiff()
    {
        var width = Number(ExifDirectoryBase.TagImageWidth);
        var height = Number(ExifDirectoryBase.TagImageHeight);
        if (width == 0 || height == 0)
        {
            throw new InvalidDataException("This TIFF is damaged, and does not say how large it is.");
        }

        if ((long)width * height > Ffmpeg.MostTiffPixels)
        {
            throw new InvalidDataException(
                $"This TIFF has {width} × {height} pixels, which is more than Lada decodes.");
        }

        // These are no compression, three kinds of fax, LZW, two numbers for ZIP, PackBits and LZMA.
        return Number(ExifDirectoryBase.TagCompression) is 0 or 1 or 2 or 3 or 4 or 5 or 8 or 32946 or 32773 or 34925
            ? (width, height)
            : throw new InvalidDataException(
                "This TIFF has a compression that Lada cannot read, such as JPEG. Save it with LZW, ZIP or none.");
    }

    private static IReadOnlyList<Directory> Try(Func<IReadOnlyList<Directory>> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return [];
        }
    }

    private static byte[] StartOf(Stream file, int length)
    {
        var start = new byte[length];
        file.Position = 0;
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start;
    }

    // The library does not follow this format's boxes to the block, which phones put before the picture.
    private static IReadOnlyList<Directory> ReadInHeif(byte[] start) =>
        Math.Max(start.AsSpan().IndexOf("Exif\0\0MM\0*"u8), start.AsSpan().IndexOf("Exif\0\0II*\0"u8)) is >= 0 and var place
            ? new ExifReader().Extract(new ByteArrayReader(start, place + "Exif\0\0".Length))
            : [];

    // Canon keeps the camera's fields and the exposure's in two boxes, each of which is a small TIFF.
    private static List<Directory> ReadInCr3(byte[] start)
    {
        int[] places = [start.AsSpan().IndexOf("CMT1II*\0"u8), start.AsSpan().IndexOf("CMT2II*\0"u8)];
        var boxes = places.Where(place => place >= 0)
            .Select(place => new ByteArrayReader(start, place + "CMT1".Length));
        return [.. boxes.SelectMany(box => new ExifReader().Extract(box))];
    }

    // The embedded thumbnail has fields of the same numbers.
    private Directory? Holding(int tag) =>
        parts.FirstOrDefault(part => part is ExifIfd0Directory or ExifSubIfdDirectory && part.ContainsTag(tag));

    private string? Text(int tag) => Holding(tag)?.GetString(tag);

    private int Number(int tag) =>
        Holding(tag) is { } part && part.TryGetInt32(tag, out var number) ? Math.Max(0, number) : 0;
}
